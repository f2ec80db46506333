// The periodic round: reads what keys have spent, ends the old ones, and funds what was carried forward.
import { describe } from "../log.js";
import { fromNow } from "../store/store.js";
import { pollConnections } from "./connect.js";
import { type Credits, Halted, audit, isPaused } from "./context.js";
import { DAY_MS, type Key, disable, idOf, recordKey, releaseRevoked, remove, rotateKey, syncLimits } from "./keys.js";
import { fund, recordPool, totalsOf } from "./pool.js";

/** Longer than a request to make a key can take. */
const CREATION_MS = 300_000;

/** Under the kill switch it still reads usage and finishes ending keys, but lets nobody spend more. */
export async function poll(credits: Credits): Promise<void> {
  const { store, openRouter, settings, log } = credits;
  await store
    .updateTable("credit_keys")
    .set({ state: "deleted" })
    .where("state", "=", "creating")
    .where("created_at", "<", fromNow(-CREATION_MS))
    .execute();
  const keys = await store
    .selectFrom("credit_keys")
    .selectAll()
    .where("state", "in", ["active", "disabling", "disabled"])
    .execute();
  const remote = new Map((await openRouter.listKeys()).map((key) => [key.hash, key]));
  const isLive = !settings.dryRun && !(await isPaused(credits));
  const lifeMs = Math.min(
    ...[settings.keyRotationDays, settings.keyExpiryDays].map((days) => (days || Infinity) * DAY_MS),
  );

  const tend = async (key: Key): Promise<void> => {
    // A list that changes while it is paged can miss one.
    const now = remote.get(key.hash as string) ?? (await openRouter.getKey(key.hash as string));
    const isSame = now && String(now.usage) === key.usage && (now.limit?.toString() ?? null) === key.spend_limit;
    if (!isSame) await recordKey(store, key, now);
    if (!now || settings.dryRun) return;
    if (key.state === "disabling" || (key.state === "disabled" && !now.disabled)) await disable(credits, key);
    else if (key.state === "disabled" && Number(key.delete_at) <= Date.now()) await remove(credits, key);
    else if (key.state === "active" && isLive && Date.now() - key.created_at.getTime() >= lifeMs)
      await rotateKey(credits, key, "age");
  };
  for (const key of keys) {
    if (credits.isStopping) throw new Halted("The service is stopping.");
    await tend(key).catch((error: unknown) =>
      log.warn({ hash: key.hash, error: describe(error) }, "A key could not be tended"),
    );
    remote.delete(key.hash as string);
  }
  await store
    .updateTable("credit_keys")
    .set({ synced_at: fromNow(0) })
    .where("state", "=", "active")
    .execute();

  // Made just before a crash, or by a request that timed out. Keys of any other name or store are left alone.
  for (const stray of settings.dryRun ? [] : remote.values()) {
    const id = idOf(stray);
    const row =
      id && (await store.selectFrom("credit_keys").select(["state", "wallet"]).where("id", "=", id).executeTakeFirst());
    if (!row || row.state !== "deleted") continue;
    await openRouter.deleteKey(stray.hash);
    await audit(store, "STRAY_KEY_DELETED", { wallet: row.wallet, hash: stray.hash });
  }
  await releaseRevoked(store);
  if (isLive) {
    await fund(credits);
    await syncLimits(credits);
  } else {
    const { funded, used } = await totalsOf(store);
    await recordPool(store, { ...(await openRouter.credits()), promised: funded - used });
  }
  await pollConnections(credits);
}
