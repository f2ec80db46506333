import { type FastifyInstance, fastify } from "fastify";
import { GantryError } from "../errors.js";
import { type Logger, describe } from "./log.js";
import { ApiError } from "./rest/errors.js";
import { takeRate } from "./store/rateLimit.js";
import type { Store } from "./store/store.js";

const REQUESTS_A_MINUTE = 600;

/**
 * A server whose errors are `{ error: { code, message } }`, with a limit for each address that all replicas share.
 * Routes in `unlimited` are not counted.
 */
export function createServer(name: string, store: Store, log: Logger, unlimited: string[] = []): FastifyInstance {
  const app = fastify({ forceCloseConnections: true, requestTimeout: 10_000 });
  app.addHook("onRequest", async (request, reply) => {
    reply.header("x-content-type-options", "nosniff");
    if (["/health", ...unlimited].includes(request.routeOptions.url ?? "")) return;
    const waitMs = await takeRate(store, `${name}:${request.ip}`, REQUESTS_A_MINUTE, 60_000);
    if (waitMs === 0) return;
    const error = { code: "RateLimited", message: `The limit is ${REQUESTS_A_MINUTE} requests a minute.` };
    return reply
      .code(429)
      .header("retry-after", Math.ceil(waitMs / 1000))
      .send({ error });
  });
  app.setNotFoundHandler((_, reply) =>
    reply.code(404).send({ error: { code: "NotFound", message: "There is no such route." } }),
  );
  app.setErrorHandler((error: Error & { statusCode?: number }, _, reply) => {
    const status = error instanceof ApiError ? error.status : (error.statusCode ?? 500);
    if (status < 500) return reply.code(status).send({ error: { code: "BadRequest", message: error.message } });
    log.error({ error: describe(error) }, "A request failed");
    return reply.code(500).send({ error: { code: "Internal", message: "The request failed. Try again." } });
  });
  return app;
}

/** Returns the server's URL. */
export async function listen(app: FastifyInstance, host: string, port: number): Promise<string> {
  try {
    return await app.listen({ host, port });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE") throw new GantryError("PortInUse", `Port ${port} is in use. Pass another --port.`);
    throw new GantryError("ListenFailed", `Nothing can listen on ${host}:${port} (${code}). Check --host and --port.`);
  }
}
