// A JSON API from a list of routes: request ids, sign-in, rate limits, checking and one shape of error.
import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { type FastifyInstance, type FastifyReply, type FastifyRequest, fastify } from "fastify";
import { MAX_FILE_BYTES, decodeText } from "../../launch/decode.js";
import { parseJson } from "../../launch/json.js";
import { LaunchFileError, type Problem } from "../../launch/problems.js";
import { type Logger, describe } from "../log.js";
import { rateCounter } from "../store/rateLimit.js";
import type { Store } from "../store/store.js";
import { ApiError, notFound, refusal } from "./errors.js";
import { type Route, checked } from "./route.js";

const STORE_PATIENCE_MS = 500;
const REQUEST_ID = /^[\w.:-]{1,128}$/;

export interface RestOptions {
  /** Keeps its rate limits apart from other services'. */
  name: string;
  store: Store;
  log: Logger;
  rateLimit: { max: number; windowMs: number };
  /** How many proxies stand in front, whose `X-Forwarded-For` is believed. */
  proxies: number;
  /** The default is 64 KiB. */
  maxBodyBytes?: number;
}

export function createRestServer(options: RestOptions, routes: Route[]): FastifyInstance {
  const { name, log, rateLimit, proxies, maxBodyBytes = MAX_FILE_BYTES } = options;
  const flatPaths = new Set(routes.filter(({ flatErrors }) => flatErrors).map(({ path }) => path));
  const fail = (thrown: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply => {
    const { status, code, details, ...error } = asApiError(thrown, maxBodyBytes);
    if (status >= 500) log.error({ requestId: request.id, code, error: describe(thrown) }, "A request failed");
    const message = status >= 500 && code !== "UPSTREAM_FAILED" ? "Internal server error" : error.message;
    const isFlat = flatPaths.has(request.routeOptions.url ?? "");
    reply.code(status).header("x-request-id", request.id);
    if (status === 429 && !reply.hasHeader("retry-after")) reply.header("retry-after", 3600);
    return reply.send(isFlat ? { error: message, code, details } : { error: { code, message, details } });
  };
  const app = fastify({
    bodyLimit: maxBodyBytes,
    requestTimeout: 30_000,
    trustProxy: (_, hop) => hop < proxies,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 1024 },
    frameworkErrors: fail,
    genReqId: ({ headers: { "x-request-id": id } }) =>
      typeof id === "string" && REQUEST_ID.test(id) ? id : randomUUID(),
  });
  app.setErrorHandler(fail);
  app.setNotFoundHandler(() => Promise.reject(notFound("NOT_FOUND", "There is no such route.")));
  // No route has cookies, so there is no harm in taking JSON under any name, as `curl -d` sends it.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "buffer" }, async (_: unknown, bytes: Buffer) =>
    readBody(bytes, maxBodyBytes),
  );
  let isClosing = false;
  app.addHook("preClose", async () => void (isClosing = true));
  app.addHook("onSend", async (request, reply) => {
    reply.header("x-request-id", request.id).header("x-content-type-options", "nosniff");
    // A connection that was busy when the server began to close would otherwise stay open.
    if (isClosing) reply.header("connection", "close");
  });
  app.addHook("onResponse", async ({ id, method, routeOptions }, { statusCode, elapsedTime }) =>
    log[method === "GET" ? "debug" : "info"](
      { requestId: id, method, route: routeOptions.url, status: statusCode, ms: Math.round(elapsedTime) },
      "Answered",
    ),
  );

  const countUse = rateCounter(options.store);
  const spend = async (reply: FastifyReply, key: string, limit: NonNullable<Route["limit"]>): Promise<void> => {
    const { used, resetsInMs } = await countUse(`${name}:${key}`, limit.max, limit.windowMs);
    const seconds = Math.ceil(resetsInMs / 1000);
    const remaining = Math.max(0, limit.max - used);
    reply.headers({ "x-ratelimit-limit": limit.max, "x-ratelimit-remaining": remaining, "x-ratelimit-reset": seconds });
    if (used <= limit.max) return;
    reply.header("retry-after", seconds);
    throw new ApiError(429, "RATE_LIMITED", limit.message);
  };
  const general = {
    ...rateLimit,
    message: `The limit is ${rateLimit.max} requests in ${rateLimit.windowMs / 1000} seconds.`,
  };
  const callers = new WeakMap<FastifyRequest, string>();

  for (const { method, path, auth, limit, withoutStore, statuses, handle, ...schemas } of routes) {
    // Before the body is read. A caller who fails to sign in counts against their address.
    const onRequest = async (request: FastifyRequest, reply: FastifyReply): Promise<void> => {
      reply.header("cache-control", "no-store");
      const [identity] = await Promise.allSettled([(async () => auth?.identify(request))()]);
      const caller = identity.status === "fulfilled" ? identity.value : undefined;
      const address = request.ip.slice(0, 64);
      const counted = spend(reply, caller && auth?.ownLimit ? caller : address, general);
      if (!withoutStore) await counted;
      else
        await Promise.race([
          counted.catch((error: unknown) => error instanceof ApiError && Promise.reject(error)),
          setTimeout(STORE_PATIENCE_MS),
        ]);
      if (identity.status === "rejected") throw identity.reason;
      if (limit) await spend(reply, `${path}:${address}`, limit);
      callers.set(request, caller ?? "");
    };
    const handler = async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> => {
      const [params, query, body] = (["params", "query", "body"] as const).map(
        (part) => schemas[part] && checked(schemas[part], request[part]),
      );
      reply.code(statuses?.[0] ?? 200);
      return handle({ body, params, query, caller: callers.get(request) ?? "", request, reply });
    };
    app.route({ method, url: path, onRequest, handler });
  }
  return app;
}

/** Read as a launch file is: in any Unicode encoding, and with no field twice, digit lost or deep nesting. */
function readBody(bytes: Buffer, limit: number): unknown {
  const problems: Problem[] = [];
  try {
    const text = decodeText(bytes, limit);
    const value = text.trim() === "" ? undefined : parseJson(text, problems);
    if (problems.length === 0) return value;
  } catch (error) {
    if (!(error instanceof LaunchFileError)) throw error;
    problems.push(...error.problems);
  }
  throw refusal(400, "INVALID_REQUEST", problems);
}

function asApiError(error: unknown, maxBodyBytes: number): Omit<ApiError, "name"> {
  if (error instanceof ApiError) return { ...error, message: error.message };
  const {
    statusCode: status = 500,
    code = "",
    message,
  } = error as { statusCode?: number; code?: string; message: string };
  if (status === 413)
    return {
      status,
      code: "PAYLOAD_TOO_LARGE",
      message: `A body can be ${maxBodyBytes} bytes at most.`,
      details: undefined,
    };
  // Another service's error can have a status too, which says nothing about this request.
  const isOwn = status < 500 && /^FST_|^ECONNRESET$/.test(code);
  return { status: isOwn ? 400 : 500, code: isOwn ? "INVALID_REQUEST" : "INTERNAL_ERROR", message, details: undefined };
}
