// Whole-transaction gas, from receipts on the devnet, held against its targets and the snapshot in docs/gas.md.
// With --record it rewrites the snapshot. Words such as "curves" or "vanity" choose sections.
import { readFileSync, writeFileSync } from "node:fs";
import type { Devnet } from "../src/devnet/devnet.js";
import { measureCurves } from "./bench/curves.js";
import { type Figure, missedTargets, tableOf } from "./bench/figures.js";
import { measurePlainSwaps } from "./bench/plain.js";
import { measurePools } from "./bench/pools.js";
import { measureScale } from "./bench/scale.js";
import { differences, withTable } from "./bench/snapshot.js";
import { measureSolana } from "./bench/solana.js";
import { startSteadyDevnet } from "./bench/steady.js";
import { benchVanity } from "./bench/vanity.js";
import { measureVaults } from "./bench/vaults.js";

const PAGE = "docs/gas.md";
const SECTIONS = {
  "Plain swaps": onDevnet(measurePlainSwaps),
  Curves: onDevnet(measureCurves),
  "Pools and auctions": onDevnet(measurePools),
  Vaults: onDevnet(measureVaults),
  Scale: onDevnet(measureScale),
  Solana: measureSolana,
};
/** Each returns the targets that it missed. They stand on the tests' servers, and so lie among them. */
const SERVICES = ["API", "Copytrade", "Credits"];

function isWanted(heading: string): boolean {
  const words = process.argv.slice(2).filter((word) => word !== "--record");
  const unknown = words.find(
    (word) => ![...Object.keys(SECTIONS), "Vanity", ...SERVICES].some((name) => name.toLowerCase().startsWith(word)),
  );
  if (unknown) throw new Error(`No section starts with "${unknown}".`);
  return words.length === 0 || words.some((word) => heading.toLowerCase().startsWith(word));
}

function onDevnet(measure: (devnet: Devnet) => Promise<Figure[]>): () => Promise<Figure[]> {
  return async () => {
    const devnet = await startSteadyDevnet();
    return measure(devnet).finally(() => devnet.stop());
  };
}

async function main(): Promise<void> {
  const [missed, moved]: [string[], string[]] = [[], []];
  for (const [heading, measure] of Object.entries(SECTIONS).filter(([name]) => isWanted(name))) {
    const figures = await measure();
    const [table, page] = [
      tableOf(figures, heading === "Solana" ? "Compute units" : "Gas"),
      readFileSync(PAGE, "utf8"),
    ];
    console.log(`## ${heading}\n\n${table}`);
    missed.push(...missedTargets(figures));
    if (process.argv.includes("--record")) writeFileSync(PAGE, withTable(page, heading, table));
    else moved.push(...differences(page, heading, figures));
  }
  if (moved.length > 0) moved.push("If that is meant, run `npm run bench -- --record` and commit the result.");
  if (isWanted("Vanity miner")) {
    console.log("## Vanity miner\n");
    if (!(await benchVanity())) missed.push("The miner is slower than `cast create2`.");
  }
  for (const name of SERVICES.filter(isWanted)) {
    console.log(`## ${name}\n`);
    missed.push(...(await require(`../test/bench/${name.toLowerCase()}.ts`).measure()));
  }
  for (const problem of [...missed, ...moved]) console.error(problem);
  if (missed.length + moved.length > 0) process.exitCode = 1;
}

void main();
