// A run's transactions. They are stored before any is signed, sent one by one through the outbox, and booked from the
// chain. New ones are asked for only when the old ones can never land.
import { setTimeout } from "node:timers/promises";
import type { VersionedTransaction } from "@solana/web3.js";
import { type Selectable, sql } from "kysely";
import { GantryError } from "../../errors.js";
import { USDC } from "../../launch/solana/quotes.js";
import { formatAmount } from "../../math/decimal.js";
import { sum } from "../../math/integers.js";
import { changesIn } from "../../solana/send.js";
import { WRAPPED_SOL } from "../../solana/spl.js";
import { type Posting, findPosting, fromBase64, outcomeOf, post, toBase64 } from "../outbox/solana.js";
import type { Store } from "../store/store.js";
import type { Tables } from "../store/tables.js";
import { type Credits, Halted, type Run, audit, requireLive } from "./context.js";
import { effectOf, unsafe } from "./effects.js";

/** What a transaction may cost in fees and rent. */
export const OVERHEAD = 10_000_000n;
/** An older plan has an old price in it. */
const PLAN_LIFE_MS = 60_000;
const MAX_PLANS = 3;
const [POLL_MS, PATIENCE_MS] = [250, 180_000];
const [BLOCKHASH_BLOCKS, NEW_BLOCK_MS] = [150, 500];

type Step = Selectable<Tables["credit_steps"]>;

export interface Planned {
  transaction: VersionedTransaction;
  /** What it must do for the signer, if another built it. For a claim, together with the run's earlier ones. */
  bounds: { leastSol: bigint; mostSol: bigint; leastUsdc: bigint } | null;
}

/** Returns once the phase's last transaction has landed and `isFinal`, or `plan` has none. `plan` is given the run as it now is. */
export async function carryOut(
  credits: Credits,
  run: Run,
  plan: (run: Run) => Promise<Planned[]>,
  isFinal: (step: Step) => boolean = () => true,
): Promise<void> {
  const { store } = credits;
  for (let [plans, why] = [0, ""]; ;) {
    const all = await store
      .selectFrom("credit_steps")
      .selectAll()
      .where("run_id", "=", run.id)
      .orderBy("number")
      .execute();
    const now = await store.selectFrom("credit_runs").selectAll().where("id", "=", run.id).executeTakeFirstOrThrow();
    const steps = all.filter(({ phase }) => phase === run.phase);
    const [open, last] = [steps.find(({ status }) => status === "planned" || status === "sent"), steps.at(-1)];
    if (now.phase !== run.phase || (!open && last?.status === "landed" && isFinal(last))) return;
    if (open) {
      why = (await (open.status === "planned" ? send(credits, now, open) : settle(credits, now, open))) ?? why;
      continue;
    }
    if (plans++ === MAX_PLANS) throw new GantryError("TransactionFailed", `${MAX_PLANS} tries came to nothing. ${why}`);
    if (why) await setTimeout(NEW_BLOCK_MS);
    const planned = await plan(now);
    if (planned.length === 0) return;
    const rows = planned.map(({ transaction, bounds }, i) => ({
      run_id: run.id,
      number: all.length + i,
      phase: run.phase,
      transaction: toBase64(transaction),
      bounds: JSON.stringify(bounds, (_, value) => (typeof value === "bigint" ? String(value) : value)),
      status: "planned" as const,
    }));
    // A replica that stalled past its lease finds these numbers taken, or the run moved on.
    await store.transaction().execute(async (trx) => {
      const { phase } = await trx
        .selectFrom("credit_runs")
        .select("phase")
        .where("id", "=", run.id)
        .forNoKeyUpdate()
        .executeTakeFirstOrThrow();
      const taken = await trx.selectFrom("credit_steps").select("number").where("run_id", "=", run.id).execute();
      if (phase === run.phase && taken.length === all.length)
        await trx.insertInto("credit_steps").values(rows).execute();
    });
  }
}

/** Returns why, if it was dropped. */
async function send(credits: Credits, run: Run, step: Step): Promise<string | undefined> {
  const { store, outbox, signer } = credits;
  const transaction = fromBase64(step.transaction);
  await requireLive(credits);
  if (Date.now() - step.planned_at.getTime() > PLAN_LIFE_MS)
    return drop(store, run, step, "It waited too long to be sent.");
  try {
    await check(credits, run, step, transaction);
  } catch (error) {
    if (!(error instanceof GantryError)) throw error;
    await drop(store, run, step, error.message);
    if (error.code === "UnsafeTransaction") throw error;
    return error.message;
  }
  // The builder's word on when it expires is not taken, and its node may be ahead of this one.
  const { lastValidBlockHeight } = await outbox.gantry.connection.getLatestBlockhash("processed");
  transaction.sign([signer]);
  const posting = post(outbox, {
    key: keyOf(step),
    transactions: [transaction],
    lastValidBlockHeight: lastValidBlockHeight + BLOCKHASH_BLOCKS,
    async alongside(trx, signature) {
      if (!(await move(trx, step, { status: "sent", signature }))) throw new Halted("Another replica has this run.");
      await audit(trx, "TRANSACTION_SENT", {}, { run, signature });
    },
  });
  // Two strategies that act in the same moment can have the very same transaction, which lands only once.
  return posting.then(
    () => undefined,
    (error) =>
      error.constraint === "credit_steps_booked_once"
        ? drop(store, run, step, "Another run sent the same.")
        : Promise.reject(error),
  );
}

async function check(
  { outbox, signer }: Credits,
  run: Run,
  { bounds }: Step,
  transaction: VersionedTransaction,
): Promise<void> {
  if (!bounds) return;
  const { staticAccountKeys, header } = transaction.message;
  const signers = staticAccountKeys.slice(0, header.numRequiredSignatures);
  const isAwaited = (i: number): boolean => Boolean(transaction.signatures[i]?.every((byte) => byte === 0));
  if (!signers[0]?.equals(signer.publicKey) || signers.some((_, i) => i > 0 && isAwaited(i)))
    throw unsafe("has another payer, or lacks another's signature");
  const { sol, usdc, toOthers } = await effectOf(outbox.gantry, signer.publicKey, transaction);
  const isClaim = run.phase === "CLAIMING";
  const total = sol + (isClaim ? BigInt(run.claimed_sol) : 0n);
  const shown = (amount: bigint | string, decimals: number): string => formatAmount(BigInt(amount), decimals);
  if (isClaim && sol < -OVERHEAD) throw unsafe(`takes ${shown(-sol, 9)} SOL from the wallet`);
  if (isClaim && toOthers > OVERHEAD) throw unsafe(`pays ${shown(toOthers, 9)} SOL to other wallets`);
  if (total < BigInt(bounds.leastSol) || total > BigInt(bounds.mostSol))
    throw unsafe(
      `changes the wallet by ${shown(total, 9)} SOL, outside ${shown(bounds.leastSol, 9)} to ${shown(bounds.mostSol, 9)}`,
    );
  if (usdc < BigInt(bounds.leastUsdc))
    throw unsafe(`changes the wallet by ${shown(usdc, 6)} USDC, where the least is ${shown(bounds.leastUsdc, 6)}`);
}

/** Waits for the outcome, and books it. Returns why, if it came to nothing. */
async function settle(credits: Credits, run: Run, step: Step): Promise<string | undefined> {
  const { store, outbox, signer } = credits;
  for (const giveUpAt = Date.now() + PATIENCE_MS; Date.now() < giveUpAt; await setTimeout(POLL_MS)) {
    await requireLive(credits);
    const { status, signature, error } = await outcomeOf(outbox, (await findPosting(outbox, keyOf(step))) as Posting);
    if (status === "failed" || status === "expired") return drop(store, run, step, error ?? "The transaction expired.");
    const options = { commitment: "confirmed", maxSupportedTransactionVersion: 0 } as const;
    const meta = status === "confirmed" && (await outbox.gantry.connection.getTransaction(signature, options))?.meta;
    if (!meta) continue;
    const changes = changesIn(meta).filter(({ owner }) => owner === String(signer.publicKey));
    const changeOf = (mint: string): bigint =>
      sum(changes.filter((each) => each.mint === mint).map(({ change }) => change));
    // The signer is the payer, and bears the network's fee itself.
    const sol =
      BigInt(meta.postBalances[0] ?? 0) -
      BigInt(meta.preBalances[0] ?? 0) +
      BigInt(meta.fee) +
      changeOf(String(WRAPPED_SOL));
    const usdc = changeOf(USDC.address);
    await store.transaction().execute(async (trx) => {
      if (!(await move(trx, step, { status: "landed" }))) return;
      const claimed = run.phase === "CLAIMING" && sol > 0n ? sol : 0n;
      await trx
        .updateTable("credit_runs")
        .set({ claimed_sol: sql`claimed_sol + ${String(claimed)}`, usdc: sql`usdc + ${String(usdc)}` })
        .where("id", "=", run.id)
        .execute();
      await audit(
        trx,
        "TRANSACTION_LANDED",
        { sol: formatAmount(sol, 9), usdc: formatAmount(usdc, 6) },
        { run, signature },
      );
    });
    return undefined;
  }
  throw new GantryError(
    "OutcomeUnknown",
    `The node has not said what became of ${step.signature}. Resume with a node whose history reaches back to it.`,
  );
}

/** The ones after it go too, since they may depend on it. */
async function drop(store: Store, run: Run, step: Step, why: string): Promise<string> {
  await store.transaction().execute(async (trx) => {
    if (!(await move(trx, step, { status: "dropped" }))) return;
    await trx
      .updateTable("credit_steps")
      .set({ status: "dropped" })
      .where((eb) => eb.and({ run_id: run.id, status: "planned" }))
      .execute();
    await audit(trx, "TRANSACTION_DROPPED", { why }, { run, signature: step.signature });
  });
  return why;
}

/** False if another replica has moved it since it was read. */
async function move(
  trx: Store,
  { run_id, number, status }: Step,
  change: Pick<Step, "status"> & { signature?: string },
): Promise<boolean> {
  const update = trx
    .updateTable("credit_steps")
    .set(change)
    .where((eb) => eb.and({ run_id, number, status }));
  return (await update.returning("number").executeTakeFirst()) !== undefined;
}

function keyOf({ run_id, number }: Step): string {
  return `credits:${run_id}:${number}`;
}
