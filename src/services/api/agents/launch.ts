// An agent's launch: queued by its request, and then made and paid for by the service.
import { randomUUID } from "node:crypto";
import type { Selectable } from "kysely";
import { cidOf } from "../../../clients/ipfs/ipfs.js";
import { GantryError } from "../../../errors.js";
import { draftSolanaLaunch } from "../../../launch/solana/parse.js";
import type { SolanaInput } from "../../../launch/solana/schema.js";
import { tidy } from "../../../launch/text.js";
import { toKey } from "../../../solana/addresses.js";
import { planLaunchOnChain } from "../../../solana/launch.js";
import { type Posting, type SolanaOutbox, findPosting, outcomeOf, post } from "../../outbox/solana.js";
import { ApiError, refusal } from "../../rest/errors.js";
import { type Job, addJob } from "../../store/jobs.js";
import { withLock } from "../../store/store.js";
import type { Tables } from "../../store/tables.js";
import { type Api, solanaOf } from "../context.js";
import { OUTSIDE } from "../failures.js";
import { buildOwnLaunch } from "../launchSolana.js";
import { LAUNCH_COST, book, giveBack, today } from "./budget.js";

export const PIN_QUEUE = "api:pin";
const NAME_BYTES = 32;
const LOOK_AGAIN_MS = 250;
/** In a row, after which the agent is told. */
const MAX_FAILURES = 10;

export type AgentLaunch = Selectable<Tables["api_agent_launches"]>;

export interface Order {
  name: string;
  ticker: string;
  description?: string;
  imageUrl?: string;
}

export const queueOf = ({ chain }: SolanaOutbox): string => `api:agents:${chain}`;

/** Past a limit it is stored as `rate_limited`, and nothing more happens. */
export async function queueLaunch(api: Api, wallet: string, order: Order): Promise<Pick<AgentLaunch, "id" | "error">> {
  const { outbox } = solanaOf(api);
  const { chain } = outbox;
  const { ticker, description, imageUrl: image } = order;
  const name = tidy(order.name);
  const body = JSON.stringify({ name, symbol: ticker, description, image });
  const cid = await cidOf(Buffer.from(body));
  const launch = { id: randomUUID(), chain, wallet, ticker, name, uri: `ipfs://${cid}` };
  const { problems } = draftSolanaLaunch(fileOf(launch));
  if (problems.length > 0) throw refusal(400, "INVALID_REQUEST", problems);

  return withLock(api.store, queueOf(outbox), async (trx) => {
    const day = await today(trx);
    const live = trx
      .selectFrom("api_agent_launches")
      .select("id")
      .where("chain", "=", chain)
      .where("status", "in", ["pending", "success"]);
    if (await live.where("ticker", "=", ticker).executeTakeFirst())
      throw new ApiError(409, "TICKER_EXISTS", "Ticker already exists");
    let error: string | null = null;
    if (await live.where((eb) => eb.and({ wallet, day })).executeTakeFirst())
      error = "This wallet has launched today. Try again after 00:00 UTC.";
    else if (!(await book(trx, { chain, day }, LAUNCH_COST, api.settings.agentDailyCapSol)))
      error = "The service has spent its budget for today. Try again after 00:00 UTC.";
    await trx
      .insertInto("api_agent_launches")
      .values({
        ...launch,
        day,
        error,
        status: error ? "rate_limited" : "pending",
        processed_at: error ? new Date() : null,
      })
      .execute();
    if (error) return { id: launch.id, error };
    await trx
      .insertInto("api_metadata")
      .values({ cid, body })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    if (api.settings.ipfsApiUrl) await addJob(trx, PIN_QUEUE, cid, {});
    await addJob(trx, queueOf(outbox), launch.id, {});
    return { id: launch.id, error };
  });
}

/** A transaction is built anew only when the outbox has seen the last one expire. */
export async function runLaunch(api: Api, { key: id, failures }: Job<unknown>): Promise<number | void> {
  const [{ outbox }, key] = [solanaOf(api), `agent:${id}`];
  const launch = await api.store
    .selectFrom("api_agent_launches")
    .selectAll()
    .where("id", "=", id)
    .executeTakeFirstOrThrow();
  if (launch.status !== "pending") return;
  let posting = await findPosting(outbox, key);
  if (!posting || posting.status === "expired") {
    // A node that has pruned its history calls a launch that landed long ago expired.
    if (launch.mint && (await outbox.gantry.connection.getAccountInfo(toKey(launch.mint)))?.data.length)
      return finish(api, launch, null, LAUNCH_COST);
    let bundle;
    try {
      bundle = await buildOwnLaunch(api, await planLaunchOnChain(outbox.gantry, fileOf(launch)));
    } catch (error) {
      const isRefused = error instanceof ApiError || (error instanceof GantryError && !OUTSIDE.test(error.code));
      if (!isRefused && failures < MAX_FAILURES) throw error;
      api.log.error({ id, error: (error as Error).message }, "An agent's launch could not be built");
      return finish(api, launch, "The service cannot launch just now. Try again later.", 0n);
    }
    const { mint } = bundle;
    posting = await post(outbox, {
      ...bundle,
      key,
      // Another replica may have ended it meanwhile, if this one stalled.
      alongside: (trx) =>
        trx
          .updateTable("api_agent_launches")
          .set({ mint })
          .where((eb) => eb.and({ id, status: "pending" }))
          .returning("id")
          .executeTakeFirstOrThrow(),
    });
  }
  const outcome = await outcomeOf(outbox, posting);
  if (outcome.status === "pending" || outcome.status === "expired") return LOOK_AGAIN_MS;
  return finish(api, launch, outcome.error, await costOf(outbox, outcome));
}

/** A failed launch frees its ticker and the wallet's day. */
async function finish({ store }: Api, launch: AgentLaunch, error: string | null, cost: bigint): Promise<void> {
  await store.transaction().execute(async (trx) => {
    const ended = await trx
      .updateTable("api_agent_launches")
      .set({ status: error ? "failed" : "success", error, processed_at: new Date() })
      .where((eb) => eb.and({ id: launch.id, status: "pending" }))
      .returning("id")
      .executeTakeFirst();
    if (ended) await giveBack(trx, launch, LAUNCH_COST - cost);
  });
}

/** What the service's balance fell by. All that was booked, where that is not known. */
async function costOf({ gantry }: SolanaOutbox, { signature, transactions }: Posting): Promise<bigint> {
  const landed = await gantry.connection.getTransaction(signature, {
    commitment: "confirmed",
    maxSupportedTransactionVersion: 0,
  });
  const [before, after] = [landed?.meta?.preBalances[0], landed?.meta?.postBalances[0]];
  return before === undefined || after === undefined || transactions.length > 1 ? LAUNCH_COST : BigInt(before - after);
}

/** The chain takes the name's first 32 bytes. The metadata has all of it. */
function fileOf({ name, ticker, uri, wallet }: Pick<AgentLaunch, "name" | "ticker" | "uri" | "wallet">): SolanaInput {
  let short = "";
  for (const { segment } of new Intl.Segmenter().segment(name)) {
    if (Buffer.byteLength(short + segment) > NAME_BYTES) break;
    short += segment;
  }
  return { name: short, symbol: ticker, metadata: uri, fees: { recipients: [{ address: wallet, share: "100%" }] } };
}
