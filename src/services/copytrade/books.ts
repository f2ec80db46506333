// What sent trades came to, from their receipts, and the positions that follow from them.
import { LaunchToken__factory } from "../../../typechain-types/index.js";
import { curveTradeIn, poolTradeIn } from "../../evm/receipts.js";
import { NATIVE } from "../../launch/terms.js";
import { LOT } from "../../math/fourmeme.js";
import { min } from "../../math/integers.js";
import { cancelDelivery, findDelivery } from "../outbox/outbox.js";
import { tendOutbox } from "../outbox/tend.js";
import { type Store, withLock } from "../store/store.js";
import { type Bot, type OpenTrade, outboxKey } from "./context.js";
import { queueRetry } from "./retry.js";
import { approvalKey } from "./sell.js";

const FAILURES = {
  reverted: ["Reverted", "It failed on chain, most likely because the price moved past its limit."],
  cancelled: ["Cancelled", "It was called off before it was mined."],
  lost: ["Lost", "Something else sent from the account, and took its nonce."],
} as const;

export interface Fill {
  amountIn: bigint;
  amountOut: bigint;
  gas: bigint;
}

/** One round. True if it settled any. With the kill switch on, it calls off what has not been mined. */
export async function keepBooks(bot: Bot): Promise<boolean> {
  const { store, scope, outbox, settings } = bot;
  // Before the outbox is tended, which broadcasts whatever is stored and still wanted.
  if (settings.killSwitch || (await isPaused(store, scope))) {
    for (const trade of await sentTrades(bot)) await cancelDelivery(outbox, outboxKey(trade));
  }
  // One transaction's trouble does not keep the others out of the books.
  const [tended] = await Promise.allSettled([tendOutbox(outbox)]);
  const hasSettled = await settleTrades(bot);
  if (tended.status === "rejected") throw tended.reason;
  return hasSettled;
}

async function sentTrades({ store, scope }: Bot): Promise<OpenTrade[]> {
  return (await store
    .selectFrom("copy_trades")
    .selectAll()
    .where("scope", "=", scope)
    .where("status", "=", "sent")
    .orderBy("id")
    .execute()) as OpenTrade[];
}

async function settleTrades(bot: Bot): Promise<boolean> {
  const { store, scope, outbox } = bot;
  let hasSettled = false;
  for (const trade of await sentTrades(bot)) {
    const delivery = await findDelivery(outbox, outboxKey(trade));
    if (!delivery || delivery.status === "pending") continue;
    const approval = trade.side === "sell" ? await findDelivery(outbox, approvalKey(trade)) : undefined;
    const [receipt, approved] = await Promise.all(
      [delivery, approval].map(async (own) => (own?.txHash ? outbox.provider.getTransactionReceipt(own.txHash) : null)),
    );
    if (delivery.txHash && !receipt) continue;
    const gas = (receipt?.fee ?? 0n) + (approved?.fee ?? 0n);
    const traded = {
      token: trade.token,
      maxAmountIn: BigInt(trade.amount_in ?? 0),
      output: { address: trade.side === "buy" ? trade.token : NATIVE },
    };
    const fill = delivery.status === "confirmed" &&
      receipt && { ...(curveTradeIn(receipt, trade.target as string) ?? poolTradeIn(receipt, traded)), gas };
    const [reason, detail] = delivery.status === "confirmed" ? [] : FAILURES[delivery.status];
    const amounts = fill && { amount_in: String(fill.amountIn), amount_out: String(fill.amountOut) };
    await withLock(store, scope, async (trx) => {
      const own = await trx
        .updateTable("copy_trades")
        .set({
          status: fill ? "filled" : "failed",
          reason,
          detail,
          gas: String(gas),
          tx_hash: delivery.txHash,
          ...amounts,
        })
        .where("id", "=", trade.id)
        .where("status", "=", "sent")
        .returning("id")
        .executeTakeFirst();
      if (own && fill) await book(trx, trade, fill);
      if (own && reason) await queueRetry(trx, trade, reason);
    });
    hasSettled = true;
  }
  return hasSettled;
}

/** Closes each position whose token has left the account by other hands. What that brought is not known, and counts as nothing. */
export async function writeOffGone(bot: Bot): Promise<void> {
  const { store, scope, outbox, log } = bot;
  const { provider, wallet, chain } = outbox;
  let { version } = await store
    .selectFrom("copy_accounts")
    .select("version")
    .where("scope", "=", scope)
    .executeTakeFirstOrThrow();
  const busy = new Set((await sentTrades(bot)).map(({ token }) => token));
  const positions = await store
    .selectFrom("copy_positions")
    .selectAll()
    .where((eb) => eb.and({ scope, is_open: true }))
    .execute();
  if (positions.length === 0) return;
  const latest = await store
    .selectFrom("outbox")
    .select("block_number")
    .where((eb) => eb.and({ chain, sender: wallet.address, status: "confirmed" }))
    .orderBy("nonce", "desc")
    .limit(1)
    .executeTakeFirst();
  // A node that lags would show no balance for a token that has just been bought.
  const blockTag = Math.max(await provider.getBlockNumber(), latest?.block_number ?? 0);
  for (const position of positions.filter(({ token }) => !busy.has(token))) {
    const { token, tokens } = position;
    if ((await LaunchToken__factory.connect(token, provider).balanceOf(wallet.address, { blockTag })) >= LOT) continue;
    const isCurrent = await withLock(store, scope, async (trx) => {
      if (!(await advance(trx, { scope, version: version++ }))) return false;
      await book(trx, { ...position, side: "sell" }, { amountIn: BigInt(tokens), amountOut: 0n, gas: 0n });
      return true;
    });
    if (!isCurrent) return;
    log.warn({ token }, "The account no longer has the token, so its position is written off");
  }
}

/** Moves the books on from the version that was read. False if another replica has done so first. */
export async function advance(trx: Store, read: { scope: string; version: number; paused?: false }): Promise<boolean> {
  const moved = await trx
    .updateTable("copy_accounts")
    .set({ version: read.version + 1 })
    .where((eb) => eb.and(read))
    .returning("scope")
    .executeTakeFirst();
  return moved !== undefined;
}

export async function isPaused(store: Store, scope: string): Promise<boolean> {
  return (await store.selectFrom("copy_accounts").select("paused").where("scope", "=", scope).executeTakeFirstOrThrow())
    .paused;
}

/** At average cost. Call it under the scope's lock. */
export async function book(
  trx: Store,
  {
    scope,
    leader,
    token,
    venue,
    side,
    symbol,
  }: Pick<OpenTrade, "scope" | "leader" | "token" | "venue" | "side" | "symbol">,
  { amountIn, amountOut, gas }: Fill,
): Promise<void> {
  const open = await trx
    .selectFrom("copy_positions")
    .selectAll()
    .where((eb) => eb.and({ scope, leader, token, is_open: true }))
    .executeTakeFirst();
  let [tokens, cost, realised] = [BigInt(open?.tokens ?? 0), BigInt(open?.cost ?? 0), BigInt(open?.realised ?? 0)];
  if (side === "buy") {
    [tokens, cost] = [tokens + amountOut, cost + amountIn];
  } else {
    // Less than four.meme's lot cannot be sold, and is written off.
    const gone = tokens - amountIn < LOT ? tokens : min(amountIn, tokens);
    const basis = gone === tokens ? cost : (cost * gone) / tokens;
    [tokens, cost, realised] = [tokens - gone, cost - basis, realised + amountOut - basis];
  }
  const figures = {
    tokens: String(tokens),
    cost: String(cost),
    realised: String(realised),
    gas: String(BigInt(open?.gas ?? 0) + gas),
    is_open: tokens > 0n,
  };
  if (open) await trx.updateTable("copy_positions").set(figures).where("id", "=", open.id).execute();
  else
    await trx
      .insertInto("copy_positions")
      .values({ scope, leader, token, venue, symbol: symbol ?? "", ...figures })
      .execute();
}
