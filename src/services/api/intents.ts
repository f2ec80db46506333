// Transactions that the service builds for a wallet to sign. What comes back counts only if it is the same, byte for byte.
import { type Keypair, PublicKey, VersionedTransaction } from "@solana/web3.js";
import { type Posting, type SolanaOutbox, fromBase64, outcomeOf, post, toBase64 } from "../outbox/solana.js";
import { ApiError, malformed } from "../rest/errors.js";
import { isSignedBy } from "../rest/signIn.js";
import { type Store, fromNow } from "../store/store.js";

/** A blockhash lasts about a minute, and a request should not. */
const PATIENCE_MS = 20_000;

export interface Draft<Facts> {
  /** In base64, with any signatures that the service has given already. */
  transactions: string[];
  signer: string;
  creates?: string | null;
  lastValidBlockHeight: number | null;
  facts: Facts;
}

export interface Intent<Facts> extends Draft<Facts> {
  id: string;
  isExpired: boolean;
}

type Kind = "launch" | "claim" | "deposit";

export async function saveIntent<Facts>(
  { store, chain }: { store: Store; chain: string },
  { id, kind, lifeMs }: { id: string; kind: Kind; lifeMs: number },
  draft: Draft<Facts>,
): Promise<Date> {
  const row = await store
    .insertInto("api_intents")
    .values({ id, kind, chain, draft: JSON.stringify(draft), expires_at: fromNow(lifeMs) })
    .onConflict((conflict) => conflict.column("id").doUpdateSet({ expires_at: fromNow(lifeMs) }))
    .returning("expires_at")
    .executeTakeFirstOrThrow();
  return row.expires_at;
}

export async function findIntent<Facts>(
  { store, chain }: SolanaOutbox,
  kind: Kind,
  id: string,
): Promise<Intent<Facts> | undefined> {
  const row = await store
    .selectFrom("api_intents")
    .select((eb) => ["draft", eb("expires_at", "<", fromNow(0)).as("isExpired")])
    .where((eb) => eb.and({ id, kind, chain }))
    .executeTakeFirst();
  return row && { ...(row.draft as Draft<Facts>), id, isExpired: Boolean(row.isExpired) };
}

export function readTransaction(field: string, bytes: () => Uint8Array): VersionedTransaction {
  try {
    const transaction = VersionedTransaction.deserialize(bytes());
    // Not all that can be read can be written again.
    transaction.serialize();
    return transaction;
  } catch {
    throw malformed(field, "Is not a Solana transaction");
  }
}

/** The service's own copies, with the wallet's signatures. Nothing else of what was sent is used. */
export function withSignatures(
  { transactions, signer }: Intent<unknown>,
  sent: VersionedTransaction[],
): VersionedTransaction[] {
  const wallet = new PublicKey(signer);
  return transactions.map(fromBase64).map((own, i) => {
    const [message, theirs] = [Buffer.from(own.message.serialize()), sent[i]];
    if (sent.length !== transactions.length || !theirs || !message.equals(theirs.message.serialize()))
      throw new ApiError(
        400,
        "TRANSACTION_MISMATCH",
        "This is not the transaction that was built. Sign that one, unchanged.",
      );
    const signature = theirs.signatures[own.message.staticAccountKeys.findIndex((key) => key.equals(wallet))];
    if (!signature || !isSignedBy(wallet, message, signature))
      throw new ApiError(400, "INVALID_SIGNATURE", `${signer} has not signed the transaction.`);
    own.addSignature(wallet, signature);
    return own;
  });
}

/**
 * Sends an intent, unless it has been sent, and waits a while for its outcome. Undefined if it can no longer land. Only the
 * chain says so, since the wallet may have sent it to a node itself.
 */
export async function submit(
  outbox: SolanaOutbox,
  intent: Intent<unknown>,
  transactions: VersionedTransaction[],
  cosigner?: Keypair,
): Promise<(Posting & { isNew: boolean }) | undefined> {
  const key = `intent:${intent.id}`;
  if (cosigner) for (const transaction of transactions) transaction.sign([cosigner]);
  const posting = await post(outbox, { ...intent, key, transactions });
  const outcome = await outcomeOf(outbox, posting, PATIENCE_MS);
  return outcome.status === "expired" ? undefined : { ...outcome, isNew: posting.isNew };
}

export function draftOf(
  transactions: VersionedTransaction[],
  signer: PublicKey,
): Pick<Draft<unknown>, "transactions" | "signer"> {
  return { transactions: transactions.map(toBase64), signer: String(signer) };
}
