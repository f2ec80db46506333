import { Transaction } from "ethers";
import type { Updateable } from "kysely";
import { firstBlockWhere } from "../../evm/logs.js";
import { fromNow, withLock } from "../store/store.js";
import type { Tables } from "../store/tables.js";
import { type Attempt, type Call, type Outbox, type Row, addAttempt, attemptsOf, broadcast } from "./attempts.js";
import { goingFees, raisedFees } from "./fees.js";

/** Nodes keep only so many of one account's transactions, and the rest wait their turn here. */
const MAX_WAITING = 64;
const MAX_UNSETTLED = 1024;

type Tended = Row & { is_unwanted: boolean | null };

/** One round of following the chain: settles what is mined, and sends again, raises or cancels what is not. */
export async function tendOutbox(outbox: Outbox): Promise<void> {
  const { store, provider, wallet, chain } = outbox;
  const mined = await provider.getTransactionCount(wallet.address);
  const own = store
    .selectFrom("outbox")
    .selectAll()
    .select((eb) => eb("cancel_at", "<=", fromNow(0)).$castTo<boolean | null>().as("is_unwanted"))
    .where("chain", "=", chain)
    .where("sender", "=", wallet.address);
  const used = await own
    .where("nonce", "<", mined)
    .where("status", "=", "pending")
    .orderBy("nonce", "desc")
    .limit(MAX_UNSETTLED)
    .execute();
  // Of any status: a settled row at or past the chain's nonce has been undone by a deep reorg.
  const waiting = await own.where("nonce", ">=", mined).orderBy("nonce").limit(MAX_WAITING).execute();
  if (used.length + waiting.length === 0) return;

  const head = await provider.getBlockNumber();
  if (waiting[0] && waiting[0].nonce > mined) await fillGap(outbox, mined);
  const failures: unknown[] = [];
  for (const row of [...waiting, ...used]) {
    // Read after the nonce was, so that whatever used it is among them.
    const attempts = await attemptsOf(store, row);
    const done =
      row.nonce < mined ? settle(outbox, row, attempts, head) : push(outbox, row, attempts, row.nonce === mined);
    // One row's trouble does not hold the others up, but a node that is gone is not asked about them all.
    if (
      await done.then(
        () => false,
        (error: unknown) => failures.push(error) === 3,
      )
    )
      break;
  }
  if (failures.length > 0) throw failures[0];
}

async function settle(outbox: Outbox, row: Row, attempts: Attempt[], head: number): Promise<void> {
  const { provider, confirmations } = outbox;
  for (const { tx_hash, cancels } of attempts) {
    const receipt = await provider.getTransactionReceipt(tx_hash);
    if (!receipt) continue;
    // Some nodes keep the receipts of a block that a reorg has removed.
    const isDeep = head - receipt.blockNumber >= confirmations;
    const counts = isDeep && (await provider.getBlock(receipt.blockNumber))?.hash === receipt.blockHash;
    const status = !counts ? "pending" : cancels ? "cancelled" : receipt.status === 1 ? "confirmed" : "reverted";
    return update(outbox, row, { status, tx_hash, block_number: receipt.blockNumber, last_error: null });
  }
  if (!(await wentElsewhere(outbox, row, attempts, head - confirmations))) {
    return update(outbox, row, { last_error: "ReceiptMissing" });
  }
  outbox.log.error({ key: row.key, nonce: row.nonce }, "Something else has sent from this account");
  await update(outbox, row, { status: "lost", tx_hash: null, block_number: null, last_error: null });
}

/** A missing receipt proves nothing, and a caller told "lost" will send anew. So the block that used the nonce has to show it. */
async function wentElsewhere(
  { provider, wallet }: Outbox,
  { nonce }: Row,
  attempts: Attempt[],
  safe: number,
): Promise<boolean> {
  try {
    const number = await firstBlockWhere(
      0,
      safe,
      async (at) => (await provider.getTransactionCount(wallet.address, at)) > nonce,
    );
    const block = number <= safe ? await provider.getBlock(number) : null;
    return block !== null && !attempts.some(({ tx_hash }) => block.transactions.includes(tx_hash));
  } catch {
    // The node no longer has that state.
    return false;
  }
}

async function push(outbox: Outbox, row: Tended, attempts: Attempt[], isNext: boolean): Promise<void> {
  const { provider } = outbox;
  const [latest] = attempts;
  if (!latest) return;
  let isUnwanted = Boolean(row.is_unwanted);
  const wasUndone = row.status !== "pending" || row.tx_hash !== null;
  if (wasUndone) {
    // The nonce was read a moment ago, and another replica may have seen further since.
    if ((await provider.getTransactionCount(outbox.wallet.address)) > row.nonce) return;
    // A caller that was told of a failure may have sent anew, so the old transaction must not get a second chance.
    isUnwanted ||= row.status !== "pending" && row.status !== "confirmed";
    await update(outbox, row, {
      status: "pending",
      tx_hash: null,
      block_number: null,
      ...(isUnwanted && { cancel_at: new Date(0) }),
    });
  } else if (latest.idleMs !== null && latest.idleMs < outbox.resendAfterMs && (latest.cancels || !isUnwanted)) {
    return;
  }

  if (!latest.cancels && !isUnwanted && row.anchor_number !== null) {
    const block = await provider.getBlock(row.anchor_number);
    // A node that lacks the block may only be behind.
    if (!block && (latest.idleMs ?? latest.ageMs) < outbox.bumpAfterMs) return;
    isUnwanted = block?.hash !== row.anchor_hash;
  }
  const cancels = isUnwanted && !latest.cancels;
  const isOverdue =
    latest.ageMs >= outbox.bumpAfterMs &&
    latest.idleMs !== null &&
    !wasUndone &&
    row.last_error !== "InsufficientFunds";
  if ((cancels || isOverdue) && (await replace(outbox, row, latest, cancels, isNext))) return;
  // A node can refuse a raised fee, as over a cap of its own, and take the one before.
  for (const attempt of attempts.filter((earlier) => earlier.cancels === latest.cancels)) {
    if (await broadcast(outbox, attempt)) return;
  }
}

/** Signs the row anew at a higher fee, as it is or as an empty transaction. False if that is no use now. */
async function replace(outbox: Outbox, row: Row, latest: Attempt, cancels: boolean, isNext: boolean): Promise<boolean> {
  const [old, going] = [Transaction.from(latest.raw), await goingFees(outbox.provider, outbox.maxFeePerGas)];
  if (!cancels && !isNext && BigInt(latest.max_fee) >= going.maxFee) return false;
  // A cancellation goes ahead past the cap, since it uses little gas.
  const fees = raisedFees(old, going, cancels ? null : outbox.maxFeePerGas);
  if (!fees) return false;
  const call: Call | "cancel" =
    cancels || latest.cancels
      ? "cancel"
      : { to: old.to as string, data: old.data, value: old.value, gasLimit: old.gasLimit };
  const added = await withLock(outbox.store, `outbox-row:${row.id}`, async (trx) =>
    (await attemptsOf(trx, row))[0]?.id === latest.id ? addAttempt(outbox, trx, row, call, fees) : undefined,
  );
  if (added) await broadcast(outbox, added);
  return true;
}

/** A reorg has dropped a transaction that was not sent from here, and nothing later can land until its nonce is used. */
async function fillGap(outbox: Outbox, nonce: number): Promise<void> {
  const { store, provider, wallet, chain } = outbox;
  if ((await provider.getTransactionCount(wallet.address, "pending")) > nonce) return;
  const fees = await goingFees(provider, outbox.maxFeePerGas);
  const added = await store.transaction().execute(async (trx) => {
    const row = await trx
      .insertInto("outbox")
      .values({
        chain,
        key: `gap:${wallet.address}:${nonce}`,
        sender: wallet.address,
        nonce,
        status: "pending",
        call_hash: "",
      })
      .onConflict((conflict) => conflict.doNothing())
      .returning(["id", "nonce"])
      .executeTakeFirst();
    return row && addAttempt(outbox, trx, row, "cancel", fees);
  });
  if (added) await broadcast(outbox, added);
}

/** Does nothing if another replica has moved the row on since it was read. */
async function update({ store }: Outbox, { id, status }: Row, changes: Updateable<Tables["outbox"]>): Promise<void> {
  await store.updateTable("outbox").set(changes).where("id", "=", id).where("status", "=", status).execute();
}
