// Who gets what of a run's dollars.
import { setImmediate } from "node:timers/promises";
import { sql } from "kysely";
import { GantryError } from "../../errors.js";
import { parseAmount } from "../../math/decimal.js";
import { apportion, ceilDiv, unit } from "../../math/integers.js";
import type { Store } from "../store/store.js";
import type { Credits, Run, Strategy } from "./context.js";
import { WEIGHT_DECIMALS } from "./customList.js";
import { type Snapshot, snapshotOf } from "./holders.js";
import { isWallet } from "./wallets.js";

const ROWS_A_STATEMENT = 10_000;

export interface Allocation {
  wallet: string;
  /** A holder's balance, or a listed wallet's weight. */
  weight: bigint;
  amount: bigint;
}

type Weights = [wallet: string, weight: bigint][];

/** The amounts add up to `total`. What does not divide goes to the largest remainders, and then by address. */
export async function allocate(credits: Credits, strategy: Strategy, total: bigint): Promise<Allocation[]> {
  const { mode, owner_wallet, custom_list, token_mint } = strategy;
  const weights: Weights =
    mode === "OWNER_ONLY"
      ? [[owner_wallet, 1n]]
      : mode === "CUSTOM_LIST"
        ? custom_list.map(({ wallet, weight }) => [wallet, parseAmount(weight, WEIGHT_DECIMALS)])
        : await qualifying(strategy, await snapshotOf(credits, token_mint));
  if (weights.length === 0)
    throw new GantryError("NoHolders", "No wallet qualifies. The dollars wait for this run to be resumed.");
  weights.sort(([a], [b]) => (a < b ? -1 : 1));
  const amounts = apportion(
    total,
    weights.map(([, weight]) => (mode === "EQUAL_SPLIT" ? 1n : weight)),
  );
  return weights
    .map(([wallet, weight], i) => ({ wallet, weight, amount: amounts[i] as bigint }))
    .filter(({ amount }) => amount > 0n);
}

async function qualifying(
  { mode, top_n, min_balance, excluded }: Strategy,
  { balances, decimals }: Snapshot,
): Promise<Weights> {
  const [least, barred] = [ceilDiv(parseAmount(min_balance, 9) * unit(decimals), unit(9)), new Set(excluded)];
  const holders = [...balances].filter(([owner, balance]) => balance >= least && !barred.has(owner));
  if (mode === "TOP_N_HOLDERS") holders.sort(([a, x], [b, y]) => ((x === y ? a < b : x > y) ? -1 : 1));
  const wallets: Weights = [];
  for (const [i, holder] of holders.entries()) {
    if (mode === "TOP_N_HOLDERS" && wallets.length === top_n) break;
    if (isWallet(holder[0])) wallets.push(holder);
    // Requests, and the run's own lease, get their turn.
    if (i % 5000 === 4999) await setImmediate();
  }
  return wallets;
}

/** In the transaction that moves the run on. A dry run's are recorded, and earn nobody anything. */
export async function storeAllocations(trx: Store, run: Run, allocations: Allocation[]): Promise<void> {
  for (let from = 0; from < allocations.length; from += ROWS_A_STATEMENT) {
    const rows = allocations.slice(from, from + ROWS_A_STATEMENT);
    const column = (name: keyof Allocation): unknown =>
      sql`string_to_array(${rows.map((row) => row[name]).join()}, ',')`;
    await sql`
      with added as (
        insert into credit_allocations (run_id, wallet, weight, amount)
        select ${run.id}, * from unnest(${column("wallet")}, ${column("weight")}::numeric[], ${column("amount")}::numeric[])
        returning wallet, amount
      )
      insert into credit_accounts (strategy_id, wallet, earned)
      select ${run.strategy_id}, wallet, amount from added where not ${run.is_dry}
      on conflict (wallet, strategy_id) do update set earned = credit_accounts.earned + excluded.earned`.execute(trx);
  }
}
