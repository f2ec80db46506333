import { Command, Option } from "commander";
import { findOracle, requestOf } from "../../evm/oracle.js";
import { requireAddress } from "../../launch/address.js";
import { type Row, showAmount, showTime } from "../../launch/show.js";
import { dataOption, hostOption, integerFrom, portOption } from "../arguments.js";
import type { ServeFlags, VerifyFlags } from "../oracle.js";
import { print, section } from "../output.js";
import { type ChainOptions, openReader, withChainOptions, withSpendOptions } from "../session.js";
import { asService } from "../shutdown.js";

interface ListFlags extends ChainOptions {
  provider?: string;
  consumer?: string;
  offset: number;
  limit: number;
}

const providerOption = (): Option =>
  new Option("--provider <address>", "the FlapAIProvider, by default the deployment's").env("GANTRY_ORACLE");

// The worker's code is loaded only when it is needed, which keeps the other commands quick.
const serve = withSpendOptions(new Command("serve"))
  .description("answer the provider's requests, and serve their proofs; what `gantry oracle` alone does")
  .addOption(providerOption())
  .addOption(dataOption("oracle"))
  .addOption(portOption(8546))
  .addOption(hostOption())
  .action((flags: ServeFlags) => asService(async () => (await import("../oracle.js")).serveOracle(flags)));

const verify = withChainOptions(new Command("verify"))
  .description("check a request's proof against the chain")
  .argument("<id>", "the request's id", integerFrom(1, Number.MAX_SAFE_INTEGER))
  .addOption(providerOption())
  .addOption(dataOption("oracle"))
  .option("--from <source>", "a worker's URL, an IPFS gateway or a file, in place of the store")
  .action(async (id: number, flags: VerifyFlags) => (await import("../oracle.js")).verifyRequest(id, flags));

const list = withChainOptions(new Command("list"))
  .description("page through the provider's requests, newest first")
  .addOption(providerOption())
  .option("--consumer <address>", "only this contract's")
  .option("--offset <n>", "how many to skip", integerFrom(0, Number.MAX_SAFE_INTEGER), 0)
  .option("--limit <n>", "how many to show", integerFrom(1, 200), 20)
  .action(async (flags: ListFlags) => {
    const { offset, limit } = flags;
    const consumer = flags.consumer && requireAddress(flags.consumer, "consumer");
    const gantry = await openReader(flags);
    const provider = await findOracle(gantry, flags.provider);
    const at = { blockTag: await gantry.provider.getBlockNumber() };
    const [total, views] = await Promise.all([
      consumer ? provider.getTotalRequestsByConsumer(consumer, at) : provider.getTotalRequests(at),
      consumer
        ? provider.getRequestsByConsumer(consumer, offset, limit, at)
        : provider.getRecentRequests(offset, limit, at),
    ]);
    const requests = [...views].map(requestOf);
    const nextOffset = offset + requests.length < total ? offset + requests.length : null;
    const rows = requests.map((request): Row => {
      const fee = showAmount(request.feePaid, { symbol: gantry.nativeSymbol, decimals: 18 });
      const answer = request.cid === null ? "" : `, choice ${request.choice}, ${request.cid}`;
      return [
        `${request.id} ${request.status}`,
        `${showTime(request.timestamp)} ${request.consumer}, model ${request.modelId}, ${fee}${answer}`,
      ];
    });
    const title = `${requests.length} of ${total} requests${nextOffset === null ? "" : `; --offset ${nextOffset} shows more`}`;
    print(flags, { total: Number(total), offset, nextOffset, requests }, section(title, rows));
  });

export const oracle = new Command("oracle")
  .description("run the AI oracle's worker, and list and verify its answers")
  .addCommand(serve, { isDefault: true })
  .addCommand(verify)
  .addCommand(list);
