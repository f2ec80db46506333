// Runs Foundry's tests and mocha's side by side, and prints their sum last. With a folder of test/, such as "fork",
// only that one.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { requireFreshProgram } from "./program.mjs";
import { bin, forge, root } from "./tools.mjs";

async function runSuite([command, ...args], { live, env = process.env }, count) {
  const child = spawn(command, args, {
    cwd: root,
    env: { ...env, NO_COLOR: "1" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  let output = "";
  child.stdout.setEncoding("utf8").on("data", (text) => {
    output += text;
    if (live) process.stdout.write(text);
  });
  const [code] = await once(child, "close");
  const [passed, failed, skipped] = count(output).map((found) => Number(found ?? 0));
  // A runner that crashed, or found no test, has failed whatever it printed.
  return { passed, skipped, failed: Math.max(failed, code !== 0 || passed === 0 ? 1 : 0), held: live ? "" : output };
}

const foundry = () =>
  runSuite(
    [...forge(), "test"],
    { live: false },
    (output) => /(\d+) tests? passed, (\d+) failed, (\d+) skipped/.exec(output)?.slice(1) ?? [0, 0, 0],
  );

const mocha = (files, { live = true, env } = {}) =>
  runSuite([...bin("hardhat"), "test", "--no-compile", ...files], { live, env }, (output) =>
    ["passing", "failing", "pending"].map((word) => new RegExp(`^ {2}(\\d+) ${word}`, "m").exec(output)?.[1]),
  );

const filesIn = (...folders) =>
  folders.flatMap((folder) =>
    readdirSync(join(root, "test", folder))
      .filter((file) => file.endsWith(".test.ts"))
      .map((file) => join("test", folder, file)),
  );

/** Two lanes of about the same length. `npm test` never leaves this machine, and leaves `docs` and `crash` to CI. */
async function everything() {
  const env = { ...process.env, FORK_URL: "" };
  const second = ["deploy", "fork", "solana", "api", "copytrade"];
  const first = readdirSync(join(root, "test"), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && ![...second, "docs", "crash"].includes(entry.name))
    .map(({ name }) => name);
  const lanes = [
    mocha(filesIn(...first), { env }),
    foundry().then(async (result) => [result, await mocha(filesIn(...second), { env, live: false })]),
  ];
  return (await Promise.all(lanes)).flat();
}

requireFreshProgram();
const results = process.argv[2] ? [await mocha(filesIn(process.argv[2]))] : await everything();
const sum = (key) => results.reduce((total, result) => total + result[key], 0);
for (const { held } of results) process.stdout.write(held);
console.log(`${sum("passed")} passed, ${sum("failed")} failed${sum("skipped") ? `, ${sum("skipped")} skipped` : ""}`);
process.exitCode = sum("failed") === 0 ? 0 : 1;
