import { type Log, type TransactionReceipt, type TransactionRequest, isError } from "ethers";
import type { TypedContractEvent } from "../../typechain-types/common.js";
import { GantryError } from "../errors.js";
import { max, min } from "../math/integers.js";
import { type Connection, signerOf } from "./connect.js";
import { decodeError } from "./errors.js";

const TRANSACTION_GAS_CAP = 16_777_216n;
/** A V2 pair writes two new slots at its first trade in a later second, which an estimate in the same second misses. */
const LEAST_SPARE_GAS = 60_000n;
const RECEIPT_TIMEOUT_MS = 5 * 60_000;

export interface Sent {
  txHash: string;
  gasUsed: bigint;
}

export function sentOf({ hash, gasUsed }: TransactionReceipt): Sent {
  return { txHash: hash, gasUsed };
}

/** A gas limit that outlasts small changes between the estimate and the block. */
export function withSpareGas(estimate: bigint, spareGas = 0n): bigint {
  return min(estimate + max(estimate / 5n, LEAST_SPARE_GAS) + spareGas, TRANSACTION_GAS_CAP);
}

/** Simulates, sends, and waits until the provider's reads show the result. */
export async function send(
  gantry: Connection,
  request: TransactionRequest,
  spareGas = 0n,
): Promise<TransactionReceipt> {
  const signer = signerOf(gantry);
  const estimate = await signer.estimateGas(request);
  const nonceBefore = await signer.getNonce("pending");
  const response = await signer.sendTransaction({
    ...request,
    gasLimit: withSpareGas(estimate, spareGas),
  });
  const receipt = await response.wait(1, RECEIPT_TIMEOUT_MS).catch((cause: unknown) => {
    if (isError(cause, "TRANSACTION_REPLACED") && !cause.cancelled && cause.receipt.status === 1) return cause.receipt;
    if (isError(cause, "CALL_EXCEPTION")) throw decodeError(cause);
    const message = `Transaction ${response.hash} was sent but not seen to succeed. Look it up before trying again.`;
    throw new GantryError("OutcomeUnknown", message, { cause });
  });

  // ethers answers a repeated request from memory for a moment. On a fast chain the caller's next call would get the
  // old nonce and the old state. The nonce was the last thing read, so once it has moved, all reads are fresh.
  for (let tries = 0; tries < 40; tries++) {
    if ((await signer.getNonce("pending").catch(() => Infinity)) > nonceBefore) break;
    await new Promise((resume) => setTimeout(resume, 50));
  }
  return receipt as TransactionReceipt;
}

type Emitter = { target: unknown; interface: { parseLog(log: Log): { name: string; args: unknown } | null } };

/** The arguments of each `event` that `contract` emitted. */
export function eventsOf<Args>(
  receipt: TransactionReceipt,
  contract: Emitter,
  event: TypedContractEvent<never[] | any, any, Args>,
): Args[] {
  return receipt.logs
    .filter((log) => log.address === contract.target && log.topics[0] === event.fragment.topicHash)
    .map((log) => contract.interface.parseLog(log)?.args as Args);
}
