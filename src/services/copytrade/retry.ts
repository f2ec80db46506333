// A leader sells once, so a copy of its sale that does not go through is queued again, as a trade of its own.
import type { Store } from "../store/store.js";
import type { OpenTrade, Trade } from "./context.js";

/** Before each further try. */
const WAITS_SECONDS = [1, 5, 30, 120, 600, 3600];
/** Reasons that another try would not change, or should not overrule. */
const FINAL = ["Paused", "Cancelled", "Stale", "SellsOff", "NoPosition", "NotHeld", "AmountTooSmall"];
const SUFFIX = /:retry:(\d+)$/;

/** Zero for a first try. */
export function retriesOf({ key }: Trade): number {
  return Number(SUFFIX.exec(key)?.[1] ?? 0);
}

/** In milliseconds. */
export function dueAt(trade: Trade): number {
  return trade.created_at.getTime() + 1000 * (WAITS_SECONDS[retriesOf(trade) - 1] ?? 0);
}

/** Call it in the transaction that ends `trade` for `reason`. Like an exit, a retry has no place on the chain. */
export async function queueRetry(trx: Store, trade: OpenTrade, reason: string): Promise<void> {
  const { scope, cause, leader, token, venue, side, leader_tx, leader_tokens } = trade;
  const retries = retriesOf(trade);
  if (cause !== "copy" || side !== "sell" || FINAL.includes(reason) || retries >= WAITS_SECONDS.length) return;
  const key = `${trade.key.replace(SUFFIX, "")}:retry:${retries + 1}`;
  await trx
    .insertInto("copy_trades")
    .values({ scope, key, cause, leader, token, venue, side, leader_tx, leader_tokens, status: "new" })
    .execute();
}
