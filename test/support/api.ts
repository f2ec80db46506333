import { cidOf } from "../../src/clients/ipfs/ipfs.js";
import { devnetAccount } from "../../src/devnet/accounts.js";
import { openProvider } from "../../src/evm/provider.js";
import { connect } from "../../src/index.js";
import { startApi } from "../../src/services/api/service.js";
import { readSettings } from "../../src/services/api/settings.js";
import { createLogger } from "../../src/services/log.js";
import { openOutbox } from "../../src/services/outbox/outbox.js";
import { openSolanaOutbox } from "../../src/services/outbox/solana.js";
import { serve } from "./chain.js";
import { callerOf } from "./http.js";
import { platform } from "./solana.js";
import { sharedStore } from "./store.js";

export const KEY = "a-key-for-tests";

/** A stand-in for Kubo's `add` and for a gateway. `files` holds what it serves, by path: a value, or a function of the response. */
export async function serveIpfs() {
  const [files, requests] = [new Map(), []];
  const server = await serve(async (body, url, response) => {
    requests.push(url.pathname);
    if (url.pathname === "/api/v0/add") {
      const content = /\r\n\r\n([^]*)\r\n--/.exec(body)[1];
      const Hash = await cidOf(Buffer.from(content));
      files.set(`/ipfs/${Hash}`, content.startsWith("{") ? JSON.parse(content) : content);
      return { Hash };
    }
    const file = files.get(url.pathname);
    if (file === undefined) response.statusCode = 404;
    return typeof file === "function" ? file(response) : (file ?? null);
  });
  return { ...server, files, requests };
}

/** The launch API in this process, on the suite's chains. `start` adds a replica with other variables. */
export function useApi({ evm = undefined, solana = undefined }) {
  const [api, running] = [{ logged: "" } as any, []];
  api.start = async (env = {}, { rpcUrl = evm?.rpcUrl, jitoUrl = solana?.rpcUrl, store = api.store } = {}) => {
    const gateways = { IPFS_GATEWAYS: api.ipfs.url, ARWEAVE_GATEWAYS: `${api.ipfs.url}/ar` };
    const settings = readSettings({ PORT: "0", RATE_LIMIT_MAX: "100000", ...gateways, ...env });
    const log = createLogger([], "warn", { write: (line) => void (api.logged += line) });
    const chains = [];
    if (evm) {
      const provider = await openProvider(rpcUrl);
      const outbox = await openOutbox({
        store,
        log,
        provider,
        wallet: devnetAccount(4),
        confirmations: 0,
        bumpAfterMs: 1000,
        resendAfterMs: 200,
      });
      chains.push({
        gantry: await connect({ runner: provider, portal: evm.contracts.Portal }),
        outbox,
        settings: {},
        onDevnet: true,
      });
    }
    const outbox = solana && (await openSolanaOutbox({ store, log, gantry: solana.gantry, jitoUrl }));
    const cluster = solana && { outbox, wallet: platform, lpOwner: platform, onDevnet: true };
    const { url, stop } = await startApi({
      settings,
      store,
      log,
      chains,
      solana: cluster,
      apiKeys: [KEY, "another-key"],
      host: "127.0.0.1",
    });
    running.push(stop);
    return { url, stop, ...callerOf(url, { "x-api-key": KEY }) };
  };
  before(async () => {
    [api.store, api.ipfs] = await Promise.all([sharedStore(), serveIpfs()]);
    Object.assign(api, await api.start());
  });
  after(() => Promise.all([...running.map((stop) => stop()), api.ipfs.stop()]));
  return api;
}
