// A stand-in for OpenRouter: the routes of its OpenAPI file for keys, credits and OAuth. It runs no model.
import { createHash, randomBytes, randomUUID } from "node:crypto";
import { type FastifyInstance, type FastifyRequest, fastify } from "fastify";
import { z } from "zod";

const CENT = 10_000;

/** Money is in millionths of a dollar. */
export interface StandInKey {
  hash: string;
  name: string;
  disabled: boolean;
  limit: number | null;
  limit_reset: string | null;
  usage: number;
  created_at: string;
  expires_at: string | null;
  /** Of a user's own account. */
  isForeign: boolean;
}

export interface OpenRouterStandIn {
  baseUrl: string;
  managementKey: string;
  account: { bought: number; used: number; pageSize: number };
  keys: Map<string, StandInKey>;
  /** Returns the status of a request to a model that costs so much. */
  spend(secret: string, micros: number): number;
  stop(): Promise<void>;
}

const fields = {
  name: z.string().min(1),
  limit: z
    .number()
    .transform((dollars) => Math.round(dollars * 1e6))
    .nullable(),
  limit_reset: z.enum(["daily", "weekly", "monthly"]).nullable(),
  include_byok_in_limit: z.boolean(),
};
const creation = z
  .strictObject({ ...fields, expires_at: z.iso.datetime().nullable() })
  .partial()
  .required({ name: true });
const change = z.strictObject({ ...fields, disabled: z.boolean() }).partial();

export async function startOpenRouter(): Promise<OpenRouterStandIn> {
  const [managementKey, account] = [newSecret(), { bought: 0, used: 0, pageSize: 100 }];
  const [keys, challenges] = [new Map<string, StandInKey>(), new Map<string, string>()];
  const add = (given: z.output<typeof creation>, isForeign = false): { key: string; data: object } => {
    const key = newSecret();
    const defaults = { disabled: false, limit: null, limit_reset: null, usage: 0, expires_at: null };
    const stored = { ...defaults, ...given, hash: hashOf(key), created_at: new Date().toISOString(), isForeign };
    keys.set(stored.hash, stored);
    return { key, data: shown(stored) };
  };
  const spend = (secret: string, micros: number): number => {
    const key = keys.get(hashOf(secret));
    if (!key || key.disabled || (key.expires_at && Date.parse(key.expires_at) <= Date.now())) return 401;
    if (key.usage + micros > (key.limit ?? Infinity) || (!key.isForeign && account.used + micros > account.bought))
      return 402;
    key.usage += micros;
    if (!key.isForeign) account.used += micros;
    return 200;
  };
  const managed = (request: FastifyRequest): StandInKey[] =>
    bearerOf(request) === managementKey
      ? [...keys.values()].filter(({ isForeign }) => !isForeign)
      : fail(401, "Missing Authentication header");
  const named = (request: FastifyRequest): StandInKey =>
    managed(request).find(({ hash }) => hash === (request.params as { hash: string }).hash) ??
    fail(404, "Resource not found");

  const routes = async (api: FastifyInstance): Promise<void> => {
    api.get(
      "/credits",
      (request) =>
        managed(request) && { data: { total_credits: account.bought / 1e6, total_usage: account.used / 1e6 } },
    );
    api.get<{ Querystring: { offset?: string; include_disabled?: string } }>("/keys", (request) => {
      const all = managed(request).filter(({ disabled }) => !disabled || request.query.include_disabled === "true");
      return {
        data: all
          .slice(Number(request.query.offset ?? 0))
          .slice(0, account.pageSize)
          .map(shown),
      };
    });
    api.post("/keys", (request, reply) => managed(request) && reply.code(201).send(add(creation.parse(request.body))));
    api.get("/keys/:hash", (request) => ({ data: shown(named(request)) }));
    api.patch("/keys/:hash", (request) => ({ data: shown(Object.assign(named(request), change.parse(request.body))) }));
    api.delete("/keys/:hash", (request) => ({ deleted: keys.delete(named(request).hash) }));
    api.get("/key", (request) => ({
      data: shownToItself(keys.get(hashOf(bearerOf(request))) ?? fail(401, "User not found")),
    }));
    api.post<{ Body: { code: string; code_verifier?: string } }>(
      "/auth/keys",
      ({ body: { code, code_verifier = "" } }) => {
        const challenge = challenges.get(code);
        challenges.delete(code);
        if (challenge !== createHash("sha256").update(code_verifier).digest("base64url"))
          fail(403, "Invalid code or code_verifier");
        return { key: add({ name: "OAuth" }, true).key, user_id: "user_stand_in" };
      },
    );
    api.post("/chat/completions", (request) => {
      const status = spend(bearerOf(request), CENT);
      if (status !== 200) fail(status, status === 402 ? "Insufficient credits" : "User not found");
      const message = { role: "assistant", content: "This is a stand-in for OpenRouter. That cost one cent." };
      return {
        id: randomUUID(),
        object: "chat.completion",
        model: "stand-in",
        choices: [{ index: 0, finish_reason: "stop", message }],
      };
    });
  };
  const app = fastify({ forceCloseConnections: true });
  app.setErrorHandler(({ statusCode: code = 400, message }: Error & { statusCode?: number }, _, reply) =>
    reply.code(code).send({ error: { code, message } }),
  );
  await app.register(routes, { prefix: "/api/v1" });
  // The real page asks the user first.
  app.get<{ Querystring: { callback_url: string; code_challenge: string } }>("/auth", ({ query }, reply) => {
    const [code, back] = [randomUUID(), new URL(query.callback_url)];
    challenges.set(code, query.code_challenge);
    back.searchParams.set("code", code);
    return reply.redirect(String(back));
  });
  const baseUrl = `${await app.listen({ host: "127.0.0.1", port: 0 })}/api/v1`;
  return { baseUrl, managementKey, account, keys, spend, stop: () => app.close() };
}

function newSecret(): string {
  return `sk-or-v1-${randomBytes(32).toString("hex")}`;
}

function hashOf(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

function bearerOf({ headers }: FastifyRequest): string {
  return headers.authorization?.replace(/^Bearer /, "") ?? "";
}

function fail(statusCode: number, message: string): never {
  throw Object.assign(new Error(message), { statusCode });
}

/** All of its life is one day. */
function shown(stored: StandInKey): Record<string, unknown> {
  const { limit, usage, isForeign: _, ...key } = stored;
  const periods = ["", "_daily", "_weekly", "_monthly"].flatMap((period) => [
    [`usage${period}`, usage / 1e6],
    [`byok_usage${period}`, 0],
  ]);
  return {
    ...key,
    ...Object.fromEntries(periods),
    label: "sk-or-v1-...",
    limit: limit === null ? null : limit / 1e6,
    limit_remaining: limit === null ? null : Math.max(0, limit - usage) / 1e6,
    include_byok_in_limit: false,
    updated_at: null,
    creator_user_id: null,
    external_user: null,
    workspace_id: "00000000-0000-4000-8000-000000000000",
  };
}

function shownToItself(key: StandInKey): object {
  const rate_limit = { requests: -1, interval: "10s", note: "Deprecated" };
  const kind = { is_free_tier: false, is_management_key: false, is_provisioning_key: false, organization_id: null };
  const free_model_daily_requests = { limit: 1000, remaining: 1000, used: 0 };
  return { ...shown(key), ...kind, rate_limit, allowed_data_regions: ["global"], free_model_daily_requests };
}
