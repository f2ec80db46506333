import { Command, Option } from "commander";
import { dataOption, envOption, hostOption, integerFrom, portOption } from "../arguments.js";
import type { BotFlags } from "../copytrade/bot.js";
import type { ReportFlags, StoreFlags } from "../copytrade/store.js";
import type { OutputOptions } from "../output.js";
import { withChainOptions } from "../session.js";
import { asService } from "../shutdown.js";

const onChain = (name: string): Command => withChainOptions(new Command(name)).addOption(envOption());
const onStore = (command: Command): Command => command.addOption(dataOption("copytrade"));

const run = onStore(onChain("run"))
  .description("follow the leaders; what `gantry copytrade` alone does")
  .option("--keystore <file>", "sign with this encrypted keystore instead of PRIVATE_KEY")
  .option("--yes", "do not ask before starting")
  .option("--dry-run", "send nothing, and keep positions on paper")
  .addOption(portOption())
  .addOption(hostOption())
  .action((flags: BotFlags) => asService(async () => (await import("../copytrade/bot.js")).runBot(flags)));

const filter = onChain("filter")
  .description("print the QuickNode filter for TARGET_WALLETS")
  .action(async (flags: BotFlags) => (await import("../copytrade/bot.js")).printFilter(flags));

const report = onStore(onChain("report"))
  .description("show positions, profit, each leader's win rate, and why trades were skipped")
  .addOption(
    new Option("--csv [table]", "print one table as CSV")
      .choices(["positions", "leaders", "trades"])
      .preset("positions")
      .conflicts("json"),
  )
  .option(
    "--limit <n>",
    "how many trades to list; by default 20 in a table, and 100,000 otherwise",
    integerFrom(1, 100_000),
  )
  .action(async (flags: ReportFlags) => (await import("../copytrade/store.js")).printReport(flags));

const switches = (["pause", "resume"] as const).map((name) =>
  onStore(new Command(name))
    .addOption(envOption())
    .description(
      name === "pause"
        ? "the kill switch: send nothing more, and call off what is pending"
        : "turn the kill switch off",
    )
    .action(async (flags: StoreFlags) => (await import("../copytrade/store.js")).turnSwitch(flags, name)),
);

const demo = new Command("demo")
  .description("show it all on a throwaway chain")
  .action(async (flags: OutputOptions) => (await import("../copytrade/demo.js")).showDemo(flags));

export const copytrade = new Command("copytrade")
  .description("mirror wallets on four.meme, Flap and Gantry's curves")
  .addCommand(run, { isDefault: true });
for (const command of [filter, report, ...switches, demo]) copytrade.addCommand(command);
