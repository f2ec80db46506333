// Runs Slither, which it installs from PyPI into the cache. Every high or medium finding needs a reason in
// slither.reasons.json. It needs Python 3.10 or later, with venv.
import { existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { attempt, bin, pythonTool, root, run } from "./tools.mjs";

const REPORT = "cache/slither.json";

process.chdir(root);
const slither = pythonTool("slither", "slither-analyzer", "0.11.6");
// Slither reads every compilation that Hardhat has kept, and with them contracts as they no longer are.
if (readdirSync("artifacts/build-info").length > 1) {
  rmSync("artifacts/build-info", { recursive: true });
  run([...bin("hardhat"), "compile", "--force"]);
}

rmSync(REPORT, { force: true });
const input = [
  "--compile-force-framework=hardhat",
  "--hardhat-ignore-compile",
  "--filter-paths=node_modules|^test/|/test/doubles/",
];
const impacts = ["--exclude-low", "--exclude-informational", "--exclude-optimization"];
const { stderr } = attempt([slither, ".", ...input, ...impacts, `--json=${REPORT}`], {
  stdio: "pipe",
});
const report = existsSync(REPORT) ? JSON.parse(readFileSync(REPORT, "utf8")) : {};
if (!report.success) throw new Error(`Slither did not finish:\n${report.error ?? stderr}`);

/** Contract.function, which outlives edits to the lines around it. */
function placeOf(element) {
  const { parent } = element.type_specific_fields ?? {};
  if (element.type === "node" || parent?.type === "function") return placeOf(parent);
  return parent ? `${parent.name}.${element.name}` : element.name;
}

const reasons = JSON.parse(readFileSync("slither.reasons.json", "utf8"));
const explained = new Set(reasons.flatMap(({ check, places }) => places.map((place) => `${check} in ${place}`)));
const findings = (report.results.detectors ?? []).map(({ check, impact, elements, description }) => ({
  key: `${check} in ${placeOf(elements[0])}`,
  text: `${impact}: ${description}`,
}));
const unexplained = findings.filter(({ key }) => !explained.has(key));
const stale = [...explained].filter((key) => !findings.some((finding) => finding.key === key));
for (const { key, text } of unexplained) console.log(`Unexplained: ${key}\n${text}`);
for (const key of stale) console.log(`Has a reason, but was not found in this run: ${key}`);
console.log(`Slither: ${findings.length} high or medium findings, ${unexplained.length} unexplained.`);
// A run that analysed nothing would have nothing to explain.
if (unexplained.length > 0 || stale.length > explained.size / 10) process.exitCode = 1;
