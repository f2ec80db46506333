// The four phases. Each can be repeated from its start, and ends by storing its results together with the next phase.
import { type Updateable, sql } from "kysely";
import { formatAmount } from "../../math/decimal.js";
import { describe, hiding } from "../log.js";
import { PHASES, type Phase } from "../store/creditTables.js";
import { type Store, fromNow, withLock } from "../store/store.js";
import type { Tables } from "../store/tables.js";
import { allocate, storeAllocations } from "./allocate.js";
import { type Credits, Halted, type Run, type Strategy, audit, requireLive, requireRunning } from "./context.js";
import { feesDue, planSwap, swapperOf } from "./fees.js";
import { syncLimits } from "./keys.js";
import { fund } from "./pool.js";
import { getRun } from "./runs.js";
import { secretsIn } from "./settings.js";
import { carryOut } from "./steps.js";
import { getStrategy } from "./strategies.js";

const HALTED_MS = 2000;
/** Lamports that are too few to swap, as when another has claimed first. They stay in the wallet. */
const DUST = 1_000_000n;

interface Checkpoint {
  changes?: Updateable<Tables["credit_runs"]>;
  alongside?(trx: Store): Promise<void>;
}

const WORK: Record<
  Exclude<Phase, "COMPLETE">,
  (credits: Credits, run: Run, strategy: Strategy) => Promise<Checkpoint>
> = {
  PENDING: async () => ({}),
  CLAIMING: claim,
  SWAPPING: swap,
  ALLOCATING: distribute,
  PROVISIONING: provision,
};

/** Takes a run as far as it will go. Returns the milliseconds after which to try again, if it has to wait. */
export async function advance(credits: Credits, id: string): Promise<number | undefined> {
  const { store, settings, log } = credits;
  for (;;) {
    const run = await getRun(store, id);
    if (run.status !== "RUNNING" || run.phase === "COMPLETE") return undefined;
    try {
      await (run.is_dry ? requireRunning : requireLive)(credits);
      await checkpoint(store, run, await WORK[run.phase](credits, run, await getStrategy(store, run.strategy_id)));
    } catch (cause) {
      if (cause instanceof Halted) return HALTED_MS;
      const error = hiding(secretsIn(settings))(describe(cause)).replaceAll("\0", "").slice(0, 1000);
      log.warn({ run: id, phase: run.phase, error }, "A run failed");
      await checkpoint(store, run, { changes: { phase: run.phase, status: "FAILED", error } });
    }
  }
}

/** Does nothing if another replica has moved the run on. Under the pool's lock, as it may write many accounts. */
function checkpoint(store: Store, run: Run, { changes, alongside }: Checkpoint): Promise<void> {
  const phase = changes?.phase ?? (PHASES[PHASES.indexOf(run.phase) + 1] as Phase);
  const end = phase === "COMPLETE" ? ({ status: "COMPLETE", completed_at: fromNow(0) } as const) : {};
  return withLock(store, "credits:pool", async (trx) => {
    if (changes?.status !== "FAILED" && (await isOvertaken(trx, run, phase))) return;
    const moved = await trx
      .updateTable("credit_runs")
      .set({ ...changes, phase, ...end })
      .where((eb) => eb.and({ id: run.id, phase: run.phase, status: "RUNNING" }))
      .returningAll()
      .executeTakeFirst();
    if (!moved) return;
    await alongside?.(trx);
    const action = moved.status === "RUNNING" ? "PHASE_STARTED" : `RUN_${moved.status}`;
    await audit(trx, action, { error: moved.error ?? undefined, note: moved.note ?? undefined }, { run: moved });
  });
}

/** Whether another replica has planned or claimed something since this one decided that there was nothing to do. */
async function isOvertaken(trx: Store, { id, phase }: Run, next: Phase): Promise<boolean> {
  const now = await trx
    .selectFrom("credit_runs")
    .selectAll()
    .where("id", "=", id)
    .forNoKeyUpdate()
    .executeTakeFirstOrThrow();
  const open = await trx
    .selectFrom("credit_steps")
    .select("number")
    .where("run_id", "=", id)
    .where("status", "in", ["planned", "sent"])
    .execute();
  return (
    open.length > 0 || (phase === "CLAIMING" && next === "COMPLETE" && (now.claimed_sol !== "0" || now.usdc !== "0"))
  );
}

async function claim(credits: Credits, run: Run, strategy: Strategy): Promise<Checkpoint> {
  let changes: Checkpoint["changes"];
  await carryOut(credits, run, async ({ claimed_sol, usdc }) => {
    const due = await feesDue(credits, strategy, BigInt(claimed_sol));
    const [isFirst, threshold] = [claimed_sol === "0" && usdc === "0", BigInt(strategy.threshold)];
    if (isFirst && due.worth < threshold) {
      const note = `${formatAmount(due.worth, 9)} SOL is claimable, and the threshold is ${formatAmount(threshold, 9)}.`;
      changes = { phase: "COMPLETE", note };
    } else if (run.is_dry) changes = { claimed_sol: String(due.sol), usdc: String(due.usdc) };
    return changes || due.worth === 0n ? [] : due.transactions();
  });
  return { changes };
}

async function swap(credits: Credits, run: Run, strategy: Strategy): Promise<Checkpoint> {
  const lamports = BigInt(run.claimed_sol);
  if (lamports < DUST) return {};
  if (run.is_dry)
    return { changes: { usdc: String((await swapperOf(credits).quote(lamports, strategy.slippage_bps)).usdc) } };
  await carryOut(
    credits,
    run,
    () => planSwap(credits, strategy, lamports),
    ({ bounds }) => bounds !== null,
  );
  return {};
}

async function distribute(credits: Credits, run: Run, strategy: Strategy): Promise<Checkpoint> {
  const total = BigInt(run.usdc);
  if (total <= 0n) return { changes: { phase: "COMPLETE", note: "Too little came in to allocate." } };
  const allocations = await allocate(credits, strategy, total);
  return {
    changes: { allocated: run.usdc, holders: allocations.length },
    alongside: (trx) => storeAllocations(trx, run, allocations),
  };
}

async function provision(credits: Credits, run: Run): Promise<Checkpoint> {
  if (run.is_dry) return { changes: { note: "A dry run: nothing was sent, and nobody earned anything." } };
  await fund(credits, run);
  await syncLimits(credits, run);
  const { rows } = await sql<{ keys_provisioned: number; keys_updated: number }>`
    select count(*) filter (where k.id is null) as keys_provisioned, count(k.id) as keys_updated
    from credit_allocations l
    join credit_accounts a on (a.wallet, a.strategy_id) = (l.wallet, ${run.strategy_id}) and funded > earned - amount
    left join credit_keys k on (k.wallet, k.strategy_id) = (a.wallet, a.strategy_id) and state = 'active'
    where run_id = ${run.id}`.execute(credits.store);
  return { changes: rows[0] };
}
