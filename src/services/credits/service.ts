import { BlockList, isIP } from "node:net";
import { OpenRouterError } from "../../clients/openrouter/openrouter.js";
import { listen } from "../http.js";
import { describe } from "../log.js";
import { repeat } from "../loop.js";
import { keyAuth } from "../rest/auth.js";
import { ApiError } from "../rest/errors.js";
import { serveOpenApi } from "../rest/openapi.js";
import type { Auth, Route } from "../rest/route.js";
import { createRestServer } from "../rest/server.js";
import { walletSignIn } from "../rest/signIn.js";
import { addJob, workJobs } from "../store/jobs.js";
import { type Credits, Halted } from "./context.js";
import { MAX_LIST_BYTES } from "./customList.js";
import { serveDashboard } from "./dashboard.js";
import { advance } from "./engine.js";
import { poll } from "./poll.js";
import { holderRoutes } from "./routes/holder.js";
import { keyRoutes } from "./routes/keys.js";
import { poolRoutes } from "./routes/pool.js";
import { runRoutes } from "./routes/runs.js";
import { strategyRoutes } from "./routes/strategies.js";
import { RUN_QUEUE, startDueRun } from "./runs.js";

const POLL_QUEUE = "credits:poll";

export interface ServiceOptions {
  token: string;
  host: string;
  port: number;
  isDemo?: boolean;
}

export interface Service {
  url: string;
  /** A holder's token with no signature, for the demo. */
  signIn(wallet: string): Promise<string>;
  stop(): Promise<void>;
}

/** The API, the dashboard, the schedule, the runs and the poll. */
export async function startCredits(credits: Credits, options: ServiceOptions): Promise<Service> {
  const { store, log, settings } = credits;
  let [url, wake] = ["", (): void => undefined];
  const publicUrl = (): string => `${(settings.publicUrl ?? url).replace(/\/+$/, "")}/`;
  const operator = restricted(keyAuth([options.token], "bearer token"), settings.apiIpAllowlist);
  const signIn = walletSignIn({
    store,
    secret: credits.secret,
    audience: "credits",
    message: (nonce) =>
      `Sign in to ${new URL(publicUrl()).host} to see your AI credits. This sends no transaction.\n\nNonce: ${nonce}`,
    flatErrors: false,
  });
  const routes = [
    ...strategyRoutes(credits, operator),
    ...runRoutes(credits, operator, () => wake()),
    ...keyRoutes(credits, operator),
    ...poolRoutes(credits, operator),
    ...signIn.routes,
    ...holderRoutes(credits, signIn.auth, publicUrl),
  ].map((each) => namingOpenRouter(credits, each));
  const rateLimit = { max: settings.rateLimitMax, windowMs: 60_000 };
  const app = createRestServer(
    { name: "credits", store, log, rateLimit, proxies: settings.trustedProxies, maxBodyBytes: MAX_LIST_BYTES },
    routes,
  );
  app.get("/health", async () => ({ status: "ok" }));
  serveDashboard(app, options.isDemo ?? false);
  await serveOpenApi(app, "Gantry credits", routes);
  await addJob(store, POLL_QUEUE, "usage", {});
  // A start does not wait out the interval.
  await store
    .updateTable("jobs")
    .set({ run_at: new Date() })
    .where((eb) => eb.and({ queue: POLL_QUEUE, lease: null }))
    .execute();
  url = await listen(app, options.host, options.port);

  const pollOnce = async (): Promise<number> => {
    await poll(credits).catch((error: unknown) => error instanceof Halted || Promise.reject(error));
    return settings.usagePollIntervalMin * 60_000;
  };
  const runs = workJobs<{ id: string }>(store, RUN_QUEUE, ({ payload }) => advance(credits, payload.id), {
    log,
    pollMs: 500,
    concurrency: 4,
  });
  wake = runs.wake;
  const loops = [
    runs,
    repeat("the schedule", () => startDueRun(credits), { log, pollMs: 500 }),
    workJobs(store, POLL_QUEUE, pollOnce, { log, pollMs: 1000 }),
  ];
  const stop = async (): Promise<void> => {
    credits.isStopping = true;
    await Promise.all([app.close(), ...loops.map((loop) => loop.stop())]);
  };
  return { url, stop, signIn: signIn.tokenFor };
}

/** Holders' routes are for anyone, so only the operator's are kept to the list. */
function restricted(auth: Auth, networks: string[]): Auth {
  const allowed = new BlockList();
  const familyOf = (address: string): "ipv4" | "ipv6" => (isIP(address) === 6 ? "ipv6" : "ipv4");
  for (const [address = "", bits] of networks.map((network) => network.split("/"))) {
    if (bits) allowed.addSubnet(address, Number(bits), familyOf(address));
    else allowed.addAddress(address, familyOf(address));
  }
  return {
    ...auth,
    identify(request) {
      if (networks.length === 0 || allowed.check(request.ip, familyOf(request.ip))) return auth.identify(request);
      throw new ApiError(403, "FORBIDDEN", "This address is not in API_IP_ALLOWLIST.");
    },
  };
}

function namingOpenRouter({ log }: Credits, route: Route): Route {
  const handle: Route["handle"] = async (call) => {
    try {
      return await route.handle(call);
    } catch (error) {
      if (!(error instanceof OpenRouterError)) throw error;
      log.warn({ error: describe(error) }, "OpenRouter failed");
      throw new ApiError(502, "UPSTREAM_FAILED", "OpenRouter did not do it. No credit is lost: try again.");
    }
  };
  return { ...route, handle };
}
