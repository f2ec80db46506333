import { type JsonRpcProvider, dataLength, keccak256, parseUnits, solidityPackedKeccak256 } from "ethers";
import type { Transaction } from "kysely";
import { GantryError } from "../../errors.js";
import { withSpareGas } from "../../evm/send.js";
import { fromNow, withLock } from "../store/store.js";
import type { Tables } from "../store/tables.js";
import { type Outbox, type Row, addAttempt, broadcast } from "./attempts.js";
import { type Fees, goingFees } from "./fees.js";

export type { Outbox };

/** Nodes refuse a transaction over 128 KiB, and one that no node takes would hold up every later nonce. */
const MAX_DATA_BYTES = 120_000;

export interface Signed {
  txHash: string;
  gasEstimate: bigint;
  /** Its value, and all of its gas at its highest fee. */
  maxCost: bigint;
}

export interface Order {
  /** What the transaction is for. A key is sent at most once, whoever asks and however often, and takes no other call. */
  key: string;
  to: string;
  data?: string;
  value?: bigint;
  /** On top of the estimate and a fifth. */
  spareGas?: bigint;
  /** The block that gave the reason to send. If a reorg removes it first, the transaction is cancelled. */
  anchor?: { number: number; hash: string };
  /** If it has not been mined by then, it is cancelled. It may still land first. */
  expiresInMs?: number;
  /** The caller's own changes, which are stored with the transaction or not at all. */
  alongside?(trx: Transaction<Tables>, signed: Signed): Promise<unknown>;
}

/**
 * `confirmed` and `reverted` have the outbox's confirmations. `cancelled` gave its nonce to an empty transaction. `lost`
 * had it taken by a transaction from elsewhere. Only a reorg deeper than the confirmations makes any `pending` again.
 */
export interface Delivery {
  status: Row["status"];
  /** An outbox tends only its own account's transactions. */
  sender: string;
  nonce: number;
  /** Of the attempt that was mined, or null. */
  txHash: string | null;
  blockNumber: number | null;
  /** `InsufficientFunds` or `NotTaken` while the node refuses it, and `ReceiptMissing` while its nonce is used by nothing known. */
  error: string | null;
}

type Needed = "store" | "provider" | "wallet" | "log" | "confirmations";

/** Call `tendOutbox` on the result again and again, in any number of replicas. */
export async function openOutbox(options: Pick<Outbox, Needed> & Partial<Outbox>): Promise<Outbox> {
  const chainId = Number((await options.provider.getNetwork()).chainId);
  return {
    ...options,
    chainId,
    chain: await chainKeyOf(options.provider, chainId),
    maxFeePerGas: options.maxFeePerGas ?? parseUnits("200", "gwei"),
    bumpAfterMs: options.bumpAfterMs ?? 30_000,
    resendAfterMs: options.resendAfterMs ?? 5000,
  };
}

export async function findDelivery(
  outbox: Pick<Outbox, "store" | "chain">,
  key: string,
): Promise<Delivery | undefined> {
  const row = await findRow(outbox, key);
  return row && deliveryOf(row);
}

/** Has the next round give a pending transaction's nonce to an empty one. It may still land first. */
export async function cancelDelivery({ store, chain }: Outbox, key: string): Promise<void> {
  await store
    .updateTable("outbox")
    .set({ cancel_at: fromNow(0) })
    .where("chain", "=", chain)
    .where("key", "=", key)
    .where("status", "=", "pending")
    .execute();
}

/** Simulates, signs, stores, and only then broadcasts. A call that would revert throws, and takes no nonce. */
export async function deliver(outbox: Outbox, order: Order): Promise<Delivery> {
  const { store, provider, wallet, chain } = outbox;
  const { key, to, data = "0x", value = 0n, anchor } = order;
  const call_hash = solidityPackedKeccak256(["address", "uint256", "bytes"], [to, value, data]);
  const findOwn = async (from: Outbox["store"]): Promise<Delivery | undefined> => {
    const row = await findRow({ store: from, chain }, key);
    if (row && row.call_hash !== call_hash) throw new GantryError("KeyReused", `The key ${key} has sent another call.`);
    return row && deliveryOf(row);
  };
  const known = await findOwn(store);
  if (known) return known;
  if (dataLength(data) > MAX_DATA_BYTES) {
    throw new GantryError("TransactionTooLarge", `A transaction's data can be ${MAX_DATA_BYTES} bytes at most.`);
  }
  let estimate: bigint, fees: Fees, mined: number;
  try {
    [estimate, fees, mined] = await Promise.all([
      provider.estimateGas({ from: wallet.address, to, data, value }),
      goingFees(provider, outbox.maxFeePerGas),
      provider.getTransactionCount(wallet.address),
    ]);
  } catch (error) {
    // It may revert because another replica has just sent it.
    const raced = await findOwn(store);
    if (raced) return raced;
    throw error;
  }
  const call = { to, data, value, gasLimit: withSpareGas(estimate, order.spareGas) };

  const [delivery, attempt] = await withLock(store, `outbox:${chain}:${wallet.address}`, async (trx) => {
    const raced = await findOwn(trx);
    if (raced) return [raced] as const;
    const { last } = await trx
      .selectFrom("outbox")
      .select(({ fn }) => fn.max<number | null>("nonce").as("last"))
      .where("chain", "=", chain)
      .where("sender", "=", wallet.address)
      .executeTakeFirstOrThrow();
    const nonce = Math.max(mined, (last ?? -1) + 1);
    const row = await trx
      .insertInto("outbox")
      .values({
        chain,
        key,
        sender: wallet.address,
        nonce,
        status: "pending",
        anchor_number: anchor?.number,
        anchor_hash: anchor?.hash,
        call_hash,
        cancel_at: order.expiresInMs === undefined ? null : fromNow(order.expiresInMs),
      })
      .returningAll()
      .executeTakeFirstOrThrow();
    const first = await addAttempt(outbox, trx, row, call, fees);
    const maxCost = value + call.gasLimit * fees.maxFee;
    await order.alongside?.(trx, { txHash: keccak256(first?.raw ?? "0x"), gasEstimate: estimate, maxCost });
    return [deliveryOf(row), first] as const;
  });
  if (attempt) await broadcast(outbox, attempt);
  return delivery;
}

/** Throws while the node refuses one of the account's transactions, behind which all later ones wait. */
export async function requireFlowing({ store, chain, wallet }: Outbox): Promise<void> {
  const refused = await store
    .selectFrom("outbox")
    .select(["nonce", "last_error"])
    .where("chain", "=", chain)
    .where("sender", "=", wallet.address)
    .where("status", "=", "pending")
    .where("last_error", "in", ["InsufficientFunds", "NotTaken"])
    .executeTakeFirst();
  if (!refused) return;
  throw new GantryError("Stuck", `The node refuses ${wallet.address}'s nonce ${refused.nonce}: ${refused.last_error}.`);
}

function findRow({ store, chain }: Pick<Outbox, "store" | "chain">, key: string): Promise<Row | undefined> {
  return store.selectFrom("outbox").selectAll().where("chain", "=", chain).where("key", "=", key).executeTakeFirst();
}

function deliveryOf({ status, sender, nonce, tx_hash, block_number, last_error }: Row): Delivery {
  return { status, sender, nonce, txHash: tx_hash, blockNumber: block_number, error: last_error };
}

/** The chain id, and for a local node its instance too: every start of a devnet is a new chain with the same id. */
export async function chainKeyOf(provider: JsonRpcProvider, chainId: number): Promise<string> {
  const client: string = await provider.send("web3_clientVersion", []).catch((error: { code?: string }) => {
    // A node that will not name itself is no devnet. One that does not answer could be either.
    if (["UNKNOWN_ERROR", "UNSUPPORTED_OPERATION", "SERVER_ERROR"].includes(error.code ?? "")) return "";
    throw error;
  });
  if (!/^(anvil|HardhatNetwork)\b/i.test(client)) return String(chainId);
  return `${chainId}:${(await provider.send("hardhat_metadata", [])).instanceId}`;
}
