// Runs Foundry's tests and mocha's side by side, and prints their sum last. With "fork", only the fork tests.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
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

const mocha = (files, env) =>
  runSuite([...bin("hardhat"), "test", "--no-compile", ...files], { live: true, env }, (output) =>
    ["passing", "failing", "pending"].map((word) => new RegExp(`^ {2}(\\d+) ${word}`, "m").exec(output)?.[1]),
  );

const forkFiles = readdirSync(join(root, "test", "fork")).map((file) => join("test", "fork", file));
// `npm test` never leaves this machine.
const suites =
  process.argv[2] === "fork" ? [mocha(forkFiles)] : [mocha([], { ...process.env, FORK_URL: "" }), foundry()];
const results = await Promise.all(suites);
const sum = (key) => results.reduce((total, result) => total + result[key], 0);
for (const { held } of results) process.stdout.write(held);
console.log(`${sum("passed")} passed, ${sum("failed")} failed${sum("skipped") ? `, ${sum("skipped")} skipped` : ""}`);
process.exitCode = sum("failed") === 0 ? 0 : 1;
