import {
  ComputeBudgetProgram,
  type NonceInformation,
  PACKET_DATA_SIZE,
  type Signer,
  type TransactionInstruction,
  TransactionMessage,
  VersionedTransaction,
} from "@solana/web3.js";
import { GantryError } from "../errors.js";
import { type Address, toKey } from "./addresses.js";
import type { SolanaConnection } from "./connect.js";
import { decodeFailure } from "./errors.js";

const MAX_UNITS = 1_400_000;
const MAX_AUTOMATIC_PRICE = 100_000;

export interface BuildOptions {
  /** The compute limit. Giving one skips the simulation, which otherwise sets it and reports any failure. */
  computeUnits?: number;
  /** In micro-lamports for each compute unit. The default is the median of recent fees, up to 100,000. */
  priorityFee?: number;
}

/** Ready for any wallet to sign. It needs no lookup table. */
export interface BuiltTransaction {
  transaction: VersionedTransaction;
  lastValidBlockHeight: number;
}

export interface TransactionParts extends BuildOptions {
  payer: Address;
  instructions: TransactionInstruction[];
  /** Keys that sign at once, beside the payer, such as a new mint's. */
  signers?: Signer[];
  /** Added to the simulated units, for work that depends on when it lands. */
  spareUnits?: number;
  /** The default is "legacy". */
  version?: "legacy" | 0;
  /** A durable nonce in place of a blockhash. The transaction then lasts until that is advanced. */
  nonceInfo?: NonceInformation;
}

export async function buildTransaction(gantry: SolanaConnection, parts: TransactionParts): Promise<BuiltTransaction> {
  const { connection } = gantry;
  const { instructions, signers = [], spareUnits = 0, nonceInfo } = parts;
  for (const [name, value, most] of [
    ["computeUnits", parts.computeUnits, MAX_UNITS],
    ["priorityFee", parts.priorityFee, 1e12],
  ] as const) {
    if (value === undefined || (Number.isInteger(value) && value >= 0 && value <= most)) continue;
    throw new GantryError("InvalidOption", `${name} has to be a whole number from 0 to ${most}, not ${value}.`);
  }
  const { blockhash: recentBlockhash, lastValidBlockHeight } = nonceInfo
    ? { blockhash: nonceInfo.nonce, lastValidBlockHeight: Infinity }
    : await connection.getLatestBlockhash("confirmed");
  const assemble = (units: number, microLamports: number): VersionedTransaction => {
    const budget = [
      ComputeBudgetProgram.setComputeUnitLimit({ units }),
      ComputeBudgetProgram.setComputeUnitPrice({ microLamports }),
    ];
    const message = new TransactionMessage({
      payerKey: toKey(parts.payer, "payer"),
      recentBlockhash,
      instructions: [...(nonceInfo ? [nonceInfo.nonceInstruction] : []), ...budget, ...instructions],
    });
    return fitting(
      new VersionedTransaction(parts.version === 0 ? message.compileToV0Message() : message.compileToLegacyMessage()),
    );
  };

  let units = parts.computeUnits;
  if (units === undefined) {
    const options = { sigVerify: false, replaceRecentBlockhash: true, commitment: "confirmed" } as const;
    const { value } = await connection.simulateTransaction(assemble(MAX_UNITS, 0), options);
    if (value.err) throw decodeFailure(gantry, value.err, value.logs ?? []);
    units = Math.min(MAX_UNITS, Math.ceil((value.unitsConsumed ?? MAX_UNITS) * 1.2) + 3000 + spareUnits);
  }
  const transaction = assemble(units, parts.priorityFee ?? (await recentPrice(gantry, instructions)));
  transaction.sign(signers);
  return { transaction, lastValidBlockHeight };
}

function fitting(transaction: VersionedTransaction): VersionedTransaction {
  try {
    if (transaction.serialize().length <= PACKET_DATA_SIZE) return transaction;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new GantryError(
    "TransactionTooLarge",
    `The transaction is over ${PACKET_DATA_SIZE} bytes. Split its instructions.`,
  );
}

async function recentPrice({ connection }: SolanaConnection, instructions: TransactionInstruction[]): Promise<number> {
  const lockedWritableAccounts = instructions.flatMap(({ keys }) =>
    keys.filter(({ isWritable }) => isWritable).map(({ pubkey }) => pubkey),
  );
  const recent = await connection.getRecentPrioritizationFees({ lockedWritableAccounts });
  const prices = recent.map(({ prioritizationFee }) => prioritizationFee).toSorted((a, b) => a - b);
  return Math.min(MAX_AUTOMATIC_PRICE, prices[prices.length >> 1] ?? 0);
}
