import { setTimeout } from "node:timers/promises";
import { sql } from "kysely";
import { z } from "zod";
import { requireFlowing } from "../outbox/outbox.js";
import { type Route, route } from "../rest/route.js";
import type { Api } from "./context.js";

/** Of this replica. */
export interface Metrics {
  startedAt: Date;
  byStatusClass: Record<string, number>;
  totalMs: number;
}

const check = z.object({ ok: z.boolean(), latestBlock: z.string().optional(), error: z.string().optional() });

export function healthRoutes({ settings, store, chains, solana, keyAuth: auth }: Api, metrics: Metrics): Route[] {
  const common = { method: "GET", tag: "Service", withoutStore: true } as const;
  /** What went wrong is not told, since it can name a node. */
  const probe = async (read: () => Promise<unknown>): Promise<z.output<typeof check>> => {
    const late = setTimeout(settings.readyRpcTimeoutMs, undefined, { ref: false });
    const block = await Promise.race([read().catch(() => undefined), late]);
    if (block === undefined) return { ok: false, error: "dependency unavailable" };
    return typeof block === "number" ? { ok: true, latestBlock: String(block) } : { ok: true };
  };
  const probeStore = (): ReturnType<typeof probe> => probe(() => sql`select 1`.execute(store));

  return [
    route({
      ...common,
      path: "/health",
      summary: "Whether the process runs",
      auth: null,
      result: z.object({
        status: z.literal("ok"),
        ok: z.boolean(),
        db: z.enum(["connected", "disconnected"]),
        timestamp: z.string(),
      }),
      async handle() {
        const { ok } = await probeStore();
        return {
          status: "ok",
          ok,
          db: ok ? "connected" : "disconnected",
          timestamp: new Date().toISOString(),
        } as const;
      },
    }),
    route({
      ...common,
      path: "/ready",
      summary: "Whether the store and every chain answer, and no transaction is stuck",
      auth,
      statuses: [200, 503],
      result: z.object({
        status: z.enum(["ready", "degraded"]),
        checks: z.array(check.extend({ chainId: z.int() })),
        store: check,
        solana: check.optional(),
      }),
      async handle({ reply }) {
        const [stored, cluster, ...checks] = await Promise.all([
          probeStore(),
          solana && probe(() => solana.outbox.gantry.connection.getSlot()),
          ...chains.map(async ({ outbox }) => ({
            chainId: outbox.chainId,
            ...(await probe(() => requireFlowing(outbox).then(() => outbox.provider.getBlockNumber()))),
          })),
        ]);
        const isReady = [stored, cluster, ...checks].every((result) => result?.ok ?? true);
        reply.code(isReady ? 200 : 503);
        return { status: isReady ? ("ready" as const) : ("degraded" as const), checks, store: stored, solana: cluster };
      },
    }),
    route({
      ...common,
      path: "/metrics",
      summary: "This replica's counters",
      auth,
      result: z.object({
        startedAt: z.string(),
        uptimeSec: z.int(),
        http: z.object({
          totalRequests: z.int(),
          byStatusClass: z.record(z.string(), z.int()),
          avgDurationMs: z.number(),
        }),
        memory: z.object({ rssBytes: z.int(), peakRssBytes: z.int() }),
      }),
      handle() {
        const { startedAt, byStatusClass, totalMs } = metrics;
        const totalRequests = Object.values(byStatusClass).reduce((a, b) => a + b);
        return {
          startedAt: startedAt.toISOString(),
          uptimeSec: Math.floor((Date.now() - startedAt.getTime()) / 1000),
          http: { totalRequests, byStatusClass, avgDurationMs: totalRequests && totalMs / totalRequests },
          memory: { rssBytes: process.memoryUsage.rss(), peakRssBytes: process.resourceUsage().maxRSS * 1024 },
        };
      },
    }),
  ];
}
