// Installs the package into empty folders, from `npm pack` and from a git URL, and uses it as an integrator would.
// The git URL is this repository's last commit.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import solc from "solc";
import { bin, npm, root, run } from "./tools.mjs";

const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const scratch = mkdtempSync(join(tmpdir(), "gantry-package-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// The demo would otherwise spend on a model that the person running this has set up.
for (const name of Object.keys(process.env))
  if (/^(ORACLE|OPENROUTER|GANTRY|SOLANA)_/.test(name)) delete process.env[name];
// Its SDK would ask the registry for news as it is installed.
process.env.OPENROUTER_SKIP_TYPE_CHECK = "1";

const outputOf = (command, cwd) => run(command, { cwd, stdio: ["ignore", "pipe", "ignore"], encoding: "utf8" }).stdout;

function checkDemo(folder) {
  const demo = [...npm(), "exec", "--no", "--", "gantry", "demo", "--json"];
  const { token, steps } = JSON.parse(outputOf(demo, folder));
  assert.match(token, /8888$/);
  assert.ok(steps.some(({ step }) => step === "graduate"));
  assert.ok(steps.some(({ step }) => step === "buyback"));
  const solana = JSON.parse(outputOf([...demo, "--chain", "solana"], folder));
  assert.ok(solana.steps.some(({ step }) => step === "complete"));
}

async function checkServices(folder) {
  const imports = ["api", "fourmeme", "gmgn"].map(
    (name) => `require("gantry-launchpad/${name}"); import("gantry-launchpad/${name}");`,
  );
  run([process.execPath, "-e", imports.join("")], { cwd: folder });
  const main = join(folder, "node_modules/gantry-launchpad/dist/cjs/src/cli/main.js");
  const demo = spawn(process.execPath, [main, "credits", "demo", "--port", "0", "--json"], {
    cwd: folder,
    stdio: ["ignore", "pipe", "ignore"],
  });
  try {
    const [line] = await once(createInterface({ input: demo.stdout }), "line", {
      signal: AbortSignal.timeout(120_000),
    });
    const { url } = JSON.parse(line);
    const [script] = /assets\/[^"]+\.js/.exec(await (await fetch(url)).text());
    assert.equal((await fetch(`${url}/${script}`)).status, 200);
  } finally {
    demo.kill();
  }
}

/** Compiles the SDK example strictly as an ES module and as CommonJS, and runs both on the package's own devnet. */
async function checkTypeScript(folder) {
  const files = ["example.mts", "example.cts"];
  for (const file of files) copyFileSync(join(root, "examples", "sdk.ts"), join(folder, file));
  const flags = ["--strict", "--target", "es2022", "--module", "nodenext", "--types", "node"];
  run([...bin("typescript", "tsc"), ...flags, ...files], { cwd: folder });

  const installed = join(folder, "node_modules", "gantry-launchpad", "dist", "cjs", "src", "devnet", "devnet.js");
  const devnet = await (await import(pathToFileURL(installed).href)).startDevnet();
  const env = {
    ...process.env,
    GANTRY_RPC_URL: devnet.rpcUrl,
    GANTRY_PORTAL: devnet.contracts.Portal,
    PRIVATE_KEY: "",
  };
  try {
    for (const file of ["example.mjs", "example.cjs"]) {
      const { stdout } = await promisify(execFile)(process.execPath, [file], { cwd: folder, env });
      assert.match(stdout, /reserve: 1\.089\n/);
    }
  } finally {
    await devnet.stop();
  }
}

async function checkBrowserBundle(folder) {
  const contents = 'export * from "gantry-launchpad"; export * from "gantry-launchpad/typechain-types";';
  const options = { bundle: true, platform: "browser", format: "esm", write: false, metafile: true };
  const { metafile } = await build({ ...options, stdin: { contents, resolveDir: folder } });
  assert.deepEqual(
    Object.keys(metafile.inputs).filter((path) =>
      /\/src\/(devnet|cli|services|clients|solana)\/|@solana|@coral-xyz/.test(path),
    ),
    [],
  );
}

/** The same plan from an ES module, from CommonJS, and from a browser bundle that has none of Node's globals but Buffer. */
async function checkSolana(folder) {
  const plan = 'String(sdk.planLaunch({ name: "A", symbol: "A" }).raise)';
  const asModule = 'import * as sdk from "gantry-launchpad/solana";';
  for (const [type, start] of [
    ["module", asModule],
    ["commonjs", 'const sdk = require("gantry-launchpad/solana");'],
  ]) {
    const command = [process.execPath, `--input-type=${type}`, "--eval", `${start} console.log(${plan});`];
    assert.equal(outputOf(command, folder).trim(), "85005359057");
  }
  const use = "sdk.configAddress(sdk.connect({ connection: {}, programId: sdk.DEVNET_PROGRAM_ID }), terms)";
  const polyfill = 'import { Buffer } from "buffer"; globalThis.Buffer = Buffer;';
  const contents = `${asModule} ${polyfill} const { terms } = sdk.planLaunch({ name: "A", symbol: "A" }); result = [${plan}, ${use}];`;
  const stdin = { contents, resolveDir: folder };
  const { outputFiles } = await build({ bundle: true, platform: "browser", write: false, stdin });
  const page = { TextEncoder, TextDecoder, URL, structuredClone, crypto, result: null };
  runInNewContext(`var self = globalThis, window = self; ${outputFiles[0].text}`, page);
  assert.match(page.result.join(" "), /^85005359057 \w{43,44}$/);
}

function checkSolidity(folder) {
  const paths = [
    "curve/portal/Portal.sol",
    "dex/V4Adapter.sol",
    "tokens/LaunchToken.sol",
    "oracle/FlapAIConsumerBase.sol",
    "vaults/VaultBase.sol",
  ];
  const content = paths.map((path) => `import "gantry-launchpad/contracts/${path}";`).join("\n");
  const input = JSON.stringify({ language: "Solidity", sources: { "Mine.sol": { content } }, settings: {} });
  const resolve = (path) => ({ contents: readFileSync(join(folder, "node_modules", path), "utf8") });
  const { errors = [], sources } = JSON.parse(solc.compile(input, { import: resolve }));
  assert.deepEqual(
    errors.filter(({ severity }) => severity === "error"),
    [],
  );
  assert.ok(sources["gantry-launchpad/contracts/dex/Locker.sol"]);
}

run([...npm(), "pack", "--loglevel=error", "--pack-destination", scratch]);
const sources = { "npm pack": join(scratch, readdirSync(scratch)[0]), "git URL": `git+${pathToFileURL(root).href}` };

for (const [name, source] of Object.entries(sources)) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}\n");
  const own = [`ethers@${dependencies.ethers}`, `@types/node@${devDependencies["@types/node"]}`];
  run([...npm(), "install", "--loglevel=error", source, ...own], { cwd: folder });
  assert.ok(!readdirSync(join(folder, "node_modules")).includes("hardhat"));
  checkDemo(folder);
  await checkServices(folder);
  await checkTypeScript(folder);
  await checkBrowserBundle(folder);
  await checkSolana(folder);
  checkSolidity(folder);
  console.log(`From ${name}: the demos, the dashboard, ESM, CommonJS, a browser bundle and the Solidity imports work.`);
}
