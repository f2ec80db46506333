// A holder's own OpenRouter account, by OAuth PKCE. Its key is kept encrypted, and used only to read its usage.
import { hkdfSync, randomBytes } from "node:crypto";
import { CompactEncrypt, compactDecrypt } from "jose";
import type { OpenRouterError } from "../../clients/openrouter/openrouter.js";
import { describe } from "../log.js";
import { ApiError } from "../rest/errors.js";
import { fromNow } from "../store/store.js";
import { type Credits, audit } from "./context.js";

const VERIFIER_MS = 600_000;

/** Returns the page to send the holder to. */
export async function startConnecting(credits: Credits, wallet: string, callbackUrl: string): Promise<string> {
  const verifier = randomBytes(32).toString("base64url");
  const fields = { verifier: await seal(credits, wallet, verifier), verifier_expires_at: fromNow(VERIFIER_MS) };
  await credits.store
    .insertInto("credit_connections")
    .values({ wallet, ...fields })
    .onConflict((conflict) => conflict.column("wallet").doUpdateSet(fields))
    .execute();
  return credits.openRouter.authorizationUrl(callbackUrl, verifier);
}

/** Returns the key. */
export async function finishConnecting(credits: Credits, wallet: string, code: string): Promise<string> {
  const { store, openRouter } = credits;
  const own = store.updateTable("credit_connections").where("wallet", "=", wallet);
  const started = await own
    .set({ verifier_expires_at: null })
    .where("verifier_expires_at", ">", fromNow(0))
    .returning("verifier")
    .executeTakeFirst();
  const refused = new ApiError(
    400,
    "INVALID_CODE",
    "The code is not valid, or has been used or expired. Connect again.",
  );
  if (!started?.verifier) throw refused;
  const key = await openRouter
    .exchangeCode(code, await unseal(credits, wallet, started.verifier))
    .catch((error: OpenRouterError) => Promise.reject([400, 403].includes(error.status ?? 0) ? refused : error));
  await own
    .set({ verifier: null, secret: await seal(credits, wallet, key), usage: "0", synced_at: fromNow(0) })
    .execute();
  await audit(store, "ACCOUNT_CONNECTED", { wallet });
  return key;
}

export async function disconnect({ store }: Credits, wallet: string): Promise<void> {
  const gone = await store
    .deleteFrom("credit_connections")
    .where("wallet", "=", wallet)
    .returning("secret")
    .executeTakeFirst();
  if (gone?.secret) await audit(store, "ACCOUNT_DISCONNECTED", { wallet });
}

export async function pollConnections(credits: Credits): Promise<void> {
  const { store, openRouter, log } = credits;
  for (const { wallet, secret } of await store
    .selectFrom("credit_connections")
    .selectAll()
    .where("secret", "is not", null)
    .execute()) {
    if (credits.isStopping) return;
    const own = store.updateTable("credit_connections").where((eb) => eb.and({ wallet, secret }));
    try {
      const usage = await openRouter.usageOf(await unseal(credits, wallet, secret as string));
      await own.set({ usage: String(usage), synced_at: fromNow(0) }).execute();
    } catch (error) {
      // Its owner has deleted it, or it was encrypted under an earlier management key.
      const isDead =
        (error as OpenRouterError).status === 401 || (error as OpenRouterError).code === "ERR_JWE_DECRYPTION_FAILED";
      if (isDead) await own.set({ secret: null }).execute();
      else log.warn({ wallet, error: describe(error) }, "A connected account could not be read");
    }
  }
}

function keyFor({ secret }: Credits, wallet: string): Uint8Array {
  return new Uint8Array(hkdfSync("sha256", secret, "", `Gantry connected account: ${wallet}`, 32));
}

function seal(credits: Credits, wallet: string, text: string): Promise<string> {
  return new CompactEncrypt(Buffer.from(text))
    .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
    .encrypt(keyFor(credits, wallet));
}

async function unseal(credits: Credits, wallet: string, sealed: string): Promise<string> {
  return Buffer.from((await compactDecrypt(sealed, keyFor(credits, wallet))).plaintext).toString();
}
