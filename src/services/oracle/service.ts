import { type BaseWallet, type JsonRpcProvider, id } from "ethers";
import type { FlapAIProvider } from "../../../typechain-types/index.js";
import type { GMGNClient } from "../../clients/gmgn/client.js";
import { pin } from "../../clients/ipfs/ipfs.js";
import type { Model } from "../../clients/openai/model.js";
import { GantryError } from "../../errors.js";
import type { Connection } from "../../evm/connect.js";
import { LogPager } from "../../evm/logs.js";
import type { Asked } from "../../evm/oracle.js";
import { createServer, listen } from "../http.js";
import { type Logger, hiding } from "../log.js";
import { type Loop, repeat } from "../loop.js";
import { openOutbox, requireFlowing } from "../outbox/outbox.js";
import { tendOutbox } from "../outbox/tend.js";
import { workJobs } from "../store/jobs.js";
import type { Store } from "../store/store.js";
import { answer } from "./answer.js";
import { PIN_QUEUE, type Worker } from "./context.js";
import { follow, lookUp, lookupQueue } from "./follow.js";

const WIDEST_PAGE = 2000;
const CONCURRENCY = 8;

export interface OracleOptions {
  gantry: Connection;
  oracle: FlapAIProvider;
  wallet: BaseWallet;
  store: Store;
  model: Model;
  /** Answers the market tool for tokens of no known launchpad. */
  gmgn?: GMGNClient;
  log: Logger;
  confirmations: number;
  pollMs: number;
  timeoutMs: number;
  host: string;
  port: number;
  maxFeePerGas?: bigint;
  /** Kubo's RPC API. */
  ipfsUrl?: string;
  /** Kept out of proofs, should an endpoint repeat one. */
  secrets?: (string | undefined)[];
}

export interface RunningOracle {
  url: string;
  stop(): Promise<void>;
}

/** Starts a worker. It can be killed at any moment, and any number can share a PostgreSQL store. */
export async function startOracle(options: OracleOptions): Promise<RunningOracle> {
  const { gantry, oracle, wallet, store, log, pollMs, ipfsUrl } = options;
  if (!(await oracle.hasRole(id("FULFILLER_ROLE"), wallet.address))) {
    const cure = "Use that account's key, or add this one to GANTRY_FULFILLERS and deploy again.";
    throw new GantryError("NotFulfiller", `${wallet.address} is not the fulfiller of ${oracle.target}. ${cure}`);
  }
  const outbox = await openOutbox({ ...options, provider: gantry.provider as JsonRpcProvider });
  const scope = `oracle:${outbox.chain}:${oracle.target}`;
  // A short key, such as a local endpoint takes, could be a word of someone's prompt.
  const hide = hiding(options.secrets?.filter((secret = "") => secret.length >= 20) ?? []);
  const worker: Worker = { ...options, outbox, scope, pins: Boolean(ipfsUrl), hide };

  const loops: Loop[] = [];
  const app = createServer("oracle", store, log);
  app.get("/health", async (_, reply) => {
    const ok = !loops.some((loop) => loop.isFailing());
    return reply.code(ok ? 200 : 503).send({ ok });
  });
  app.get<{ Params: { cid: string } }>("/ipfs/:cid", async ({ params: { cid } }, reply) => {
    const body = /^\w+$/.test(cid) ? await readProof(store, cid) : undefined;
    if (!body)
      return reply.code(404).send({ error: { code: "ProofNotFound", message: "No proof here has that CID." } });
    reply.header("cache-control", "public, max-age=31536000, immutable").header("access-control-allow-origin", "*");
    return reply.type("application/json; charset=utf-8").send(body);
  });
  const url = await listen(app, options.host, options.port);

  const pager = new LogPager(gantry.provider, WIDEST_PAGE);
  loops.push(
    repeat("the follower", () => follow(worker, pager), options),
    repeat("the outbox", () => tendOutbox(outbox), options),
    repeat("the backlog", () => checkBacklog(worker), options),
    workJobs<number>(store, lookupQueue(worker), (job) => lookUp(worker, pager, job), { log, pollMs, concurrency: 2 }),
    workJobs<Asked>(store, scope, (job) => answer(worker, job), { log, pollMs, concurrency: CONCURRENCY }),
  );
  if (ipfsUrl) {
    loops.push(
      workJobs(store, PIN_QUEUE, async ({ key }) => pin(ipfsUrl, (await readProof(store, key)) as Buffer), {
        log,
        pollMs,
      }),
    );
  }
  return { url, stop: async () => void (await Promise.all([app.close(), ...loops.map((loop) => loop.stop())])) };
}

export async function readProof(store: Store, cid: string): Promise<Buffer | undefined> {
  const row = await store.selectFrom("oracle_proofs").select("body").where("cid", "=", cid).executeTakeFirst();
  return row && Buffer.from(row.body);
}

/** Throws while requests are stuck, so that the log and `/health` show it. */
async function checkBacklog(worker: Worker): Promise<void> {
  const { store, scope, outbox } = worker;
  await requireFlowing(outbox);
  const failing = await store
    .selectFrom("jobs")
    .select("key")
    .where("queue", "in", [scope, lookupQueue(worker)])
    .where("failures", ">=", 3)
    .executeTakeFirst();
  if (failing) throw new GantryError("Stuck", `The job ${failing.key} keeps failing.`);
}
