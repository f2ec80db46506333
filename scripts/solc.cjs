#!/usr/bin/env node
// Gives Foundry npm's solc-js under the command line of the native compiler, so nothing is downloaded.
const { readFileSync } = require("node:fs");
const solc = require("solc");

if (process.argv.includes("--version")) {
  console.log(`solc, the solidity compiler commandline interface\nVersion: ${solc.version()}`);
} else {
  // No `process.exit` after this: it would cut a piped result at 64 KiB.
  process.stdout.write(solc.compile(readFileSync(0, "utf8")));
}
