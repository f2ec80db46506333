import { setTimeout } from "node:timers/promises";
import type { Selectable } from "kysely";
import { MAX_BLOCK_BYTES, cidOf } from "../../clients/ipfs/ipfs.js";
import { GantryError } from "../../errors.js";
import { requireBlock } from "../../evm/logs.js";
import { type Asked, promptOf, requestOf } from "../../evm/oracle.js";
import { describe } from "../log.js";
import { deliver, findDelivery } from "../outbox/outbox.js";
import { type Job, addJob } from "../store/jobs.js";
import type { Tables } from "../store/tables.js";
import { MAX_AGE_SECONDS, PIN_QUEUE, type Worker } from "./context.js";
import type { Proof } from "./proof.js";
import { reason } from "./reason.js";
import { TOOLS, runTool } from "./tool.js";

type Decision = Selectable<Tables["oracle_decisions"]>;

/**
 * Takes one request a step towards its end, and returns when to look again. Each step is stored under the request's key, so
 * any replica can go on from it: one decision, and one transaction at a time.
 */
export async function answer(worker: Worker, { key, payload: asked }: Job<Asked>): Promise<number | void> {
  const { oracle, outbox, log, pollMs } = worker;
  const { provider } = worker.gantry;
  let [round, isStuck] = [0, false];
  for (let sent; (sent = await findDelivery(outbox, `${key}:${round}`)); round++) {
    // One that an earlier key signed is tended by nobody.
    if (sent.status === "pending" && sent.sender === outbox.wallet.address) {
      if (!sent.error) return pollMs;
      isStuck = true;
    }
    if (sent.status === "confirmed") return log.info({ request: asked.id, txHash: sent.txHash }, "Settled");
  }

  const head = await requireBlock(provider, "latest");
  if (head.number < asked.block.number) return pollMs;
  if ((await requireBlock(provider, asked.block.number)).hash !== asked.block.hash) {
    return log.info({ request: asked.id }, "A reorg has removed the request");
  }
  const request = requestOf(await oracle.getRequest(asked.id));
  if (request.status !== "pending") {
    // Someone else has ended it, which counts once it is as deep as a transaction of ours would have to be.
    const blockTag = Math.max(0, head.number - outbox.confirmations);
    const { status } = requestOf(await oracle.getRequest(asked.id, { blockTag }));
    return status === "pending" || status === "none" ? pollMs : undefined;
  }

  if (isStuck) return pollMs;

  const { choice, cid } = await decide(worker, key, asked, head.timestamp - request.timestamp);
  const call =
    cid === null
      ? await oracle.refundRequest.populateTransaction(asked.id)
      : await oracle.fulfillReasoning.populateTransaction(asked.id, choice as number, cid);
  await deliver(outbox, { key: `${key}:${round}`, to: call.to, data: call.data, anchor: asked.block });
  return pollMs;
}

/** The first decision that any replica stores is the one. */
async function decide(worker: Worker, key: string, asked: Asked, age: number): Promise<Decision> {
  const { store, log } = worker;
  const stored = store.selectFrom("oracle_decisions").selectAll().where("key", "=", key);
  const known = await stored.executeTakeFirst();
  if (known) return known;

  let made: { body: string; cid: string; choice: number } | undefined;
  let why: string | null = null;
  try {
    if (age >= MAX_AGE_SECONDS) throw new GantryError("ModelFailed", "The request is past its deadline.");
    made = await prove(worker, asked);
  } catch (error) {
    // Anything else is the node's or the store's failure, and the job is tried again.
    if (!(error instanceof GantryError) || error.code !== "ModelFailed") throw error;
    why = error.message;
  }
  await store.transaction().execute(async (trx) => {
    if (made) {
      await trx.insertInto("oracle_proofs").values({ cid: made.cid, body: made.body }).execute();
      if (worker.pins) await addJob(trx, PIN_QUEUE, made.cid, {});
    }
    await trx
      .insertInto("oracle_decisions")
      .values({ key, choice: made?.choice, cid: made?.cid, reason: why })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  });
  const decision = await stored.executeTakeFirstOrThrow();
  const { choice, cid, reason: refund } = decision;
  if (refund) log.warn({ request: asked.id, reason: refund }, "Refunding");
  else log.info({ request: asked.id, choice, cid }, "Answering");
  return decision;
}

async function prove(worker: Worker, asked: Asked): Promise<{ body: string; cid: string; choice: number }> {
  const { gantry, oracle, model } = worker;
  const { id: requestId, txHash: requestTx, consumer, modelId, numOfChoices } = asked;
  const { name } = await oracle.getModel(modelId);
  const signal = AbortSignal.timeout(worker.timeoutMs);
  const { choice, messages, ...settings } = await reason(
    model,
    { model: name, prompt: promptOf(asked), numOfChoices },
    (tool, args) => persist(worker, () => runTool(worker, tool, args), signal),
    signal,
  );
  const request = { chainId: gantry.chainId, provider: String(oracle.target), requestId, requestTx, consumer };
  const asking = { modelId, model: name, endpoint: model.endpoint, ...settings, numOfChoices, tools: TOOLS };
  const proof: Proof = { version: 1, ...request, ...asking, messages, choice };
  const body = worker.hide(`${JSON.stringify(proof, null, 2)}\n`);
  if (Buffer.byteLength(body) > MAX_BLOCK_BYTES) throw new GantryError("ModelFailed", "The proof would pass 1 MiB.");
  return { body, cid: await cidOf(Buffer.from(body)), choice };
}

/** Tries a tool again within its conversation. Starting that anew would pay the model again. */
async function persist({ log, pollMs }: Worker, action: () => Promise<string>, signal: AbortSignal): Promise<string> {
  for (let failures = 1; ; failures++) {
    try {
      return await action();
    } catch (error) {
      log.warn({ failures, error: describe(error) }, "The tool failed, and will be tried again");
      await setTimeout(Math.min(15_000, pollMs * 2 ** failures), undefined, { signal });
    }
  }
}
