// The outbox on Solana. There are no nonces to own: a transaction lands, or its blockhash expires and it never will.
import { setTimeout } from "node:timers/promises";
import { PublicKey, VersionedTransaction } from "@solana/web3.js";
import type { Selectable, Transaction } from "kysely";
import { sendBundle } from "../../clients/jito/jito.js";
import type { SolanaConnection } from "../../solana/connect.js";
import { decodeFailure } from "../../solana/errors.js";
import { nonceAccountOf, nonceIn } from "../../solana/nonce.js";
import { signatureOf } from "../../solana/send.js";
import { type Logger, describe } from "../log.js";
import { type Store, fromNow } from "../store/store.js";
import type { Tables } from "../store/tables.js";

const RESEND_MS = 2000;
const POLL_MS = 250;
const MAX_TENDED = 64;

export type Posting = Selectable<Tables["solana_outbox"]>;

export interface SolanaOutbox {
  store: Store;
  gantry: SolanaConnection;
  log: Logger;
  /** The genesis hash, which keeps clusters apart in the store. */
  chain: string;
  /** Jito's, or another that takes `sendBundle`. Without one a bundle's transactions are sent one after the other. */
  jitoUrl?: string;
}

export interface SolanaOrder {
  /** What it is for. While a key's transaction is pending or has landed, the key takes no other. */
  key: string;
  /** Signed. More than one are a bundle, whose outcome is that of the last. */
  transactions: VersionedTransaction[];
  /** In a bundle: the account that the earlier ones create. If someone else has done so, the last goes alone. */
  creates?: string | null;
  /** Null with a durable nonce. */
  lastValidBlockHeight: number | null;
  /** The caller's own changes, which are stored with the transaction or not at all. */
  alongside?(trx: Transaction<Tables>, signature: string): Promise<unknown>;
}

export async function openSolanaOutbox(options: Omit<SolanaOutbox, "chain">): Promise<SolanaOutbox> {
  return { ...options, chain: await options.gantry.connection.getGenesisHash() };
}

export function findPosting({ store, chain }: SolanaOutbox, key: string): Promise<Posting | undefined> {
  return store
    .selectFrom("solana_outbox")
    .selectAll()
    .where("chain", "=", chain)
    .where("key", "=", key)
    .executeTakeFirst();
}

/** Stores, and only then broadcasts. `isNew` is false if the key already had a transaction, which is then the one returned. */
export async function post(outbox: SolanaOutbox, order: SolanaOrder): Promise<Posting & { isNew: boolean }> {
  const { store, chain } = outbox;
  const fields = {
    signature: signatureOf(order.transactions.at(-1) as VersionedTransaction),
    transactions: JSON.stringify(order.transactions.map(toBase64)),
    creates: order.creates ?? null,
    last_valid_height: order.lastValidBlockHeight,
    posted_slot: await outbox.gantry.connection.getSlot("confirmed"),
    status: "pending",
    slot: null,
    error: null,
    sent_at: null,
  } as const;
  const added = await store.transaction().execute(async (trx) => {
    const row = await trx
      .insertInto("solana_outbox")
      .values({ chain, key: order.key, ...fields })
      .onConflict((conflict) =>
        conflict
          .columns(["chain", "key"])
          .doUpdateSet(fields)
          .where("solana_outbox.status", "in", ["failed", "expired"])
          .where("solana_outbox.signature", "<>", fields.signature),
      )
      .returningAll()
      .executeTakeFirst();
    if (row) await order.alongside?.(trx, row.signature);
    return row;
  });
  if (added) await broadcast(outbox, added);
  return { ...(added ?? ((await findPosting(outbox, order.key)) as Posting)), isNew: added !== undefined };
}

/** Follows a posting until it has an outcome, or for `patienceMs`. A node that fails meanwhile leaves it pending. */
export async function outcomeOf(outbox: SolanaOutbox, posting: Posting, patienceMs = 0): Promise<Posting> {
  for (const giveUpAt = Date.now() + patienceMs; ; await setTimeout(POLL_MS)) {
    const now = posting.status === "pending" ? await follow(outbox, posting).catch(() => posting) : posting;
    if (now.status !== "pending" || Date.now() >= giveUpAt) return now;
  }
}

/** One round: settles what has landed or expired, and sends the rest again. */
export async function tendSolanaOutbox(outbox: SolanaOutbox): Promise<void> {
  const pending = await outbox.store
    .selectFrom("solana_outbox")
    .selectAll()
    .where("chain", "=", outbox.chain)
    .where("status", "=", "pending")
    .orderBy("sent_at", (order) => order.asc().nullsFirst())
    .limit(MAX_TENDED)
    .execute();
  const failures: unknown[] = [];
  for (const posting of pending) {
    // One's trouble does not hold the others up: it goes to the back. A node that is gone is not asked about them all.
    await follow(outbox, posting).catch((error: unknown) => {
      failures.push(error);
      return update(outbox, posting, { sent_at: new Date() });
    });
    if (failures.length === 3) break;
  }
  if (failures.length > 0) throw failures[0];
}

export function toBase64(transaction: VersionedTransaction): string {
  return Buffer.from(transaction.serialize()).toString("base64");
}

export function fromBase64(text: string): VersionedTransaction {
  return VersionedTransaction.deserialize(Buffer.from(text, "base64"));
}

async function follow(outbox: SolanaOutbox, posting: Posting): Promise<Posting> {
  const { connection } = outbox.gantry;
  // Read first: what has not landed by then, past its limit, never will.
  const deadAt = await slotOfDeath(outbox, posting);
  const { value: status, context } = await connection.getSignatureStatus(posting.signature, {
    searchTransactionHistory: deadAt !== undefined,
  });
  if (status?.confirmationStatus === "processed") return posting;
  if (status) {
    const error = status.err ? await whyFailed(outbox, posting.signature, status.err) : null;
    return update(outbox, posting, { status: error ? "failed" : "confirmed", slot: status.slot, error });
  }
  // Behind one URL there may be many nodes, and the word of one that lags is no proof.
  if (deadAt !== undefined && context.slot >= deadAt) {
    // Nor is the word of one that has forgotten those slots.
    if ((await connection.getFirstAvailableBlock()) > posting.posted_slot)
      throw new Error(`The node's history does not reach back to ${posting.signature}. Use one whose history does.`);
    return update(outbox, posting, { status: "expired" });
  }
  await broadcast(outbox, posting);
  return posting;
}

/** A final slot from which the transaction can no longer land. Undefined while it can. */
async function slotOfDeath({ gantry: { connection } }: SolanaOutbox, posting: Posting): Promise<number | undefined> {
  if (posting.last_valid_height !== null) {
    const { blockHeight = 0, absoluteSlot } = await connection.getEpochInfo("finalized");
    return blockHeight > posting.last_valid_height ? absoluteSlot : undefined;
  }
  const { message } = fromBase64(posting.transactions.at(-1) as string);
  const { value, context } = await connection.getAccountInfoAndContext(
    nonceAccountOf(message) as PublicKey,
    "finalized",
  );
  const nonce = nonceIn(value);
  // Before that slot is final, another value may only be an older one.
  return nonce && nonce !== message.recentBlockhash && context.slot >= posting.posted_slot ? context.slot : undefined;
}

async function whyFailed({ gantry }: SolanaOutbox, signature: string, err: unknown): Promise<string> {
  const landed = await gantry.connection.getTransaction(signature, {
    commitment: "confirmed",
    maxSupportedTransactionVersion: 0,
  });
  return decodeFailure(gantry, err, landed?.meta?.logMessages ?? []).message.replaceAll("\0", "");
}

/** At most every two seconds, whichever replica asks. A refusal is logged and not thrown: the bytes will be sent again. */
async function broadcast({ store, gantry, jitoUrl, log }: SolanaOutbox, posting: Posting): Promise<void> {
  const { chain, key, signature, transactions, creates } = posting;
  const isDue = await store
    .updateTable("solana_outbox")
    .set({ sent_at: fromNow(0) })
    .where((eb) => eb.and({ chain, key, signature, status: "pending" }))
    .where((eb) => eb("sent_at", "is", null).or("sent_at", "<", fromNow(-RESEND_MS)))
    .returning("key")
    .executeTakeFirst();
  if (!isDue) return;
  try {
    const isCreated = creates !== null && (await gantry.connection.getAccountInfo(new PublicKey(creates)))?.data.length;
    const due = isCreated ? transactions.slice(-1) : transactions;
    if (due.length > 1 && jitoUrl) await sendBundle(jitoUrl, due);
    else await gantry.connection.sendEncodedTransaction(due[0] as string, { skipPreflight: true });
  } catch (error) {
    log.warn({ signature, error: describe(error) }, "A transaction was not taken");
  }
}

async function update(
  { store }: SolanaOutbox,
  posting: Posting,
  changes: Partial<Omit<Posting, "transactions">>,
): Promise<Posting> {
  const { chain, key, signature } = posting;
  await store
    .updateTable("solana_outbox")
    .set(changes)
    .where((eb) => eb.and({ chain, key, signature }))
    .execute();
  return { ...posting, ...changes };
}
