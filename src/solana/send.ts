import { utils } from "@coral-xyz/anchor";
import {
  type ConfirmedTransactionMeta,
  type PublicKey,
  SendTransactionError,
  type Signer,
  type VersionedTransaction,
} from "@solana/web3.js";
import { GantryError } from "../errors.js";
import type { SolanaConnection } from "./connect.js";
import { decodeFailure, expired } from "./errors.js";
import { type GantryEvent, parseEvents } from "./events.js";
import type { BuiltTransaction } from "./transaction.js";

const POLL_MS = 500;
const BLOCKHASH_BLOCKS = 150;
/** A blockhash lasts about a minute. */
const PATIENCE_MS = 150_000;

/** A keypair, or any wallet adapter. */
export type Wallet =
  Signer | { publicKey: PublicKey; signTransaction(transaction: VersionedTransaction): Promise<VersionedTransaction> };

export interface Sent {
  /** The signature. */
  txHash: string;
  computeUnits: number;
  events: GantryEvent[];
  /** Of each token account whose balance has changed. */
  tokenChanges: { mint: string; owner: string | undefined; change: bigint }[];
}

/**
 * Signs, sends, and waits until it is confirmed. It repeats only the same bytes, so nothing can land twice.
 * `TransactionExpired` means that it never will land, and `OutcomeUnknown` that it may have.
 */
export async function sendTransaction(
  gantry: SolanaConnection,
  built: BuiltTransaction,
  ...wallets: Wallet[]
): Promise<Sent> {
  const { connection } = gantry;
  let { transaction, lastValidBlockHeight } = built;
  const blockhash = transaction.message.recentBlockhash;
  for (const wallet of wallets) {
    if ("signTransaction" in wallet) transaction = await wallet.signTransaction(transaction);
    else transaction.sign([wallet]);
  }
  const unsigned = transaction.signatures.findIndex((signature) => signature.every((byte) => byte === 0));
  if (unsigned >= 0)
    throw new GantryError("MissingSignature", `${transaction.message.staticAccountKeys[unsigned]} has to sign too.`);
  if (transaction.message.recentBlockhash !== blockhash) {
    // A wallet has put in its own, which may come from a node that is ahead of this one.
    lastValidBlockHeight = (await connection.getLatestBlockhash("processed")).lastValidBlockHeight + BLOCKHASH_BLOCKS;
  }
  const [bytes, txHash] = [transaction.serialize(), signatureOf(transaction)];

  await connection.sendRawTransaction(bytes, { preflightCommitment: "confirmed" }).catch((error: unknown) => {
    // Any other failure may have come after the node took it, so the loop below finds out.
    if (!(error instanceof SendTransactionError) || /already been processed/.test(error.message)) return;
    const { message, logs = [] } = error.transactionError;
    if (!/simulation failed|signature verification/i.test(message)) return;
    throw decodeFailure(gantry, wordsAsErr(message), logs);
  });

  const look = async (): Promise<Sent | GantryError | undefined> => {
    // The height is read first: what has not landed by then, past its limit, never will.
    const { blockHeight = 0, absoluteSlot } = await connection.getEpochInfo("finalized");
    const isLate = blockHeight > lastValidBlockHeight;
    const { value: status, context } = await connection.getSignatureStatus(txHash, {
      searchTransactionHistory: isLate,
    });
    // Behind one URL there may be many nodes, and the word of one that lags is no proof.
    if (!status && isLate && context.slot >= absoluteSlot) return expired();
    if (!status) await connection.sendRawTransaction(bytes, { skipPreflight: true });
    const meta =
      status &&
      (await connection.getTransaction(txHash, { commitment: "confirmed", maxSupportedTransactionVersion: 0 }))?.meta;
    if (!meta) return undefined;
    const logs = meta.logMessages ?? [];
    return meta.err
      ? decodeFailure(gantry, meta.err, logs)
      : {
          txHash,
          computeUnits: meta.computeUnitsConsumed ?? 0,
          events: parseEvents(gantry, logs),
          tokenChanges: changesIn(meta),
        };
  };
  for (const giveUpAt = Date.now() + PATIENCE_MS; Date.now() < giveUpAt;) {
    const outcome = await look().catch(() => undefined);
    if (outcome instanceof GantryError) throw outcome;
    if (outcome) return outcome;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  throw new GantryError(
    "OutcomeUnknown",
    `The node did not say what became of ${txHash}. Look it up before sending another.`,
  );
}

/** The first, by which a transaction is known. */
export function signatureOf(transaction: VersionedTransaction): string {
  return utils.bytes.bs58.encode(transaction.signatures[0] ?? []);
}

export function changesIn({ preTokenBalances, postTokenBalances }: ConfirmedTransactionMeta): Sent["tokenChanges"] {
  const changes = new Map<number, Sent["tokenChanges"][number]>();
  for (const [balances, sign] of [
    [preTokenBalances, -1n],
    [postTokenBalances, 1n],
  ] as const) {
    for (const { accountIndex, mint, owner, uiTokenAmount } of balances ?? []) {
      const change = (changes.get(accountIndex)?.change ?? 0n) + sign * BigInt(uiTokenAmount.amount);
      changes.set(accountIndex, { mint, owner, change });
    }
  }
  return [...changes.values()].filter(({ change }) => change !== 0n);
}

/** web3.js keeps only the words of a refusal. */
function wordsAsErr(message: string): string {
  if (/blockhash ?not ?found/i.test(message)) return "BlockhashNotFound";
  return /no record of a prior credit|insufficient funds for/i.test(message) ? "InsufficientFundsForFee" : message;
}
