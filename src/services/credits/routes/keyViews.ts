import { sql } from "kysely";
import { max, sum } from "../../../math/integers.js";
import { malformed, notFound } from "../../rest/errors.js";
import type { Store } from "../../store/store.js";
import { DAY_MS, type Holder } from "../keys.js";
import type { HolderView, KeyView, Page, UsageView } from "../shapes.js";
import { iso, pageOf, usd } from "./common.js";

export interface Filter {
  wallet?: string;
  strategyId?: string;
}

/** Those that have spent most come first. */
export function keyPage(
  store: Store,
  { wallet, strategyId }: Filter,
  page = { limit: 500, offset: 0 },
): Promise<Page<KeyView>> {
  const query = store
    .selectFrom("credit_accounts as a")
    .innerJoin("credit_strategies as s", "s.id", "a.strategy_id")
    .leftJoin("credit_keys as k", (join) =>
      join.onRef("k.wallet", "=", "a.wallet").onRef("k.strategy_id", "=", "a.strategy_id").on("state", "=", "active"),
    )
    .selectAll("a")
    .select(["name", "hash", "spend_limit", "k.created_at", "synced_at"])
    .where((eb) => eb.and({ "a.wallet": wallet, "a.strategy_id": strategyId }))
    .orderBy(sql`used desc, earned desc, a.wallet, a.strategy_id`);
  return pageOf(query, page, (row): KeyView => {
    const left = max(0n, BigInt(row.funded) - BigInt(row.used));
    return {
      wallet: row.wallet,
      strategyId: row.strategy_id,
      strategyName: row.name,
      status: row.revoked ? "revoked" : row.hash ? "active" : left > 0n ? "ready" : "waiting",
      hash: row.hash,
      limitUsd: usd(row.spend_limit ?? left),
      remainingUsd: usd(left),
      carriedUsd: usd(BigInt(row.earned) - BigInt(row.funded)),
      totalAllocatedUsd: usd(row.earned),
      totalUsedUsd: usd(row.used),
      createdAt: iso(row.created_at),
      lastSyncedAt: iso(row.synced_at),
    };
  });
}

/** A wallet has a key for each strategy that pays it. Throws 404 if there is none. */
export async function holdersOf(store: Store, filter: Filter): Promise<Holder[]> {
  const { items } = await keyPage(store, filter);
  if (items.length === 0) throw notFound("KEY_NOT_FOUND", "This wallet has no credit.");
  return items.map(({ wallet, strategyId }) => ({ wallet, strategy_id: strategyId }));
}

export async function onlyHolderOf(store: Store, filter: Filter): Promise<Holder> {
  const [holder, other] = await holdersOf(store, filter);
  if (other) throw malformed("strategyId", "Missing, and this wallet has credit from more than one strategy");
  return holder as Holder;
}

export async function holderView(store: Store, filter: Filter & { wallet: string }): Promise<HolderView> {
  const { wallet } = filter;
  const own = await store
    .selectFrom("credit_connections")
    .selectAll()
    .where("wallet", "=", wallet)
    .where("secret", "is not", null)
    .executeTakeFirst();
  const ownAccount = own ? { usageUsd: usd(own.usage), lastSyncedAt: iso(own.synced_at) } : null;
  return { wallet, keys: (await keyPage(store, filter)).items, ownAccount };
}

/** With no filter, of all keys. */
export async function usageView(store: Store, { wallet, strategyId }: Filter): Promise<UsageView> {
  const rows = await store
    .selectFrom("credit_usage")
    .select(({ fn }) => ["day", fn.sum<string>("amount").as("amount")])
    .where((eb) => eb.and({ wallet, strategy_id: strategyId }))
    .groupBy("day")
    .execute();
  const now = new Date();
  const dayOf = (ago: number): string => new Date(now.getTime() - ago * DAY_MS).toISOString().slice(0, 10);
  const since = (first: string): string =>
    usd(sum(rows.filter(({ day }) => day >= first).map(({ amount }) => BigInt(amount))));
  return {
    totalUsd: since(""),
    dailyUsd: since(dayOf(0)),
    weeklyUsd: since(dayOf((now.getUTCDay() + 6) % 7)),
    monthlyUsd: since(dayOf(now.getUTCDate() - 1)),
    days: Array.from({ length: 30 }, (_, i) => dayOf(29 - i)).map((day) => ({
      day,
      usd: usd(rows.find((row) => row.day === day)?.amount ?? null),
    })),
  };
}
