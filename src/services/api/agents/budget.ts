// What the service spends on wallets that have only signed in. Each outlay is booked at its most before it is made.
import { sql } from "kysely";
import type { Store } from "../../store/store.js";

/** Rent for a mint, a sale, its vault and a config, with fees and the largest tip. */
export const LAUNCH_COST = 30_000_000n;
/** Two signatures, and the highest automatic priority fee on all of a transaction's units. */
export const CLAIM_COST = 150_000n;

export interface Budget {
  chain: string;
  /** In UTC, as 2030-01-31. */
  day: string;
}

export async function today(store: Store): Promise<string> {
  const { rows } = await sql<{ day: string }>`select to_char(now() at time zone 'UTC', 'YYYY-MM-DD') as day`.execute(
    store,
  );
  return rows[0]?.day as string;
}

/** False, and books nothing, if it would pass the cap. */
export async function book(store: Store, budget: Budget, lamports: bigint, cap: bigint): Promise<boolean> {
  if (lamports > cap) return false;
  const total = sql<string>`api_spending.lamports + excluded.lamports`;
  const row = await store
    .insertInto("api_spending")
    .values({ chain: budget.chain, day: budget.day, lamports: String(lamports) })
    .onConflict((conflict) =>
      conflict.columns(["chain", "day"]).doUpdateSet({ lamports: total }).where(total, "<=", String(cap)),
    )
    .returning("day")
    .executeTakeFirst();
  return row !== undefined;
}

export async function giveBack(store: Store, { chain, day }: Budget, lamports: bigint): Promise<void> {
  await store
    .updateTable("api_spending")
    .set({ lamports: sql`lamports - ${String(lamports)}::numeric` })
    .where((eb) => eb.and({ chain, day }))
    .execute();
}
