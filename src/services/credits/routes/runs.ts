import { type Selectable, sql } from "kysely";
import { z } from "zod";
import { formatAmount } from "../../../math/decimal.js";
import { type Auth, type Route, route } from "../../rest/route.js";
import type { Tables } from "../../store/tables.js";
import type { Credits, Run } from "../context.js";
import { getRun, resumeRun, startRun } from "../runs.js";
import { type EventView, type RunView, allocationShape, eventShape, runShape } from "../shapes.js";
import { byId, eitherCase, id, iso, pageOf, pageShape, paging, usd } from "./common.js";

const MAX_EVENTS = 200;

export function runRoutes(credits: Credits, auth: Auth, wake: () => void): Route[] {
  const { store } = credits;
  const lastIn = (phase: string): ReturnType<typeof sql<string | null>> =>
    sql`(select signature from credit_steps where run_id = r.id and phase = ${phase} and status = 'landed' order by number desc limit 1)`;
  const all = store
    .selectFrom("credit_runs as r")
    .innerJoin("credit_strategies as s", "s.id", "r.strategy_id")
    .selectAll("r")
    .select(["s.name", lastIn("CLAIMING").as("claim_tx"), lastIn("SWAPPING").as("swap_tx")]);
  const events = store.selectFrom("credit_audit").selectAll();
  const shown = async (run: Run): Promise<RunView> =>
    viewOf(await all.where("r.id", "=", run.id).executeTakeFirstOrThrow());
  const common = { tag: "Runs", auth };
  const starting = {
    ...common,
    method: "POST" as const,
    statuses: [202],
    result: runShape,
    errors: { 409: "The kill switch is on, or the run is in another state." },
  };
  return [
    route({
      ...common,
      method: "GET",
      path: "/api/runs",
      summary: "The runs, newest first",
      query: eitherCase(paging.extend({ strategyId: id.optional(), status: runShape.shape.status.optional() })),
      result: pageShape(runShape),
      handle({ query: { strategyId: strategy_id, status, ...page } }) {
        const some = all.where((eb) => eb.and({ strategy_id, status }));
        return pageOf(some.orderBy("started_at", "desc").orderBy("r.id"), page, viewOf);
      },
    }),
    route({
      ...starting,
      path: "/api/runs",
      summary: "Start a run",
      body: eitherCase(z.strictObject({ strategyId: id, dryRun: z.boolean().optional() })),
      handle: ({ body }) => startRun(credits, body.strategyId, body.dryRun).finally(wake).then(shown),
    }),
    route({
      ...common,
      method: "GET",
      path: "/api/runs/:id",
      summary: "A run and the log of its phases. Its top-ups of keys are in /api/audit",
      params: byId,
      result: runShape.extend({ log: z.array(eventShape) }),
      async handle({ params }) {
        const run = await getRun(store, params.id).then(shown);
        const own = events.where("run_id", "=", run.id).where("action", "<>", "KEY_UPDATED");
        return { ...run, log: (await own.orderBy("id", "desc").limit(MAX_EVENTS).execute()).toReversed().map(eventOf) };
      },
    }),
    route({
      ...starting,
      path: "/api/runs/:id/resume",
      summary: "Take a failed run on from its checkpoint",
      params: byId,
      handle: ({ params }) => resumeRun(credits, params.id).finally(wake).then(shown),
    }),
    route({
      ...common,
      method: "GET",
      path: "/api/runs/:id/allocations",
      summary: "Who got what, largest first",
      params: byId,
      query: paging,
      result: pageShape(allocationShape),
      async handle({ params, query }) {
        const rows = store
          .selectFrom("credit_allocations")
          .selectAll()
          .where("run_id", "=", (await getRun(store, params.id)).id);
        return pageOf(rows.orderBy("amount", "desc").orderBy("wallet"), query, ({ wallet, weight, amount }) => ({
          wallet,
          weight,
          allocatedUsd: usd(amount),
        }));
      },
    }),
    route({
      ...common,
      method: "GET",
      path: "/api/audit",
      summary: "The audit log, newest first",
      query: eitherCase(paging.extend({ runId: id.optional() })),
      result: pageShape(eventShape),
      handle: ({ query }) =>
        pageOf(events.where((eb) => eb.and({ run_id: query.runId })).orderBy("id", "desc"), query, eventOf),
    }),
  ];
}

function viewOf(row: Run & { name: string; claim_tx: string | null; swap_tx: string | null }): RunView {
  return {
    id: row.id,
    strategyId: row.strategy_id,
    strategyName: row.name,
    phase: row.phase,
    status: row.status,
    dryRun: row.is_dry,
    scheduled: row.is_scheduled,
    claimedSol: formatAmount(BigInt(row.claimed_sol), 9),
    swappedUsdc: usd(row.usdc),
    allocatedUsd: usd(row.allocated),
    holders: row.holders,
    keysProvisioned: row.keys_provisioned,
    keysUpdated: row.keys_updated,
    claimTx: row.claim_tx,
    swapTx: row.swap_tx,
    note: row.note,
    errorMessage: row.error,
    startedAt: row.started_at.toISOString(),
    completedAt: iso(row.completed_at),
  };
}

function eventOf({ run_id, signature, created_at, ...rest }: Selectable<Tables["credit_audit"]>): EventView {
  return { ...rest, runId: run_id, txSignature: signature, createdAt: created_at.toISOString() };
}
