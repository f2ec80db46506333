// The credit pool: one OpenRouter account, on which all keys draw.
import { sql } from "kysely";
import { formatAmount } from "../../math/decimal.js";
import { BPS, max } from "../../math/integers.js";
import { type Store, withLock } from "../store/store.js";
import { type Credits, type Run, audit, requireLive } from "./context.js";

export interface Totals {
  earned: bigint;
  funded: bigint;
  /** As far as it was funded. A key's last request can take it past its limit. */
  used: bigint;
}

export async function totalsOf(store: Store): Promise<Totals> {
  const { rows } = await sql<Record<keyof Totals, string | null>>`
    select sum(earned) as earned, sum(funded) as funded, sum(least(used, funded)) as used from credit_accounts`.execute(
    store,
  );
  return {
    earned: BigInt(rows[0]?.earned ?? 0),
    funded: BigInt(rows[0]?.funded ?? 0),
    used: BigInt(rows[0]?.used ?? 0),
  };
}

/** The most that may be promised. */
export function spendableOf({ settings }: Credits, balance: bigint): bigint {
  return (max(0n, balance) * (BPS - BigInt(settings.creditPoolReservePct))) / BPS;
}

/**
 * Turns what holders have earned into credit that they can spend, as far as the pool and their caps allow. A pool that is
 * short is shared in proportion to what each is owed. With a run, only for its strategy. Repeating it does no harm.
 */
export async function fund(credits: Credits, run?: Run): Promise<void> {
  const { store, settings } = credits;
  await requireLive(credits);
  // In this order: spending seen after the balance was read would free money that the balance still shows.
  const { used } = await totalsOf(store);
  const { bought, balance } = await credits.openRouter.credits();
  await withLock(store, "credits:pool", async (trx) => {
    const promised = (await totalsOf(trx)).funded - used;
    const room = String(max(0n, spendableOf(credits, balance) - promised));
    // With a reset, the cap is on what one period can spend, so only earlier periods' spending makes room under it.
    const { rows } = await sql<{ holders: number; amount: string | null }>`
      with strategies as (
        select id, least(key_limit, ${String(settings.maxKeyLimitUsd)}) as cap, to_char(date_trunc(
          case key_limit_reset when 'daily' then 'day' when 'weekly' then 'week' when 'monthly' then 'month' end,
          now() at time zone 'UTC'), 'YYYY-MM-DD') as since
        from credit_strategies where ${run ? sql`id = ${run.strategy_id}` : sql`true`}
      ), recent as (
        select strategy_id, wallet, sum(amount) as amount
        from credit_usage join strategies on id = strategy_id and day >= since group by 1, 2
      ), wants as (
        select a.strategy_id, a.wallet, least(earned, cap + used - coalesce(recent.amount, 0)) - funded as want
        from credit_accounts a join strategies on id = a.strategy_id left join recent using (strategy_id, wallet)
        where earned > funded and not revoked
      ), sums as (
        select *, sum(want) over (order by wallet, strategy_id) as upto, sum(want) over () as total from wants where want > 0
      ), grants as (
        select strategy_id, wallet,
          div(upto * least(total, ${room}), total) - div((upto - want) * least(total, ${room}), total) as amount
        from sums
      ), granted as (
        update credit_accounts a set funded = funded + amount from grants g
        where a.strategy_id = g.strategy_id and a.wallet = g.wallet and amount > 0 returning amount
      )
      select count(*) as holders, sum(amount) as amount from granted`.execute(trx);
    const amount = BigInt(rows[0]?.amount ?? 0);
    if (amount > 0n)
      await audit(trx, "CREDIT_FUNDED", { holders: rows[0]?.holders, usd: formatAmount(amount, 6) }, { run });
    await recordPool(trx, { bought, balance, promised: promised + amount });
  });
}

/** Adds a row if anything has changed. */
export async function recordPool(
  store: Store,
  figures: Record<"bought" | "balance" | "promised", bigint>,
): Promise<void> {
  const row = { bought: String(figures.bought), balance: String(figures.balance), promised: String(figures.promised) };
  const last = await store
    .selectFrom("credit_pool_history")
    .select(["bought", "balance", "promised"])
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
  if (JSON.stringify(last) !== JSON.stringify(row)) await store.insertInto("credit_pool_history").values(row).execute();
}
