import { setTimeout } from "node:timers/promises";
import { sql } from "kysely";
import { z } from "zod";
import { callRpc } from "../../../clients/http.js";
import { formatAmount, parseAmount } from "../../../math/decimal.js";
import { max, sum } from "../../../math/integers.js";
import { type Auth, type Route, route } from "../../rest/route.js";
import { type Credits, audit, isPaused } from "../context.js";
import { spendableOf, totalsOf } from "../pool.js";
import { type PoolView, type StatsView, poolPointShape, poolShape, statsShape } from "../shapes.js";
import { iso, pageOf, pageShape, paging, usd } from "./common.js";
import { usageView } from "./keyViews.js";

/** Bags allows 1,000 requests an hour. */
const [HEALTH_KEPT_MS, PROBE_MS] = [30_000, 5000];

/** The pool, and the service as a whole. */
export function poolRoutes(credits: Credits, auth: Auth): Route[] {
  const { store } = credits;
  const common = { method: "GET", tag: "Pool", auth } as const;
  const history = store.selectFrom("credit_pool_history").selectAll().orderBy("id", "desc");
  let health: { until: number; checks: ReturnType<typeof checksOf> } | undefined;
  return [
    route({
      ...common,
      path: "/api/pool",
      summary: "The balance, and what is promised of it",
      result: poolShape,
      handle: () => poolView(credits),
    }),
    route({
      ...common,
      path: "/api/pool/history",
      summary: "Each change of the pool, newest first",
      query: paging,
      result: pageShape(poolPointShape),
      handle: ({ query }) =>
        pageOf(history, query, ({ at, bought, balance, promised }) => ({
          at: at.toISOString(),
          boughtUsd: usd(bought),
          balanceUsd: usd(balance),
          promisedUsd: usd(promised),
        })),
    }),
    route({
      ...common,
      tag: "Service",
      path: "/api/stats",
      summary: "Sums since the start",
      result: statsShape,
      handle: () => statsView(credits),
    }),
    route({
      ...common,
      tag: "Service",
      path: "/api/health",
      summary: "Whether the store and each outside service answer",
      statuses: [200, 503],
      withoutStore: true,
      result: z.object({
        status: z.enum(["ok", "degraded"]),
        checks: z.record(z.string(), z.enum(["ok", "down", "unused"])),
      }),
      async handle({ reply }) {
        if (!health || health.until < Date.now())
          health = { until: Date.now() + HEALTH_KEPT_MS, checks: checksOf(credits) };
        const checks = await health.checks;
        const isDown = Object.values(checks).includes("down");
        if (isDown) reply.code(503);
        return { status: isDown ? ("degraded" as const) : ("ok" as const), checks };
      },
    }),
    ...[true, false].map((paused) =>
      route({
        ...common,
        tag: "Service",
        method: "POST",
        path: paused ? "/api/pause" : "/api/unpause",
        summary: paused ? "The kill switch, for all replicas" : "Turn it off, unless EXECUTION_KILL_SWITCH is set",
        result: z.object({ paused: z.boolean() }),
        async handle() {
          await store.transaction().execute(async (trx) => {
            await trx.updateTable("credit_control").set({ paused }).execute();
            await audit(trx, paused ? "PAUSED" : "UNPAUSED", {});
          });
          return { paused: await isPaused(credits) };
        },
      }),
    ),
  ];
}

/** While OpenRouter does not answer, with the last balance that was recorded. */
async function poolView(credits: Credits): Promise<PoolView> {
  const { store, openRouter } = credits;
  const { earned, funded, used } = await totalsOf(store);
  const last = await store
    .selectFrom("credit_pool_history")
    .selectAll()
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
  const live = await within(openRouter.credits());
  const balance = live?.balance ?? BigInt(last?.balance ?? 0);
  const spendable = spendableOf(credits, balance);
  const days = (await usageView(store, {})).days.map((day) => parseAmount(day.usd, 6));
  const week = days.slice(Math.max(days.length - 7, days.findIndex(Boolean)));
  const daily = sum(week) / BigInt(week.length);
  return {
    balanceUsd: usd(balance),
    reserveUsd: usd(max(0n, balance) - spendable),
    promisedUsd: usd(funded - used),
    availableUsd: usd(max(0n, spendable - funded + used)),
    carriedUsd: usd(earned - funded),
    totalAllocatedUsd: usd(earned),
    dailyUseUsd: usd(daily),
    runwayDays: daily > 0n ? Number(max(0n, balance) / daily) : null,
    checkedAt: iso(live ? new Date() : (last?.at ?? null)),
  };
}

async function statsView(credits: Credits): Promise<StatsView> {
  const { store, signer, settings } = credits;
  type Row = Pick<StatsView, "strategies" | "runs" | "failedRuns" | "holders" | "activeKeys"> &
    Record<"sol" | "usdc" | "spent", string | null>;
  const { rows } = await sql<Row>`
    select count(*) as runs, count(*) filter (where status = 'FAILED') as "failedRuns", sum(claimed_sol) as sol, sum(usdc) as usdc,
      (select count(*) from credit_strategies where deleted_at is null) as strategies,
      (select count(*) from credit_accounts) as holders,
      (select count(*) from credit_keys where state = 'active') as "activeKeys",
      (select sum(usage) from credit_keys) as spent
    from credit_runs where not is_dry`.execute(store);
  const [{ sol, usdc, spent, ...counts }, { earned, funded }] = [rows[0] as Row, await totalsOf(store)];
  return {
    ...counts,
    totalClaimedSol: formatAmount(BigInt(sol ?? 0), 9),
    totalConvertedUsdc: usd(usdc),
    totalAllocatedUsd: usd(earned),
    totalProvisionedUsd: usd(funded),
    totalUsedUsd: usd(spent),
    signer: String(signer.publicKey),
    paused: await isPaused(credits),
    dryRun: settings.dryRun,
  };
}

async function checksOf({
  store,
  outbox,
  openRouter,
  swapper,
  heliusUrl,
}: Credits): Promise<Record<string, "ok" | "down" | "unused">> {
  const probes = Object.entries({
    database: sql`select 1`.execute(store),
    solana: outbox.gantry.connection.getSlot(),
    openRouter: openRouter.credits(),
    bags: swapper?.quote(10n ** 9n, 50),
    helius: heliusUrl && callRpc(heliusUrl, "Helius", "getHealth", []),
  });
  const verdicts = probes.map(async ([name, probe]) => [
    name,
    !probe ? "unused" : (await within<unknown>(probe)) === undefined ? "down" : "ok",
  ]);
  return Object.fromEntries(await Promise.all(verdicts));
}

/** Undefined if it fails or is late. */
function within<T>(answer: Promise<T>): Promise<T | undefined> {
  return Promise.race([answer.catch(() => undefined), setTimeout(PROBE_MS, undefined, { ref: false })]);
}
