#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { GantryError } from "../errors.js";
import { decodeError } from "../evm/errors.js";
import { LaunchFileError } from "../launch/problems.js";
import { printable } from "../launch/text.js";
import { buy } from "./commands/buy.js";
import { claim } from "./commands/claim.js";
import { copytrade } from "./commands/copytrade.js";
import { credits } from "./commands/credits.js";
import { demo } from "./commands/demo.js";
import { devnet } from "./commands/devnet.js";
import { graduate } from "./commands/graduate.js";
import { initSolana } from "./commands/initSolana.js";
import { launch } from "./commands/launch.js";
import { locate } from "./commands/locate.js";
import { oracle } from "./commands/oracle.js";
import { plan } from "./commands/plan.js";
import { pool } from "./commands/pool.js";
import { quote } from "./commands/quote.js";
import { sell } from "./commands/sell.js";
import { serve } from "./commands/serve.js";
import { status } from "./commands/status.js";
import { vanity } from "./commands/vanity.js";
import { vault } from "./commands/vault.js";
import { vote } from "./commands/vote.js";
import { toJson } from "./output.js";
import { exitOnSignals } from "./shutdown.js";

const program = new Command("gantry")
  .description("Launch a token on a bonding curve, in a pool or by auction, trade it, and share its fees.")
  .version(require("gantry-launchpad/package.json").version)
  .configureOutput({ outputError: () => undefined })
  .exitOverride();
const commands = [
  demo,
  devnet,
  plan,
  launch,
  quote,
  buy,
  sell,
  status,
  locate,
  claim,
  graduate,
  pool,
  vote,
  vault,
  serve,
  oracle,
  copytrade,
  credits,
  vanity,
  initSolana,
];
for (const command of commands) program.addCommand(adopt(command));

function adopt(command: Command): Command {
  command.copyInheritedSettings(program).commands.forEach(adopt);
  return command.commands.length > 0 ? command : command.option("--json", "print one JSON value");
}

function fail(thrown: unknown): void {
  const isUsage = thrown instanceof CommanderError;
  process.exitCode = isUsage ? thrown.exitCode : 1;
  if (isUsage && (thrown.exitCode === 0 || thrown.code === "commander.help")) return;
  const error = isUsage
    ? new GantryError("Usage", `${thrown.message.replace(/^error: /, "").replace(/\.?$/, ".")} See "gantry help".`)
    : decodeError(thrown);
  const { code, message } = error;
  process.stderr.write(`Error: ${message.split("\n").map(printable).join("\n")}\n`);
  const problems = error instanceof LaunchFileError ? error.problems : undefined;
  if (process.argv.includes("--json")) process.stdout.write(`${toJson({ error: { code, message, problems } })}\n`);
}

exitOnSignals();
// Stdout is for the result alone, and the venues' packages log as they work.
console.log = console.info = console.error;
process.stdout.on("error", () => process.exit(1));
program.parseAsync().catch(fail);
