import { type BaseWallet, type JsonRpcProvider, Transaction, keccak256 } from "ethers";
import { type Selectable, sql } from "kysely";
import { type Logger, describe } from "../log.js";
import { type Store, fromNow } from "../store/store.js";
import type { Tables } from "../store/tables.js";
import { type Fees, feeFields } from "./fees.js";

export type Row = Selectable<Tables["outbox"]>;

/** One signing of a row's transaction. All of a row's attempts share its nonce, so at most one can land. */
export interface Attempt extends Selectable<Tables["outbox_attempts"]> {
  ageMs: number;
  /** Since it was last broadcast. Null if it never was. */
  idleMs: number | null;
}

export interface Call {
  to: string;
  data: string;
  value: bigint;
  gasLimit: bigint;
}

/** One account's outbox on one chain. */
export interface Outbox {
  store: Store;
  provider: JsonRpcProvider;
  /** Nothing else may send from it. */
  wallet: BaseWallet;
  log: Logger;
  chainId: number;
  /** Keeps chains apart in the store. See `chainKeyOf`. */
  chain: string;
  /** The blocks on top of a transaction's at which it counts. */
  confirmations: number;
  maxFeePerGas: bigint;
  /** How long a transaction waits before its fee is raised. */
  bumpAfterMs: number;
  resendAfterMs: number;
  /** Takes every call in place of the node, which then sees only cancellations. */
  relay?(raw: string): Promise<unknown>;
}

/** Signs and stores. Returns nothing if another replica has stored one at that fee. */
export async function addAttempt(
  { wallet, chainId }: Outbox,
  store: Store,
  { id, nonce }: Pick<Row, "id" | "nonce">,
  call: Call | "cancel",
  fees: Fees,
): Promise<Pick<Attempt, "id" | "outbox_id" | "raw"> | undefined> {
  const cancels = call === "cancel";
  // Arbitrum counts data in gas, so 21,000 is not enough everywhere. What is not used costs nothing.
  const body = cancels ? { to: wallet.address, gasLimit: 200_000n } : call;
  const raw = await wallet.signTransaction({ ...body, ...feeFields(fees), nonce, chainId });
  return store
    .insertInto("outbox_attempts")
    .values({
      outbox_id: id,
      tx_hash: keccak256(raw),
      raw,
      max_fee: String(fees.maxFee),
      cancels,
      signed_at: fromNow(0),
    })
    .onConflict((conflict) => conflict.doNothing())
    .returning(["id", "outbox_id", "raw"])
    .executeTakeFirst();
}

/** Latest first. */
export function attemptsOf(store: Store, { id }: Row): Promise<Attempt[]> {
  const since = <T>(column: string): ReturnType<typeof sql<T>> =>
    sql<T>`(extract(epoch from clock_timestamp() - ${sql.ref(column)}) * 1000)::float8`;
  return store
    .selectFrom("outbox_attempts")
    .selectAll()
    .select([since<number>("signed_at").as("ageMs"), since<number | null>("sent_at").as("idleMs")])
    .where("outbox_id", "=", id)
    .orderBy("id", "desc")
    .execute();
}

/** False for a refusal, which is recorded and not thrown: the bytes are stored, and will be sent again. */
export async function broadcast(
  { store, provider, log, relay }: Outbox,
  { id, outbox_id, raw }: Pick<Attempt, "id" | "outbox_id" | "raw">,
): Promise<boolean> {
  const sending =
    relay && Transaction.from(raw).data !== "0x" ? relay(raw) : provider.send("eth_sendRawTransaction", [raw]);
  const refusal = await sending.then(() => null, describe);
  const isHarmless = /already (known|imported|been used)|known transaction|nonce too low/i.test(refusal ?? "");
  if (refusal && !isHarmless) log.warn({ txHash: keccak256(raw), error: refusal }, "A transaction was not taken");
  await store
    .updateTable("outbox_attempts")
    .set({ sent_at: fromNow(0) })
    .where("id", "=", id)
    .execute();
  // The node's words stay out of the store, since they can repeat its URL.
  const last_error = !refusal || isHarmless ? null : /cannot cover/.test(refusal) ? "InsufficientFunds" : "NotTaken";
  await store.updateTable("outbox").set({ last_error }).where("id", "=", outbox_id).execute();
  return last_error === null;
}
