import { sql } from "kysely";
import { GantryError } from "../../errors.js";
import { sum } from "../../math/integers.js";
import type { Store } from "../store/store.js";
import type { Trade } from "./context.js";
import { valueOf } from "./exits.js";
import type { Venues } from "./venues.js";

/** Amounts are decimal strings of wei. Profit is before gas. `unrealised` is null where a position has no price. */
interface Profit {
  realised: string;
  unrealised: string | null;
  gas: string;
}

export interface Report {
  wallet: string;
  nativeSymbol: string;
  dryRun: boolean;
  paused: boolean;
  totals: Profit & { exposure: string };
  positions: (Profit & {
    leader: string;
    token: string;
    symbol: string;
    open: boolean;
    tokens: string;
    cost: string;
    value: string | null;
  })[];
  /** A win is a closed position that made more than its gas. */
  leaders: (Profit & {
    leader: string;
    copied: number;
    skipped: number;
    closed: number;
    wins: number;
    winRate: number | null;
  })[];
  /** Newest first. */
  trades: (Pick<Trade, "cause" | "leader" | "token" | "side" | "status" | "reason" | "detail"> & {
    time: string;
    leaderTx: string | null;
    txHash: string | null;
    amountIn: string | null;
    amountOut: string | null;
  })[];
}

export interface ReportOptions {
  /** The default is the one that was started last. */
  scope?: string;
  /** Of trades. */
  limit: number;
  /** Undefined if the account's chain cannot be reached. */
  venuesOf(chain: string): Promise<Venues | undefined>;
}

export async function reportOf(store: Store, options: ReportOptions): Promise<Report> {
  const accounts = await store.selectFrom("copy_accounts").selectAll().orderBy("started_at", "desc").execute();
  const account = accounts.find((row) => options.scope === undefined || row.scope === options.scope);
  if (!account) throw new GantryError("NoTrades", "No bot has run on this store. Check --data or DATABASE_URL.");
  const [{ scope, wallet }, venues] = [account, await options.venuesOf(account.chain)];
  const trades = store.selectFrom("copy_trades").where("scope", "=", scope);

  const positions: Report["positions"] = [];
  for (const position of await store
    .selectFrom("copy_positions")
    .selectAll()
    .where("scope", "=", scope)
    .orderBy("id")
    .execute()) {
    const { leader, token, symbol, is_open: open, tokens, cost, realised, gas } = position;
    const value = open
      ? await (venues && valueOf(venues, wallet, position, account.is_dry).catch(() => undefined))
      : 0n;
    const [shown, unrealised] = value === undefined ? [null, null] : [String(value), String(value - BigInt(cost))];
    positions.push({ leader, token, symbol, open, tokens, cost, value: shown, realised, unrealised, gas });
  }
  const tallies = await trades
    .select([
      "leader",
      sql<number>`count(*) filter (where status = 'filled' and cause = 'copy')`.as("copied"),
      sql<number>`count(*) filter (where status = 'skipped')`.as("skipped"),
      sql<string>`coalesce(sum(gas), 0)`.as("gas"),
    ])
    .groupBy("leader")
    .orderBy("leader")
    .execute();
  const total = (amounts: string[]): string => String(sum(amounts.map(BigInt)));
  const profitOf = (own: Report["positions"]): Omit<Profit, "gas"> => ({
    realised: total(own.map(({ realised }) => realised)),
    unrealised: own.some(({ unrealised }) => unrealised === null)
      ? null
      : total(own.map(({ unrealised }) => unrealised as string)),
  });
  const leaders = tallies.map((tally) => {
    const own = positions.filter(({ leader }) => leader === tally.leader);
    const closed = own.filter(({ open }) => !open);
    const wins = closed.filter(({ realised, gas }) => BigInt(realised) > BigInt(gas)).length;
    return {
      ...tally,
      closed: closed.length,
      wins,
      winRate: closed.length > 0 ? wins / closed.length : null,
      ...profitOf(own),
    };
  });
  const latest = await trades
    .select(["created_at", "cause", "leader", "token", "side", "status", "reason", "detail"])
    .select(["leader_tx as leaderTx", "tx_hash as txHash", "amount_in as amountIn", "amount_out as amountOut"])
    .orderBy("id", "desc")
    .limit(options.limit)
    .execute();
  return {
    wallet,
    nativeSymbol: account.native_symbol,
    dryRun: account.is_dry,
    paused: account.paused,
    totals: {
      exposure: total(positions.map(({ cost }) => cost)),
      ...profitOf(positions),
      gas: total(tallies.map(({ gas }) => gas)),
    },
    positions,
    leaders,
    trades: latest.map(({ created_at, ...trade }) => ({ time: created_at.toISOString(), ...trade })),
  };
}

/** For every account of the store. */
export async function setPaused(store: Store, paused: boolean): Promise<void> {
  const changed = await store.updateTable("copy_accounts").set({ paused }).returning("scope").execute();
  if (changed.length === 0)
    throw new GantryError("NoTrades", "No bot has run on this store. Check --data or DATABASE_URL.");
}
