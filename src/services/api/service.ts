import cors from "@fastify/cors";
import { z } from "zod";
import { pin } from "../../clients/ipfs/ipfs.js";
import { listen } from "../http.js";
import { type Loop, repeat } from "../loop.js";
import { tendSolanaOutbox } from "../outbox/solana.js";
import { tendOutbox } from "../outbox/tend.js";
import { keyAuth } from "../rest/auth.js";
import { notFound } from "../rest/errors.js";
import { serveOpenApi } from "../rest/openapi.js";
import { route } from "../rest/route.js";
import { createRestServer } from "../rest/server.js";
import { workJobs } from "../store/jobs.js";
import { type Store, fromNow } from "../store/store.js";
import { PIN_QUEUE, queueOf, runLaunch } from "./agents/launch.js";
import { agentRoutes } from "./agents/routes.js";
import { bundleRoutes } from "./bundles/routes.js";
import type { Api } from "./context.js";
import { depositRoutes, voidLateDeposits } from "./deposits.js";
import { dopplerRoutes } from "./doppler/routes.js";
import { type Metrics, healthRoutes } from "./health.js";

const DAY_MS = 86_400_000;

export interface ApiOptions extends Omit<Api, "keyAuth"> {
  apiKeys: string[];
  host: string;
}

/** Starts a replica. It can be killed at any moment, and any number can share a PostgreSQL store. */
export async function startApi({
  apiKeys,
  host,
  ...options
}: ApiOptions): Promise<{ url: string; stop(): Promise<void> }> {
  const api: Api = { ...options, keyAuth: keyAuth(apiKeys, "x-api-key") };
  const { settings, store, log, chains, solana } = api;
  const onDevnet = [...chains, solana].every((chain) => chain?.onDevnet ?? true);
  const metrics: Metrics = {
    startedAt: new Date(),
    byStatusClass: { "2xx": 0, "3xx": 0, "4xx": 0, "5xx": 0 },
    totalMs: 0,
  };
  const metadata = route({
    method: "GET",
    path: "/ipfs/:cid",
    tag: "Agents",
    summary: "The metadata of an agent's token",
    auth: null,
    params: z.object({ cid: z.string() }),
    result: z.unknown(),
    handle: async ({ params: { cid }, reply }) => reply.type("application/json").send(await readMetadata(store, cid)),
  });
  const routes = [
    ...dopplerRoutes(api),
    ...(solana ? [...agentRoutes(api, solana), metadata] : []),
    ...bundleRoutes(api),
    ...depositRoutes(api),
    ...healthRoutes(api, metrics),
  ];
  const rateLimit = { max: settings.rateLimitMax ?? (onDevnet ? 1000 : 100), windowMs: settings.rateLimitWindowMs };
  const app = createRestServer({ name: "api", store, log, rateLimit, proxies: settings.trustedProxies }, routes);
  app.addHook("onResponse", async (_, { statusCode, elapsedTime }) => {
    const name = `${Math.floor(statusCode / 100)}xx`;
    metrics.byStatusClass[name] = (metrics.byStatusClass[name] ?? 0) + 1;
    metrics.totalMs += elapsedTime;
  });
  if (settings.corsOrigins.length > 0)
    await app.register(cors, { origin: settings.corsOrigins.includes("*") ? "*" : settings.corsOrigins });
  await serveOpenApi(app, "Gantry launch API", routes);
  const url = await listen(app, host, settings.port);

  const pace = { log, pollMs: onDevnet ? 200 : 1000 };
  const loops: Loop[] = [
    ...chains.map(({ outbox }) => repeat(`the outbox of chain ${outbox.chainId}`, () => tendOutbox(outbox), pace)),
    repeat("the sweeper", () => sweep(store), { log, pollMs: 60_000 }),
  ];
  if (solana) {
    loops.push(
      repeat("Solana's outbox", () => tendSolanaOutbox(solana.outbox), pace),
      workJobs(store, queueOf(solana.outbox), (job) => runLaunch(api, job), { ...pace, concurrency: 4 }),
    );
  }
  if (solana && settings.managerWallet)
    loops.push(repeat("the late deposits", () => voidLateDeposits(solana), { log, pollMs: 5 * pace.pollMs }));
  const { ipfsApiUrl } = settings;
  if (ipfsApiUrl)
    loops.push(workJobs(store, PIN_QUEUE, async ({ key }) => pin(ipfsApiUrl, await readMetadata(store, key)), pace));
  const stop = async (): Promise<void> => {
    // Requests under way are answered first.
    await app.close();
    await Promise.all(loops.map((loop) => loop.stop()));
  };
  return { url, stop };
}

async function readMetadata(store: Store, cid: string): Promise<Buffer> {
  const row =
    /^\w+$/.test(cid) &&
    (await store.selectFrom("api_metadata").select("body").where("cid", "=", cid).executeTakeFirst());
  return row ? Buffer.from(row.body) : Promise.reject(notFound("NOT_FOUND", "No metadata here has that CID."));
}

/** An intent outlives its expiry by a day, so that a late repeat still gets its result. */
async function sweep(store: Store): Promise<void> {
  await store.deleteFrom("idempotency").where("expires_at", "<", fromNow(-60_000)).execute();
  await store.deleteFrom("api_intents").where("expires_at", "<", fromNow(-DAY_MS)).execute();
  await store
    .deleteFrom("api_agent_launches")
    .where("status", "=", "rate_limited")
    .where("created_at", "<", fromNow(-DAY_MS))
    .execute();
}
