// Starting runs: by hand, again after a failure, and on schedule.
import { sql } from "kysely";
import { ApiError, notFound } from "../rest/errors.js";
import { addJob } from "../store/jobs.js";
import { type Store, fromNow } from "../store/store.js";
import { type Credits, type Run, type Strategy, audit, isPaused, requireLive, requireRunning } from "./context.js";
import { nextTime } from "./cron.js";
import { getStrategy, newId } from "./strategies.js";

export const RUN_QUEUE = "credits:runs";

export async function getRun(store: Store, id: string): Promise<Run> {
  const run = await store.selectFrom("credit_runs").selectAll().where("id", "=", id).executeTakeFirst();
  if (!run) throw notFound("RUN_NOT_FOUND", "There is no such run.");
  return run;
}

/** A disabled strategy can be run by hand too. */
export async function startRun(credits: Credits, strategyId: string, isDry = false): Promise<Run> {
  await requireRunning(credits);
  return credits.store.transaction().execute(async (trx) => {
    const strategy = await getStrategy(trx, strategyId, { lock: true });
    return begin(credits, trx, strategy, { is_dry: isDry || credits.settings.dryRun, is_scheduled: false });
  });
}

export async function resumeRun(credits: Credits, id: string): Promise<Run> {
  const { is_dry, strategy_id } = await getRun(credits.store, id);
  await (is_dry ? requireRunning : requireLive)(credits);
  return credits.store.transaction().execute(async (trx) => {
    await getStrategy(trx, strategy_id, { lock: true });
    return resume(trx, id);
  });
}

/** Starts the next run that is due, and returns whether there was one. Times that were missed make one run together. */
export async function startDueRun(credits: Credits): Promise<boolean> {
  if (await isPaused(credits)) return false;
  return credits.store.transaction().execute(async (trx) => {
    const due = await trx
      .selectFrom("credit_strategies")
      .selectAll()
      .select(fromNow(0).as("now"))
      .where("enabled", "=", true)
      .where("deleted_at", "is", null)
      .where("next_run_at", "<=", fromNow(0))
      .limit(1)
      .forNoKeyUpdate()
      .skipLocked()
      .executeTakeFirst();
    if (!due) return false;
    const next = nextTime(due.cron, due.now);
    await trx
      .updateTable("credit_strategies")
      .set({ next_run_at: next, enabled: next !== undefined })
      .where("id", "=", due.id)
      .execute();
    const is_dry = credits.settings.dryRun;
    const open = await unfinished(trx, due, is_dry);
    try {
      await (open?.status === "FAILED"
        ? resume(trx, open.id)
        : begin(credits, trx, due, { is_dry, is_scheduled: true }));
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      await audit(trx, "RUN_SKIPPED", { strategyId: due.id, why: error.message });
    }
    return true;
  });
}

/** A dry run that has failed is over, since it holds nothing. */
function unfinished(trx: Store, { id }: Strategy, is_dry: boolean): Promise<Run | undefined> {
  const runs = trx
    .selectFrom("credit_runs")
    .selectAll()
    .where((eb) => eb.and({ strategy_id: id, is_dry }));
  return runs.where("status", "in", is_dry ? ["RUNNING"] : ["RUNNING", "FAILED"]).executeTakeFirst();
}

async function begin(
  { settings }: Credits,
  trx: Store,
  strategy: Strategy,
  kind: Pick<Run, "is_dry" | "is_scheduled">,
): Promise<Run> {
  const open = await unfinished(trx, strategy, kind.is_dry);
  if (open) {
    const state = open.status === "FAILED" ? "has failed. Resume it" : "is under way";
    throw new ApiError(409, "RUN_UNFINISHED", `Run ${open.id} ${state}.`, { runId: open.id });
  }
  const today = await trx
    .selectFrom("credit_runs")
    .select(({ fn }) => fn.countAll<number>().as("runs"))
    .where((eb) => eb.and({ strategy_id: strategy.id, is_dry: false }))
    .where("started_at", ">=", sql<Date>`date_trunc('day', now(), 'UTC')`)
    .executeTakeFirstOrThrow();
  if (!kind.is_dry && today.runs >= settings.maxDailyRuns)
    throw new ApiError(
      429,
      "DAILY_CAP",
      `The strategy has had its ${settings.maxDailyRuns} runs of this UTC day (MAX_DAILY_RUNS).`,
    );
  const values = { id: newId(), strategy_id: strategy.id, phase: "PENDING", status: "RUNNING", ...kind } as const;
  return enqueue(
    trx,
    await trx.insertInto("credit_runs").values(values).returningAll().executeTakeFirstOrThrow(),
    "RUN_STARTED",
  );
}

async function resume(trx: Store, id: string): Promise<Run> {
  const update = trx.updateTable("credit_runs").set({ status: "RUNNING", error: null });
  const run = await update
    .where((eb) => eb.and({ id, status: "FAILED" }))
    .returningAll()
    .executeTakeFirst();
  if (!run) throw new ApiError(409, "RUN_NOT_FAILED", "Only a run that has failed can be resumed.");
  return enqueue(trx, run, "RUN_RESUMED");
}

/** Each attempt is a job of its own, since the last one's may not have been deleted yet. */
async function enqueue(trx: Store, run: Run, action: string): Promise<Run> {
  await addJob(trx, RUN_QUEUE, newId(), { id: run.id });
  await audit(trx, action, { strategyId: run.strategy_id, dryRun: run.is_dry, scheduled: run.is_scheduled }, { run });
  return run;
}
