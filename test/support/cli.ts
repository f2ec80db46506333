import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { expect } from "chai";

/** No test may reach a model, a database or a node that the person running it has set up. */
export const SETTINGS =
  /^(GANTRY_(?!PROGRAM_SO)|SOLANA_(?!PROGRAMS)|(ORACLE|OPENROUTER|IPFS|KEYSTORE|PRICE|JITO|GMGN|BAGS|HELIUS|QUICKNODE)_|(PORT|DRY_RUN)$)|_(URL|KEYS?|TOKEN|SECRET)$/;

export function start(args, env) {
  const inherited = Object.entries(process.env).filter(([name]) => !SETTINGS.test(name));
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

/** Starts a command that keeps running. `ready` is its first line, or empty if it ends without one. */
export function gantryServer(args, env = {}) {
  const child = start([...args, "--port", "0", "--json"], env);
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  const closed = once(child, "close");
  const ready = Promise.race([once(createInterface({ input: child.stdout }), "line"), closed.then(() => ["{}"])]).then(
    ([line]) => JSON.parse(line),
  );
  const stop = (signal = "SIGTERM") => Promise.all([closed, child.kill(signal as any)]);
  return { ready, stderr: () => stderr, stop, closed, pid: child.pid };
}

/** Starts `gantry devnet` and returns its ready line. */
export async function gantryDevnet(args = []) {
  const server = gantryServer(["devnet", ...args]);
  return { ...(await server.ready), ...server };
}
