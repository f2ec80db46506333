import { createHash, randomUUID } from "node:crypto";
import type { FastifyReply } from "fastify";
import { sql } from "kysely";
import { ApiError } from "../rest/errors.js";
import { type Store, fromNow } from "../store/store.js";

/** How long after a replica's death its requests count as in flight. */
const LEASE_MS = 3000;

export interface Attempt {
  store: Store;
  /** Undefined runs the action every time. */
  key: string | undefined;
  /** Keys of different scopes have nothing to do with each other. */
  scope: string;
  request: unknown;
  ttlMs: number;
  reply: FastifyReply;
}

/** Stores the answer. Call it in the transaction that makes the effect certain: it throws if another has taken the key. */
export type Keep<T> = (trx: Store, answer: T) => Promise<T>;

/**
 * Runs `action` at most once for a key, and gives its answer to each repeat. The answer is stored with the effect, so a
 * crash leaves both or neither, and no key is ever in doubt.
 */
export async function once<T>(attempt: Attempt, action: (keep: Keep<T>) => Promise<T>): Promise<T> {
  const { store, scope, request, ttlMs, reply } = attempt;
  if (attempt.key === undefined) return action(async (_, answer) => answer);
  const [key, request_hash, lease] = [hashOf([scope, attempt.key]), hashOf(request), randomUUID()];
  const inFlight = (): ApiError => {
    reply.header("retry-after", 1);
    return new ApiError(
      409,
      "IDEMPOTENCY_KEY_IN_FLIGHT",
      "A request with this key is under way. Try again in a moment.",
    );
  };

  const fresh = { request_hash, lease, answer: null, expires_at: fromNow(LEASE_MS) };
  const taken = await store
    .insertInto("idempotency")
    .values({ key, ...fresh })
    .onConflict((conflict) =>
      conflict.column("key").doUpdateSet(fresh).where("idempotency.expires_at", "<", fromNow(0)),
    )
    .returning("key")
    .executeTakeFirst();
  if (!taken) {
    const earlier = await store.selectFrom("idempotency").selectAll().where("key", "=", key).executeTakeFirst();
    if (earlier && earlier.request_hash !== request_hash)
      throw new ApiError(
        409,
        "IDEMPOTENCY_KEY_REUSE_MISMATCH",
        "This key was used with another request. Use a new key.",
      );
    if (!earlier?.answer) throw inFlight();
    reply.header("x-idempotency-replayed", "true");
    return JSON.parse(earlier.answer);
  }

  const own = sql<boolean>`key = ${key} and lease = ${lease} and answer is null`;
  const renewal = store
    .updateTable("idempotency")
    .set({ expires_at: fromNow(LEASE_MS) })
    .where(own);
  const heartbeat = setInterval(() => renewal.execute().catch(() => undefined), LEASE_MS / 3);
  try {
    return await action(async (trx, answer) => {
      const changes = { answer: JSON.stringify(answer), expires_at: fromNow(ttlMs) };
      if (await trx.updateTable("idempotency").set(changes).where(own).returning("key").executeTakeFirst())
        return answer;
      throw inFlight();
    });
  } catch (error) {
    // If this fails too, the lease runs out.
    await store
      .deleteFrom("idempotency")
      .where(own)
      .execute()
      .catch(() => undefined);
    throw error;
  } finally {
    clearInterval(heartbeat);
  }
}

/** The order of an object's fields makes no difference. */
function hashOf(value: unknown): string {
  const sorted = (_: string, part: unknown): unknown =>
    typeof part === "object" && part !== null && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).toSorted(([a], [b]) => (a < b ? -1 : 1)))
      : part;
  return createHash("sha256").update(JSON.stringify(value, sorted)).digest("hex");
}
