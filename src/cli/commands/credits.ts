import { Command } from "commander";
import { dataOption, envOption, hostOption, integerFrom, portOption } from "../arguments.js";
import { programOption } from "../chains.js";
import { CREDITS_PORT, type RemoteFlags } from "../credits/remote.js";
import type { ServeFlags } from "../credits/serve.js";
import { asService } from "../shutdown.js";

const service = (name: string): Command =>
  new Command(name)
    .option("--rpc <url>", "the Solana node, in place of SOLANA_RPC_URL or Helius")
    .addOption(programOption())
    .option("--keypair <file>", "sign with this keypair file instead of SIGNER_PRIVATE_KEY")
    .option("--yes", "do not ask before starting")
    .option("--dry-run", "send nothing, and make no key")
    .addOption(envOption())
    .addOption(dataOption("credits"))
    .addOption(portOption())
    .addOption(hostOption());

const serve = service("serve")
  .description(`run the strategies, and serve the API and the dashboard, by default on port ${CREDITS_PORT}`)
  .action((flags: ServeFlags) => asService(async () => (await import("../credits/serve.js")).serveCredits(flags)));

const demo = service("demo")
  .description("the same on a throwaway devnet, with data, and with stand-ins for OpenRouter and the swap")
  .action((flags: ServeFlags, command: Command) =>
    asService(async () =>
      (await import("../credits/demo.js")).showDemo(flags, command.getOptionValueSource("data") === "cli"),
    ),
  );

type Remote = typeof import("../credits/manage.js");

/** A command that calls a running service, with API_AUTH_TOKEN. */
function remote(
  usage: string,
  description: string,
  action: (module: Remote, flags: RemoteFlags, id: string) => Promise<void>,
): Command {
  const [name, argument] = usage.split(" ") as [string, string?];
  const command = new Command(name)
    .description(description)
    .option("--url <url>", `the service; by default CREDITS_URL, or port ${CREDITS_PORT} here`)
    .addOption(envOption())
    .action(async () => action(await import("../credits/manage.js"), command.opts(), command.args[0] ?? ""));
  return argument ? command.argument(argument) : command;
}

const paged = (command: Command): Command =>
  command
    .option("--limit <n>", "how many to list", integerFrom(1, 500), 50)
    .option("--offset <n>", "how many to pass over", integerFrom(0, 1e9), 0);
const waiting = (command: Command): Command => command.option("--no-wait", "do not wait for its end");
const withFields = (command: Command): Command =>
  command
    .option("--name <text>", "a name for it")
    .option("--mint <address>", "the token")
    .option("--source <name>", "GANTRY, CLAIMABLE_POSITIONS or PARTNER_FEES")
    .option("--threshold <sol>", "the least worth claiming")
    .option("--slippage-bps <n>", "how far a swap may fall short of its quote")
    .option("--mode <name>", "OWNER_ONLY, TOP_N_HOLDERS, EQUAL_SPLIT, WEIGHTED_BY_HOLDINGS or CUSTOM_LIST")
    .option("--owner <address>", "who gets it all under OWNER_ONLY")
    .option("--top <n>", "how many holders under TOP_N_HOLDERS")
    .option("--list <file>", "wallets and weights, as CSV or JSON, for CUSTOM_LIST")
    .option("--min-balance <tokens>", "the least that a holder must have")
    .option("--exclude <addresses>", "holders to leave out, separated by commas")
    .option("--key-limit <usd>", "the cap on what a key can spend")
    .option("--reset <period>", "what the cap is for: daily, weekly, monthly or none")
    .option("--cron <expression>", "its schedule, in UTC");

function group(name: string, description: string, commands: Command[]): Command {
  return commands.reduce((parent, command) => parent.addCommand(command), new Command(name).description(description));
}

export const credits = group("credits", "turn a token's fees into AI credits for its holders", [
  serve,
  demo,
  group("strategies", "whose fees go to whom, and when", [
    paged(remote("list", "list them", (manage, flags) => manage.listStrategies(flags))),
    withFields(remote("create", "add one", (manage, flags) => manage.saveStrategy(flags))),
    withFields(remote("update <id>", "change one", (manage, flags, id) => manage.saveStrategy(flags, id))),
    remote("show <id>", "show one", (manage, flags, id) => manage.showStrategy(flags, id)),
    remote("enable <id>", "turn its schedule on", (manage, flags, id) => manage.showStrategy(flags, id, "enable")),
    remote("disable <id>", "turn its schedule off", (manage, flags, id) => manage.showStrategy(flags, id, "disable")),
    remote("delete <id>", "delete it; its holders keep their credit", (manage, flags, id) =>
      manage.deleteStrategy(flags, id),
    ),
  ]),
  group("runs", "the passes from fees to credit", [
    paged(remote("list", "list them", (manage, flags) => manage.listRuns(flags))).option(
      "--strategy <id>",
      "only this strategy's",
    ),
    waiting(remote("start <strategy>", "run a strategy now", (manage, flags, id) => manage.startRun(flags, id))).option(
      "--dry-run",
      "only show what it would do",
    ),
    waiting(
      remote("resume <id>", "take a failed run on from its checkpoint", (manage, flags, id) =>
        manage.resumeRun(flags, id),
      ),
    ),
    remote("show <id>", "show one, with its log", (manage, flags, id) => manage.showRun(flags, id)),
  ]),
  remote("pause", "the kill switch: sign nothing, fund nothing, and make no key", (manage, flags) =>
    manage.turnSwitch(flags, "pause"),
  ),
  remote("unpause", "turn the kill switch off", (manage, flags) => manage.turnSwitch(flags, "unpause")),
]);
