import { sql } from "kysely";
import { type Store, fromNow } from "./store.js";

export interface Rate {
  /** In this window, this use included. */
  used: number;
  resetsInMs: number;
}

/** Counts one use of `key` in a fixed window, across replicas. Returns zero, or past `limit` the milliseconds to wait. */
export async function takeRate(store: Store, key: string, limit: number, windowMs: number): Promise<number> {
  const { used, resetsInMs } = await count(store, key, 1, limit, windowMs);
  return used > limit ? resetsInMs : 0;
}

/** For a busy key: uses that come while its row is being written are counted together, by the next write. */
export function rateCounter(store: Store): (key: string, limit: number, windowMs: number) => Promise<Rate> {
  const batches = new Map<string, { uses: number; isOpen: boolean; counted: Promise<Rate> }>();
  return async (key, limit, windowMs) => {
    let batch = batches.get(key);
    if (!batch?.isOpen) {
      const write = (): Promise<Rate> => {
        next.isOpen = false;
        return count(store, key, next.uses, limit, windowMs).finally(
          () => batches.get(key) === next && batches.delete(key),
        );
      };
      const next = { uses: 0, isOpen: true, counted: Promise.resolve(batch?.counted).then(write, write) };
      batches.set(key, (batch = next));
    }
    const place = ++batch.uses;
    const { used, resetsInMs } = await batch.counted;
    return { used: used - batch.uses + place, resetsInMs };
  };
}

async function count(store: Store, key: string, uses: number, limit: number, windowMs: number): Promise<Rate> {
  const expired = sql<boolean>`rate_limits.resets_at <= statement_timestamp()`;
  const { used, wait } = await store
    .insertInto("rate_limits")
    .values({ key, used: uses, resets_at: fromNow(windowMs) })
    .onConflict((conflict) =>
      conflict.column("key").doUpdateSet({
        used: sql`case when ${expired} then 0 else least(rate_limits.used, ${limit}) end + excluded.used`,
        resets_at: sql`case when ${expired} then excluded.resets_at else rate_limits.resets_at end`,
      }),
    )
    .returning(["used", sql<number>`(extract(epoch from resets_at - clock_timestamp()) * 1000)::float8`.as("wait")])
    .executeTakeFirstOrThrow();
  // Each new window clears the old ones away, so the table holds only keys in use.
  if (used === uses) {
    await sql`delete from rate_limits where key in (
      select key from rate_limits where ${expired} limit 100 for update skip locked)`.execute(store);
  }
  return { used, resetsInMs: Math.max(1, Math.ceil(wait)) };
}
