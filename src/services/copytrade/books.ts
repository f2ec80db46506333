// What sent trades came to, from their receipts, and the positions that follow from them.
import { curveTradeIn, poolTradeIn } from "../../evm/receipts.js";
import { NATIVE } from "../../launch/terms.js";
import { LOT } from "../../math/fourmeme.js";
import { min } from "../../math/integers.js";
import { cancelDelivery, findDelivery } from "../outbox/outbox.js";
import { type Store, withLock } from "../store/store.js";
import { type Bot, type OpenTrade, outboxKey } from "./context.js";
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
export async function settleTrades(bot: Bot): Promise<boolean> {
  const { store, scope, outbox, settings } = bot;
  const sent = (await store
    .selectFrom("copy_trades")
    .selectAll()
    .where("scope", "=", scope)
    .where("status", "=", "sent")
    .orderBy("id")
    .execute()) as OpenTrade[];
  let hasSettled = false;
  for (const trade of sent) {
    const delivery = await findDelivery(outbox, outboxKey(trade));
    if (!delivery || delivery.status === "pending") {
      if (settings.killSwitch || (await isPaused(store, scope))) await cancelDelivery(outbox, outboxKey(trade));
      continue;
    }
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
    });
    hasSettled = true;
  }
  return hasSettled;
}

export async function isPaused(store: Store, scope: string): Promise<boolean> {
  return (await store.selectFrom("copy_accounts").select("paused").where("scope", "=", scope).executeTakeFirstOrThrow())
    .paused;
}

/** At average cost. Call it under the scope's lock. */
export async function book(
  trx: Store,
  { scope, leader, token, venue, side, symbol }: OpenTrade,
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
