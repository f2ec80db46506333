import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = join(dirname(fileURLToPath(import.meta.url)), "..");
const require = createRequire(import.meta.url);

/** The command that starts a dependency's Node executable, with no shell and no look-up on the PATH. */
export function bin(name, executable = name) {
  const folder = join(root, "node_modules", name);
  const { bin: bins } = require(join(folder, "package.json"));
  return [process.execPath, join(folder, typeof bins === "string" ? bins : bins[executable])];
}

/** The forge binary itself, because its npm launcher exits with 0 when tests fail. */
export function forge() {
  const platform = `${process.platform}-${process.arch === "x64" ? "amd64" : process.arch}`;
  const folder = dirname(require.resolve(`@foundry-rs/forge-${platform}/package.json`));
  return [join(folder, "bin", process.platform === "win32" ? "forge.exe" : "forge")];
}

export function npm() {
  return process.env.npm_execpath?.endsWith("npm-cli.js") ? [process.execPath, process.env.npm_execpath] : ["npm"];
}

/** Runs a command in the repository. Its output goes to stderr, which keeps stdout for results. */
export function attempt([command, ...args], options = {}) {
  const result = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], maxBuffer: 2 ** 30, ...options });
  if (result.error) throw result.error;
  return result;
}

/** As `attempt`, but a failure ends this process. */
export function run(command, options) {
  const result = attempt(command, options);
  if (result.status !== 0) {
    console.error(`Failed: ${command.join(" ")}`);
    process.exit(result.status ?? 1);
  }
  return result;
}

/** The path of a command from PyPI, which is installed into the cache if it is not there. */
export function pythonTool(command, name, version) {
  const home = join(root, "cache", `${command}-${version}`);
  if (!existsSync(join(home, "bin", command))) {
    run(["python3", "-m", "venv", home]);
    run([join(home, "bin", "pip"), "install", "--quiet", `${name}==${version}`]);
  }
  return join(home, "bin", command);
}
