// A holder's key. It is made when the holder asks for it and goes straight into the answer, so it is never stored.
// Its limit is always set outright, to what was funded less what earlier keys spent, so setting it twice adds nothing.
import { type Selectable, sql } from "kysely";
import type { RemoteKey } from "../../clients/openrouter/openrouter.js";
import { formatAmount } from "../../math/decimal.js";
import { ApiError, notFound } from "../rest/errors.js";
import { type Store, fromNow, withLock } from "../store/store.js";
import type { Tables } from "../store/tables.js";
import { type Credits, type Run, audit, requireLive } from "./context.js";
import { newId } from "./strategies.js";

export const DAY_MS = 86_400_000;
/** A replaced key is kept, disabled, for this long, so that requests which were under way are still counted. */
const GRACE_MS = 3_600_000;
const KEYS_A_DAY = 30;
const NAME = /^gantry-credits-\w+-([0-9a-f]{32})$/;

export type Key = Selectable<Tables["credit_keys"]>;
export type Holder = Pick<Key, "strategy_id" | "wallet">;

/** For the key `k` of the account `a`. */
const DUE_LIMIT = sql<string>`greatest(0, a.funded - (a.used - k.usage))`;

/** The id of the row for which a key at OpenRouter was made. */
export function idOf({ name }: RemoteKey): string | undefined {
  return NAME.exec(name)?.[1];
}

export async function issueKey(
  credits: Credits,
  { strategy_id, wallet }: Holder,
): Promise<{ key: string; hash: string; limit: bigint }> {
  const { store, openRouter, settings } = credits;
  await requireLive(credits);
  const [id, holder] = [newId(), { strategy_id, wallet }];
  for (const key of await keysIn(store, holder, ["disabling", "disabled"])) await disable(credits, key);
  const limit = await store.transaction().execute(async (trx) => {
    const left = await creditForNewKey(trx, holder);
    if ((await keysIn(trx, holder, ["active", "disabling"])).length > 0)
      throw new ApiError(409, "KEY_ALREADY_SHOWN", "The key has been shown. If it is lost, replace it.");
    // One that is still being made will never be shown: its request finds it given up, and the next poll deletes it.
    await trx
      .updateTable("credit_keys")
      .set({ state: "deleted" })
      .where((eb) => eb.and({ ...holder, state: "creating" }))
      .execute();
    await trx
      .insertInto("credit_keys")
      .values({ id, ...holder, state: "creating" })
      .execute();
    return left;
  });
  const expiresAt = settings.keyExpiryDays > 0 ? new Date(Date.now() + settings.keyExpiryDays * DAY_MS) : null;
  const { hash, secret } = await openRouter.createKey(`gantry-credits-${wallet.slice(0, 8)}-${id}`, limit, expiresAt);
  await store.transaction().execute(async (trx) => {
    const made = await trx
      .updateTable("credit_keys")
      .set({ state: "active", hash, spend_limit: String(limit), synced_at: fromNow(0) })
      .where((eb) => eb.and({ id, state: "creating" }))
      .returning("id")
      .executeTakeFirst();
    if (!made) throw new ApiError(409, "KEY_REPLACED", "Another request came in between. Try again.");
    await audit(trx, "KEY_CREATED", { strategyId: strategy_id, wallet, hash, limitUsd: formatAmount(limit, 6) });
  });
  return { key: secret, hash, limit };
}

/** Locks the account, and throws if no key could be made for it. */
async function creditForNewKey(trx: Store, holder: Holder): Promise<bigint> {
  const account = await trx
    .selectFrom("credit_accounts")
    .selectAll()
    .where((eb) => eb.and(holder))
    .forNoKeyUpdate()
    .executeTakeFirst();
  if (!account) throw notFound("KEY_NOT_FOUND", "This wallet has no credit.");
  if (account.revoked) throw new ApiError(403, "KEY_REVOKED", "The operator has revoked this wallet's key.");
  const left = BigInt(account.funded) - BigInt(account.used);
  if (left <= 0n) throw new ApiError(409, "NO_CREDIT", "There is nothing to spend now, so no new key can be made yet.");
  const own = trx
    .selectFrom("credit_keys")
    .select("id")
    .where((eb) => eb.and(holder));
  if ((await own.where("created_at", ">", fromNow(-DAY_MS)).execute()).length >= KEYS_A_DAY)
    throw new ApiError(429, "TOO_MANY_KEYS", `A wallet can ask for ${KEYS_A_DAY} keys in 24 hours.`);
  return left;
}

/** Each replacement can spend again what the last key's unfinished requests will be charged, so they are kept apart. */
export async function requireReplaceable(store: Store, holder: Holder): Promise<void> {
  await creditForNewKey(store, holder);
  const keys = await keysIn(store, holder, ["active", "disabled"]);
  if (keys.some(({ state }) => state === "active") && keys.some(({ delete_at }) => Number(delete_at) > Date.now()))
    throw new ApiError(429, "TOO_MANY_KEYS", "A key can be replaced once an hour. The operator can do it sooner.");
}

/** Ends the key. What it had left goes to the next one, which the holder collects as they did the first. */
export async function rotateKey(credits: Credits, holder: Holder, cause: "holder" | "operator" | "age"): Promise<void> {
  await credits.store.transaction().execute(async (trx) => {
    if (cause === "operator") await setRevoked(trx, holder, false);
    const ended = await endKeys(trx, holder, GRACE_MS);
    if (ended > 0 || cause === "operator")
      await audit(trx, "KEY_ROTATED", { strategyId: holder.strategy_id, wallet: holder.wallet, cause });
  });
  for (const key of await keysIn(credits.store, holder, ["disabling"])) await disable(credits, key);
}

/** Deletes the key and allows no other. Its unspent credit goes back to the pool, and stays owed to the wallet. */
export async function revokeKey(credits: Credits, holder: Holder): Promise<void> {
  const { store } = credits;
  await store.transaction().execute(async (trx) => {
    await setRevoked(trx, holder, true);
    await endKeys(trx, holder, 0);
    await audit(trx, "KEY_REVOKED", { strategyId: holder.strategy_id, wallet: holder.wallet });
  });
  for (const key of await keysIn(store, holder, ["disabling", "disabled"])) {
    await disable(credits, key);
    await remove(credits, key);
  }
  await releaseRevoked(store);
}

export async function releaseRevoked(store: Store): Promise<void> {
  await withLock(store, "credits:pool", (trx) =>
    sql`update credit_accounts a set funded = used where revoked and funded > used and not exists (
      select from credit_keys k where (k.wallet, k.strategy_id) = (a.wallet, a.strategy_id) and state <> 'deleted')`.execute(
      trx,
    ),
  );
}

export async function disable({ store, openRouter }: Credits, key: Key): Promise<void> {
  const remote = await openRouter.updateKey(key.hash as string, { disabled: true });
  await recordKey(store, key, remote);
}

export async function remove({ store, openRouter }: Credits, key: Key): Promise<void> {
  await openRouter.deleteKey(key.hash as string);
  await recordKey(store, key, undefined);
}

/** Brings each key's limit to what is due. With a run, only its strategy's. */
export async function syncLimits(credits: Credits, run?: Run): Promise<void> {
  const { store, openRouter } = credits;
  const behind = await store
    .selectFrom("credit_keys as k")
    .innerJoin("credit_accounts as a", (join) =>
      join.onRef("a.wallet", "=", "k.wallet").onRef("a.strategy_id", "=", "k.strategy_id"),
    )
    .selectAll("k")
    .select(DUE_LIMIT.as("due"))
    .where("state", "=", "active")
    .where("spend_limit", "is distinct from", DUE_LIMIT)
    .$if(run !== undefined, (query) => query.where("k.strategy_id", "=", run?.strategy_id ?? ""))
    .orderBy("k.wallet")
    .execute();
  for (const { due, ...key } of behind) {
    await requireLive(credits);
    const remote = await openRouter.updateKey(key.hash as string, { limit: BigInt(due) });
    const details = {
      strategyId: key.strategy_id,
      wallet: key.wallet,
      hash: key.hash,
      limitUsd: formatAmount(BigInt(due), 6),
    };
    await recordKey(store, key, remote, (trx) => audit(trx, "KEY_UPDATED", details, { run }));
  }
}

/** Books what OpenRouter has said of a key, or with undefined that it is gone. Usage only ever rises. */
export async function recordKey(
  store: Store,
  { id, strategy_id, wallet, hash }: Key,
  remote: RemoteKey | undefined,
  alongside?: (trx: Store) => Promise<void>,
): Promise<void> {
  const holder = { strategy_id, wallet };
  await store.transaction().execute(async (trx) => {
    // The account first, as everywhere.
    await trx
      .selectFrom("credit_accounts")
      .select("used")
      .where((eb) => eb.and(holder))
      .forNoKeyUpdate()
      .execute();
    const { state, usage } = await trx
      .selectFrom("credit_keys")
      .selectAll()
      .where("id", "=", id)
      .executeTakeFirstOrThrow();
    const key = trx
      .updateTable("credit_keys")
      .set({ synced_at: fromNow(0) })
      .where("id", "=", id);
    if (!remote) {
      if (state !== "deleted") await audit(trx, "KEY_DELETED", { strategyId: strategy_id, wallet, hash });
      return void (await key.set({ state: "deleted" }).execute());
    }
    const spent = remote.usage > BigInt(usage) ? String(remote.usage - BigInt(usage)) : "0";
    const next = state === "disabling" && remote.disabled ? "disabled" : state;
    await key
      .set({ state: next, spend_limit: remote.limit?.toString() ?? null, usage: sql`usage + ${spent}` })
      .execute();
    await alongside?.(trx);
    if (spent === "0") return;
    await trx
      .updateTable("credit_accounts")
      .set({ used: sql`used + ${spent}` })
      .where((eb) => eb.and(holder))
      .execute();
    await trx
      .insertInto("credit_usage")
      .values({ ...holder, day: sql`to_char(now() at time zone 'UTC', 'YYYY-MM-DD')`, amount: spent })
      .onConflict((conflict) =>
        conflict
          .columns(["wallet", "strategy_id", "day"])
          .doUpdateSet({ amount: sql`credit_usage.amount + excluded.amount` }),
      )
      .execute();
  });
}

function keysIn(store: Store, { strategy_id, wallet }: Holder, states: Key["state"][]): Promise<Key[]> {
  return store
    .selectFrom("credit_keys")
    .selectAll()
    .where((eb) => eb.and({ strategy_id, wallet }))
    .where("state", "in", states)
    .execute();
}

async function setRevoked(trx: Store, { strategy_id, wallet }: Holder, revoked: boolean): Promise<void> {
  await trx
    .updateTable("credit_accounts")
    .set({ revoked })
    .where((eb) => eb.and({ strategy_id, wallet }))
    .execute();
}

async function endKeys(trx: Store, { strategy_id, wallet }: Holder, graceMs: number): Promise<number> {
  await trx
    .selectFrom("credit_accounts")
    .select("used")
    .where((eb) => eb.and({ strategy_id, wallet }))
    .forNoKeyUpdate()
    .execute();
  const ended = await trx
    .updateTable("credit_keys")
    .set({ state: sql`case state when 'creating' then 'deleted' else 'disabling' end`, delete_at: fromNow(graceMs) })
    .where((eb) => eb.and({ strategy_id, wallet }))
    .where("state", "in", ["creating", "active"])
    .returning("id")
    .execute();
  return ended.length;
}
