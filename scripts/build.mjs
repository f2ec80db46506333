// Compiles the contracts, the bindings and the SDK, and makes the devnet's states. Does nothing if no input has changed.
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { bin, root, run } from "./tools.mjs";

const TOOLING = ["hardhat.config.ts", "package.json", "package-lock.json", "scripts/build.mjs", "scripts/tasks"];
const CHAIN = [
  "contracts",
  "test/doubles",
  "deploy",
  "src/launch/networks.ts",
  "src/launch/ranges.ts",
  "src/evm/venues.ts",
  "src/evm/peers.ts",
  ...["accounts", "anvil", "state"].map((name) => `src/devnet/${name}.ts`),
  "src/vanity",
  "scripts/build-devnet.ts",
  "scripts/deploy-process.ts",
  ...TOOLING,
];
const SDK = ["contracts", "src", "tsconfig.json", "tsconfig.cjs.json", "tsconfig.esm.json", ...TOOLING];

function digest(paths) {
  const hash = createHash("sha256");
  const add = (path) => {
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
    else for (const entry of readdirSync(path).toSorted()) add(join(path, entry));
  };
  paths.filter(existsSync).forEach(add);
  return hash.digest("hex");
}

function stage(name, title, inputs, outputs, action) {
  const stamp = join("cache", `${name}.stamp`);
  const current = digest(inputs);
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, "utf8") === current) return;
  console.error(title);
  rmSync(stamp, { force: true });
  action();
  writeFileSync(stamp, current);
}

process.chdir(root);

stage(
  "contracts",
  "Compiling the contracts…",
  ["contracts", "test/doubles", ...TOOLING],
  ["artifacts", "typechain-types"],
  () => {
    run([...bin("hardhat"), "compile"]);
  },
);

stage("sdk", "Compiling the SDK…", SDK, ["dist/cjs", "dist/esm", "dist/launch.schema.json"], () => {
  for (const format of ["cjs", "esm"]) {
    rmSync(join("dist", format), { recursive: true, force: true });
    // `npm run lint` checks the types.
    run([...bin("typescript", "tsc"), "--project", `tsconfig.${format}.json`, "--noCheck"]);
  }
  writeFileSync("dist/esm/package.json", `${JSON.stringify({ type: "module", sideEffects: false })}\n`);
  chmodSync("dist/cjs/src/cli/main.js", 0o755);
  const built = (path) => createRequire(import.meta.url)(`../dist/cjs/src/${path}.js`);
  const schemas = {
    launch: built("launch/jsonSchema").launchJsonSchema(),
    serve: built("services/api/settings").settingsJsonSchema(),
  };
  for (const [name, schema] of Object.entries(schemas))
    writeFileSync(`dist/${name}.schema.json`, `${JSON.stringify(schema, null, 2)}\n`);
});

stage("web", "Building the dashboard…", ["web", "src/launch/decode.ts", ...TOOLING], ["dist/web/index.html"], () => {
  run([...bin("vite"), "build", "web", "--logLevel", "warn"]);
});

stage("devnet", "Deploying to a local chain, for the devnet…", CHAIN, ["dist/devnet/local.json"], () => {
  run([...bin("ts-node"), "scripts/build-devnet.ts", "local"]);
});

if (!process.argv.includes("--no-forks")) {
  stage("forks", "Deploying for each network, for forks…", CHAIN, ["dist/devnet/base.json"], () => {
    run([...bin("ts-node"), "scripts/build-devnet.ts", "forks"]);
  });
}
