// Makes a fresh clone ready to run: installs the locked dependencies if they are not there, then builds.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { npm, root, run } from "./tools.mjs";

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
const { dependencies, devDependencies } = manifestOf(root);
const installed = Object.entries({ ...dependencies, ...devDependencies }).every(([name, version]) => {
  const folder = join(root, "node_modules", name);
  return existsSync(join(folder, "package.json")) && manifestOf(folder).version === version;
});

if (!installed) {
  console.error("Installing dependencies…");
  run([...npm(), "ci", "--include=dev", "--ignore-scripts", "--loglevel=error"], {
    shell: npm().length === 1 && process.platform === "win32",
  });
}
await import("./build.mjs");
