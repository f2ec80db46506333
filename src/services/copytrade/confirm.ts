// From a hint that a transaction has trades to the trades themselves, as its receipt has them.
import type { Log, TransactionReceipt } from "ethers";
import type { Insertable } from "kysely";
import { requireBlock } from "../../evm/logs.js";
import type { Tables } from "../store/tables.js";
import type { Bot } from "./context.js";
import { type Logged, TRANSFER, addressIn, tradeIn } from "./events.js";

export interface Hint {
  txHash: string;
  /** What a delivery says is in it. Each that is not gets a line in the report. */
  claims: { leader: string; token: string | null }[];
  /** In milliseconds. */
  heardAt: number;
}

type Row = Insertable<Tables["copy_trades"]>;

export const queueOf = ({ scope }: Pick<Bot, "scope">): string => `${scope}:hints`;

/** False if the node does not have the transaction yet. It can run any number of times: a log has one key. */
export async function confirm(bot: Bot, { txHash, claims, heardAt }: Hint): Promise<boolean> {
  const { settings, scope, store, outbox } = bot;
  const receipt = await outbox.provider.getTransactionReceipt(txHash);
  if (!receipt && Date.now() - heardAt < settings.maxTradeAgeSeconds * 1000) return false;
  const leaders = new Set(settings.leaders.size > 0 ? settings.leaders.keys() : claims.map(({ leader }) => leader));
  leaders.delete(outbox.wallet.address);
  const rows = receipt?.status === 1 ? await tradesOf(bot, receipt, leaders) : [];

  for (const { leader, token } of claims) {
    if (rows.some((row) => row.leader === leader && (row.token === token || token === null))) continue;
    const [reason, detail] = !leaders.has(leader)
      ? ["UnknownLeader", "The wallet is not one of TARGET_WALLETS, or is the bot's own."]
      : [
          "NotOnChain",
          receipt ? "The receipt has no such trade on a known curve." : "The node has no such transaction.",
        ];
    rows.push({
      scope,
      key: `${txHash}:${leader}:${token}`,
      cause: "copy",
      leader,
      token,
      leader_tx: txHash,
      status: "skipped",
      reason,
      detail,
    });
  }
  if (rows.length > 0)
    await store
      .insertInto("copy_trades")
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  return true;
}

async function tradesOf(
  { settings, scope, venues, outbox }: Bot,
  receipt: TransactionReceipt,
  leaders: Set<string>,
): Promise<Row[]> {
  const rows: Row[] = [];
  let time: number | undefined;
  // A reorg changes a log's index in its block, but not its place among the transaction's trades.
  let place = 0;
  const [transfers, strangers] = [
    new Set(receipt.logs.filter(({ topics }) => topics[0] === TRANSFER)),
    new Set<string>(),
  ];
  for (const log of receipt.logs) {
    const trade = tradeIn(log);
    if (!trade) continue;
    const key = `${receipt.hash}:${place++}`;
    if (strangers.has(trade.venue)) continue;
    const leader = leaders.has(trade.account)
      ? trade.account
      : leaders.has(receipt.from) && takeTransfer(transfers, receipt.from, trade) && receipt.from;
    if (!leader) continue;
    const isKnown =
      trade.token === trade.venue ? await venues.main.ledger?.isOpen(trade.token) : venues.byContract.has(trade.venue);
    if (!isKnown) {
      strangers.add(trade.venue);
      continue;
    }
    time ??= (await requireBlock(outbox.provider, receipt.blockNumber)).timestamp;
    // Anyone can buy in a leader's name, to make its followers buy.
    const isBait = receipt.from !== leader && !settings.copyIndirect;
    rows.push({
      scope,
      key,
      cause: "copy",
      leader,
      token: trade.token,
      venue: trade.venue,
      side: trade.side,
      leader_tx: receipt.hash,
      block_number: receipt.blockNumber,
      log_index: log.index,
      block_hash: receipt.blockHash,
      block_time: time,
      leader_tokens: String(trade.tokens),
      leader_quote: String(trade.quote),
      ...(isBait
        ? { status: "skipped", reason: "NotSentByLeader", detail: `${receipt.from} sent it.` }
        : { status: "new" }),
    });
  }
  return rows;
}

/**
 * A router trades in its own name. The trade is the sender's if its tokens, give or take a tenth for the router's cut,
 * passed between the two. A transfer vouches for one trade, and so leaves `transfers`.
 */
function takeTransfer(transfers: Set<Log>, sender: string, { token, side, account, tokens }: Logged): boolean {
  const parties = side === "buy" ? [account, sender] : [sender, account];
  for (const log of transfers) {
    const { address, topics, data } = log;
    if (address !== token || topics.length !== 3 || data.length !== 66) continue;
    const isAbout = 10n * BigInt(data) >= 9n * tokens && 9n * BigInt(data) <= 10n * tokens;
    if (isAbout && topics.slice(1).every((topic, i) => addressIn(topic) === parties[i])) return transfers.delete(log);
  }
  return false;
}
