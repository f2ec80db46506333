import { Command } from "commander";
import { dataOption, envOption, hostOption, portOption } from "../arguments.js";
import type { ServeFlags } from "../serve.js";
import { withSpendOptions } from "../session.js";
import { asService } from "../shutdown.js";

export const serve = withSpendOptions(new Command("serve"))
  .description("run the launch API; with no node named, on devnets of its own")
  .option("--solana-rpc <url>", "the Solana node, if it launches there")
  .option("--config <file>", "a JSON file of settings, which the environment overrides")
  .addOption(envOption())
  .addOption(dataOption("api"))
  .addOption(portOption())
  .addOption(hostOption())
  .action((flags: ServeFlags, command: Command) =>
    asService(async () =>
      (await import("../serve.js")).serveApi(flags, command.getOptionValueSource("data") === "cli"),
    ),
  );
