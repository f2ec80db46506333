import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { BaseWallet } from "ethers";
import { createGMGNClient } from "../clients/gmgn/client.js";
import { MAX_BLOCK_BYTES, fetchByCid } from "../clients/ipfs/ipfs.js";
import { type Model, OPENROUTER_URL, openModel } from "../clients/openai/model.js";
import { ROLE_ACCOUNTS } from "../devnet/accounts.js";
import { RESPONDER } from "../devnet/responder.js";
import { GantryError } from "../errors.js";
import { findOracle, requestOf } from "../evm/oracle.js";
import type { Row } from "../launch/show.js";
import { createLogger } from "../services/log.js";
import { verifyProof } from "../services/oracle/proof.js";
import { readProof, startOracle } from "../services/oracle/service.js";
import { type Settings, readSettings } from "../services/oracle/settings.js";
import { openStore } from "../services/store/store.js";
import { readSmallFile } from "./files.js";
import { note, print, section } from "./output.js";
import { type ChainOptions, type SpendOptions, openReader, openSession } from "./session.js";
import { onShutdown } from "./shutdown.js";

interface Place {
  provider?: string;
  data: string;
}

export interface ServeFlags extends SpendOptions, Place {
  port: number;
  host: string;
}

export interface VerifyFlags extends ChainOptions, Place {
  from?: string;
}

/** In the data folder: where its worker listens, for `verify`, which cannot open PGlite beside it. */
const URL_FILE = "worker-url";

/** Undefined with no key, unless the endpoint is one's own, which may need none. */
export function modelOf({ ORACLE_BASE_URL, ORACLE_API_KEY, ORACLE_MODELS }: Settings): Model | undefined {
  if (!ORACLE_API_KEY && ORACLE_BASE_URL === OPENROUTER_URL) return undefined;
  return openModel(ORACLE_BASE_URL, ORACLE_API_KEY ?? "none", ORACLE_MODELS);
}

export async function serveOracle(flags: ServeFlags): Promise<void> {
  const settings = readSettings(process.env);
  const { gantry, account, confirm, onDevnet } = await openSession(flags, ROLE_ACCOUNTS.fulfiller);
  const oracle = await findOracle(gantry, flags.provider);
  const model = modelOf(settings) ?? (onDevnet ? RESPONDER : undefined);
  if (!model)
    throw new GantryError("NoModelKey", "There is no model to ask. Set OPENROUTER_API_KEY, or ORACLE_BASE_URL.");
  if (model === RESPONDER)
    note("There is no model key, so a local rule-based responder answers, and no language model.");
  const rows: Row[] = [
    ["Provider", String(oracle.target)],
    ["Model endpoint", model.endpoint],
  ];
  await confirm(section("Answer the oracle's requests, and pay the gas of each", rows));

  const wallet = gantry.runner as BaseWallet;
  const { DATABASE_URL: databaseUrl, IPFS_API_URL: ipfsUrl, ORACLE_API_KEY: key } = settings;
  const secrets = [wallet.privateKey, key, databaseUrl, ipfsUrl, flags.rpc, settings.ORACLE_BASE_URL];
  const store = await openStore({ databaseUrl, dataDir: flags.data });
  onShutdown(() => store.destroy());
  const { url, stop } = await startOracle({
    gantry,
    oracle,
    wallet,
    store,
    model,
    gmgn: settings.ORACLE_GMGN ? createGMGNClient() : undefined,
    ipfsUrl,
    host: flags.host,
    port: flags.port,
    secrets: [key],
    log: createLogger(secrets, settings.LOG_LEVEL),
    confirmations: settings.ORACLE_CONFIRMATIONS ?? (onDevnet ? 0 : 12),
    pollMs: settings.ORACLE_POLL_MS ?? (onDevnet ? 200 : 2000),
    timeoutMs: settings.ORACLE_TIMEOUT * 1000,
    maxFeePerGas: settings.MAX_FEE_GWEI,
  });
  onShutdown(stop);
  if (!databaseUrl) writeFileSync(join(flags.data, URL_FILE), url);
  const ready = { url, provider: oracle.target, fulfiller: account, endpoint: model.endpoint };
  print(flags, ready, section(`Oracle ready at ${url}. Ctrl-C stops it.`, [...rows, ["Fulfiller", account]]));
}

export async function verifyRequest(id: number, flags: VerifyFlags): Promise<void> {
  const gantry = await openReader(flags);
  const oracle = await findOracle(gantry, flags.provider);
  const request = requestOf(await oracle.getRequest(id));
  if (request.status === "none")
    throw new GantryError("RequestNotFound", `There is no request ${id}. See "gantry oracle list".`);
  if (request.cid === null) throw new GantryError("NoProof", `Request ${id} is ${request.status}, so it has no proof.`);
  const verdict = await verifyProof(gantry, oracle, request, await findProof(request.cid, flags));
  const { valid, checks, proof } = verdict;
  if (!valid) {
    const failed = checks.filter(({ passed }) => !passed).map(({ name }) => `\n  ${name}: no`);
    throw new GantryError("InvalidProof", `The proof of request ${id} does not hold:${failed.join("")}`);
  }
  const rows: Row[] = [
    ["CID", request.cid],
    ["Choice", `${request.choice}${request.status === "undelivered" ? ", which the consumer did not take" : ""}`],
    ["Answered by", `${proof?.answeredBy} at ${proof?.endpoint}, as the worker reports`],
    ...checks.map(({ name }): Row => ["Checked", name]),
  ];
  print(flags, { ...request, ...verdict }, section(`The proof of request ${id} matches the chain`, rows));
}

async function findProof(cid: string, { from, data }: VerifyFlags): Promise<Uint8Array> {
  if (from)
    return /^https?:\/\//i.test(from) && URL.canParse(from)
      ? fetchByCid(from, cid)
      : readSmallFile(from, MAX_BLOCK_BYTES);
  const databaseUrl = process.env.DATABASE_URL?.trim();
  const missing = new GantryError(
    "ProofNotFound",
    `${databaseUrl ? "The database" : `The folder ${data}`} has no proof ${cid}. Pass --from with the worker's URL, a gateway or a file.`,
  );
  if (!databaseUrl && !existsSync(join(data, URL_FILE))) throw missing;
  let store;
  try {
    store = await openStore({ databaseUrl, dataDir: data, migrate: false });
  } catch (error) {
    if ((error as GantryError).code !== "StoreInUse") throw error;
    return fetchByCid(readFileSync(join(data, URL_FILE), "utf8"), cid);
  }
  // 42P01: no worker has made its tables there.
  const read = readProof(store, cid).catch((error) => (error.code === "42P01" ? undefined : Promise.reject(error)));
  return (await read.finally(() => store.destroy())) ?? Promise.reject(missing);
}
