import { BPS } from "../../math/integers.js";
import { describe } from "../log.js";
import { isPaused } from "./books.js";
import type { Bot, Position } from "./context.js";
import { type Venues, orderSale } from "./venues.js";

/** After an exit that was skipped or failed, as on a token that is still locked. */
const RETRY_MS = 30_000;

/** What selling all of it would bring now, after fees. */
export async function valueOf(venues: Venues, account: string, position: Position, onPaper: boolean): Promise<bigint> {
  const sale = { account, amount: BigInt(position.tokens), isAll: true, onPaper, slippageBps: 0 };
  return (await orderSale(venues, position, sale)).amountOut;
}

/** One round: queues the sale of each position that has passed the stop-loss or the take-profit. True if there is one. */
export async function watchExits({ store, scope, settings, venues, outbox, log }: Bot): Promise<boolean> {
  const { stopLoss, takeProfit } = settings;
  if (settings.killSwitch || (await isPaused(store, scope))) return false;
  let hasQueued = false;
  for (const position of await store
    .selectFrom("copy_positions")
    .selectAll()
    .where("scope", "=", scope)
    .where("is_open", "=", true)
    .execute()) {
    const { id, leader, token, venue } = position;
    const value = await valueOf(venues, outbox.wallet.address, position, settings.dryRun).catch((error: unknown) =>
      log.warn({ token, error: describe(error) }, "A position has no price"),
    );
    if (value === undefined) continue;
    const cost = BigInt(position.cost);
    const isLoss = stopLoss !== undefined && value * BPS <= cost * (BPS - BigInt(stopLoss));
    if (!isLoss && !(takeProfit !== undefined && value * BPS >= cost * (BPS + BigInt(takeProfit)))) continue;

    const earlier = await store
      .selectFrom("copy_trades")
      .select(["status", "created_at"])
      .where((eb) => eb.and({ scope, leader, token }))
      .where("key", "like", `exit:${id}:%`)
      .execute();
    if (
      earlier.some(
        ({ status, created_at }) =>
          status === "new" || status === "sent" || Date.now() - created_at.getTime() < RETRY_MS,
      )
    )
      continue;
    await store
      .insertInto("copy_trades")
      .values({
        scope,
        key: `exit:${id}:${earlier.length}`,
        cause: isLoss ? "stopLoss" : "takeProfit",
        leader,
        token,
        venue,
        side: "sell",
        status: "new",
      })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    hasQueued = true;
  }
  return hasQueued;
}
