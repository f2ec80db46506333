import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { expect } from "chai";

function start(args, env) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(GANTRY_|PRIVATE_KEY|KEYSTORE_)/.test(name));
  return spawn(process.execPath, [resolve("dist/cjs/src/cli/main.js"), ...args], {
    env: { ...Object.fromEntries(inherited), ...env },
  });
}

/** Runs the built command to its end. */
export async function gantry(args, { env = {}, input = "" } = {}) {
  const child = start(args, env);
  child.stdin.on("error", () => undefined).end(input);
  const read = async (stream) => Buffer.concat(await stream.toArray()).toString();
  const [stdout, stderr, [code]] = await Promise.all([read(child.stdout), read(child.stderr), once(child, "close")]);
  return { code, stdout, stderr };
}

export async function gantryJson(args, options = {}) {
  const { code, stdout, stderr } = await gantry([...args, "--json"], options);
  expect(code, stderr).to.equal(0);
  return JSON.parse(stdout);
}

/** Starts `gantry devnet` and returns its ready line. */
export async function gantryDevnet(args = []) {
  const child = start(["devnet", "--port", "0", "--json", ...args], {});
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  const [line] = await once(createInterface({ input: child.stdout }), "line");
  return { ...JSON.parse(line), stderr: () => stderr, stop: () => Promise.all([once(child, "close"), child.kill()]) };
}
