// Takes confirmed trades in the chain's order, and sends or skips each. Replicas may race: the outbox sends a key once.
import { formatUnits } from "ethers";
import type { Updateable } from "kysely";
import { GantryError } from "../../errors.js";
import { decodeError, early } from "../../evm/errors.js";
import { requireBlock } from "../../evm/logs.js";
import { printable } from "../../launch/text.js";
import { sum } from "../../math/integers.js";
import { deliver, findDelivery } from "../outbox/outbox.js";
import { type Store, withLock } from "../store/store.js";
import type { Tables } from "../store/tables.js";
import { advance, book } from "./books.js";
import { orderBuy } from "./buy.js";
import { type Bot, type OpenTrade, outboxKey, skip } from "./context.js";
import { dueAt, queueRetry, retriesOf } from "./retry.js";
import { approvalKey, orderSell } from "./sell.js";

/** Errors after which the trade stays as it is. */
const [OVERTAKEN, NODE_FAILURES] = [
  ["Overtaken", "KeyReused"],
  ["RequestFailed", "BlockNotFound"],
];
const MAX_SYMBOL = 48;

/** One round. True if it ended a trade, so that there may be more to do. */
export async function executeNext(bot: Bot): Promise<boolean> {
  const { store, scope } = bot;
  // The version is read first, so that it is no newer than what follows.
  const { version, paused } = await store
    .selectFrom("copy_accounts")
    .select(["version", "paused"])
    .where("scope", "=", scope)
    .executeTakeFirstOrThrow();
  const open = (await store
    .selectFrom("copy_trades")
    .selectAll()
    .where("scope", "=", scope)
    .where("status", "in", ["new", "sent"])
    .orderBy("block_number", (order) => order.asc().nullsFirst())
    .orderBy("log_index")
    .orderBy("id")
    .execute()) as OpenTrade[];
  const underWay = open.filter(({ status }) => status === "sent");
  const [waiting, failures] = [new Set<string>(), [] as unknown[]];
  for (const trade of open.filter(({ status }) => status === "new")) {
    if (retriesOf(trade) > 0 && Date.now() < dueAt(trade)) continue;
    // A token's trades keep their order, and a sale needs to know what the earlier ones brought.
    const isReady =
      !waiting.has(trade.token) && (trade.side === "buy" || !underWay.some(({ token }) => token === trade.token));
    waiting.add(trade.token);
    if (!isReady) continue;
    try {
      if (paused || bot.settings.killSwitch) throw skip("Paused", "The kill switch is on.");
      if (await execute(bot, trade, version, underWay)) return true;
    } catch (thrown) {
      const isKnown = thrown instanceof GantryError || (thrown instanceof Error && "shortMessage" in thrown);
      const { code, message } = decodeError(thrown);
      if (OVERTAKEN.includes(code)) return true;
      if (isKnown && !NODE_FAILURES.includes(code)) {
        if (await passOver(store, trade, version, { reason: code, detail: message }))
          bot.log.info({ trade: trade.key, reason: code, detail: message }, "Skipped");
        return true;
      }
      failures.push(thrown);
    }
  }
  if (failures.length > 0) throw failures[0];
  return false;
}

/** False if it was overtaken. A sale is judged by the books, to which another replica may just have added its buy. */
function passOver(
  store: Store,
  trade: OpenTrade,
  version: number,
  why: { reason: string; detail: string },
): Promise<boolean> {
  return store.transaction().execute(async (trx) => {
    if (trade.side === "sell" && !(await advance(trx, { scope: trade.scope, version }))) return false;
    if (!(await end(trx, trade, { status: "skipped", ...why }))) return false;
    await queueRetry(trx, trade, why.reason);
    return true;
  });
}

/** False while it waits for an approval. */
async function execute(bot: Bot, trade: OpenTrade, version: number, underWay: OpenTrade[]): Promise<boolean> {
  const { store, scope, settings, outbox, log } = bot;
  const { provider, wallet } = outbox;
  const checks = early(Promise.all([freeBalance(bot, underWay), requireFresh(bot, trade), requireCheapGas(bot)]));
  const positions = await store
    .selectFrom("copy_positions")
    .selectAll()
    .where("scope", "=", scope)
    .where("is_open", "=", true)
    .execute();
  const position = positions.find(({ leader, token }) => leader === trade.leader && token === trade.token);
  // A buy is priced while the checks run. A sale may send an approval, and so waits for them.
  const buying = trade.side === "buy" ? early(orderBuy(bot, trade, { positions, underWay })) : undefined;
  const [balance] = await checks;
  const order = await (buying ?? orderSell(bot, trade, position));
  if (!order) return false;
  const symbol =
    "symbol" in order ? printable([...String(order.symbol)].slice(0, MAX_SYMBOL).join("")) : (position?.symbol ?? null);
  const sent = { symbol, target: order.to, amount_in: String(order.amountIn) };

  /** In the transaction that stores the trade. It fails if another replica has sent one since the books were read. */
  const claim = async (trx: Store, changes: Updateable<Tables["copy_trades"]>): Promise<void> => {
    if (!(await advance(trx, { scope, version, paused: false })) || !(await end(trx, trade, changes)))
      throw new GantryError("Overtaken", "The books have changed.");
  };
  const requireReserve = (cost: bigint): void => {
    if (trade.side === "buy" && balance - cost < settings.minBalance)
      throw skip("LowBalance", "With its gas, the buy would leave less than MIN_BALANCE.");
  };
  requireReserve(order.value);

  if (settings.dryRun) {
    if (trade.side === "buy")
      await provider.estimateGas({ from: wallet.address, to: order.to, data: order.data, value: order.value });
    await withLock(store, scope, async (trx) => {
      await claim(trx, { ...sent, status: "filled", amount_out: String(order.amountOut), gas: "0" });
      await book(trx, { ...trade, symbol }, { amountIn: order.amountIn, amountOut: order.amountOut, gas: 0n });
    });
  } else {
    await deliver(outbox, {
      ...order,
      key: outboxKey(trade),
      anchor: trade.block_hash ? { number: Number(trade.block_number), hash: trade.block_hash } : undefined,
      expiresInMs: settings.maxTradeAgeSeconds * 1000,
      async alongside(trx, { txHash, maxCost }) {
        requireReserve(maxCost);
        await claim(trx, { ...sent, status: "sent", tx_hash: txHash, max_cost: String(maxCost) });
      },
    });
  }
  log.info(
    { trade: trade.key, side: trade.side, token: trade.token, amountIn: sent.amount_in },
    settings.dryRun ? "Would have sent" : "Sent",
  );
  return true;
}

/** The balance, less the most that the trades not yet mined can take from it. */
async function freeBalance({ store, outbox }: Bot, underWay: OpenTrade[]): Promise<bigint> {
  const { provider, wallet, chain } = outbox;
  if (underWay.length === 0) return provider.getBalance(wallet.address);
  // The nonce is read first, so that a trade mined in between counts twice rather than not at all.
  const mined = await provider.getTransactionCount(wallet.address);
  const [balance, unmined] = await Promise.all([
    provider.getBalance(wallet.address),
    store
      .selectFrom("outbox")
      .select("key")
      .where((eb) => eb.and({ chain, sender: wallet.address }))
      .where("nonce", ">=", mined)
      .execute(),
  ]);
  const keys = new Set(unmined.map(({ key }) => key));
  return (
    balance - sum(underWay.filter((trade) => keys.has(outboxKey(trade))).map(({ max_cost }) => BigInt(max_cost ?? 0)))
  );
}

/** A sale whose approval has gone out is seen through. */
async function requireFresh({ settings, outbox }: Bot, trade: OpenTrade): Promise<void> {
  const now = Math.max(Date.now() / 1000, (await requireBlock(outbox.provider, "latest")).timestamp);
  const age = trade.block_time === null ? (Date.now() - dueAt(trade)) / 1000 : now - trade.block_time;
  if (
    age <= settings.maxTradeAgeSeconds ||
    (trade.side === "sell" &&
      age <= 3 * settings.maxTradeAgeSeconds &&
      (await findDelivery(outbox, approvalKey(trade))))
  )
    return;
  throw skip("Stale", `The trade is ${Math.ceil(age)} seconds old, and the most is ${settings.maxTradeAgeSeconds}.`);
}

async function requireCheapGas({ settings, outbox }: Bot): Promise<void> {
  const price = BigInt(await outbox.provider.send("eth_gasPrice", []));
  if (price > settings.maxFeeGwei)
    throw skip("GasTooHigh", `Gas costs ${formatUnits(price, "gwei")} gwei, which is over MAX_FEE_GWEI.`);
}

/** False if another replica has ended it. */
async function end(store: Store, { id }: OpenTrade, changes: Updateable<Tables["copy_trades"]>): Promise<boolean> {
  return (
    (await store
      .updateTable("copy_trades")
      .set(changes)
      .where("id", "=", id)
      .where("status", "=", "new")
      .returning("id")
      .executeTakeFirst()) !== undefined
  );
}
