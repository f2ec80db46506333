import { randomBytes } from "node:crypto";
import { JITO_URL } from "../clients/jito/jito.js";
import { devnetAccount } from "../devnet/accounts.js";
import { isDevnet, startDevnet } from "../devnet/devnet.js";
import { GantryError } from "../errors.js";
import { connect, ledgerOf } from "../evm/connect.js";
import { openProvider } from "../evm/provider.js";
import type { Row } from "../launch/show.js";
import type { EvmChain, SolanaChain } from "../services/api/context.js";
import { EXAMPLE } from "../services/api/doppler/request.js";
import { startApi } from "../services/api/service.js";
import { type ChainSettings, type Settings, readSettings } from "../services/api/settings.js";
import { type Logger, createLogger } from "../services/log.js";
import { openOutbox } from "../services/outbox/outbox.js";
import { openSolanaOutbox } from "../services/outbox/solana.js";
import { type Store, openStore } from "../services/store/store.js";
import { getGlobal } from "../solana/accounts.js";
import type { SolanaFlags } from "./chains.js";
import { loadEnvFile } from "./envFile.js";
import { readSmallFile } from "./files.js";
import { note, print, section } from "./output.js";
import { requireConsent } from "./prompt.js";
import { type SpendOptions, findPortal } from "./session.js";
import { onShutdown } from "./shutdown.js";
import { openSession as openSolana, parseSecretKey } from "./solana/session.js";
import { openWallet } from "./wallet.js";

const MAINNET_GENESIS = "5eykt4UsFv8P8NJdTREpY1vzqKqZKvdpKuc147dw2N9d";
/** A launch reads the same terms as the one before it. */
const READ_CACHE_MS = 1000;

export interface ServeFlags extends SpendOptions, SolanaFlags {
  solanaRpc?: string;
  config?: string;
  env?: string;
  data: string;
  port?: number;
  host: string;
}

interface Base {
  flags: ServeFlags;
  settings: Settings;
  store: Store;
  log: Logger;
  /** On the service's own devnets no key of the user's is used. */
  isOwn: boolean;
}

export async function serveApi(flags: ServeFlags, keepsData: boolean): Promise<void> {
  await loadEnvFile(flags.env);
  const settings = readSettings(process.env, flags.config ? await readSmallFile(flags.config) : undefined);
  settings.port = flags.port ?? settings.port;
  settings.solanaRpcUrl = flags.solanaRpc ?? settings.solanaRpcUrl;
  settings.rpcUrl = flags.rpc || settings.rpcUrl;
  const isOwn = !settings.rpcUrl && !settings.solanaRpcUrl && settings.chains.length === 0;
  const given = [...(settings.apiKey ? [settings.apiKey] : []), ...settings.apiKeys];
  if (given.length === 0 && !isOwn)
    throw new GantryError("NoApiKey", "Anyone could launch at this account's cost. Set API_KEY.");
  const apiKey = given.length === 0 ? randomBytes(24).toString("base64url") : undefined;

  const { databaseUrl, jwtSecret, priceApiKey, ipfsApiUrl, lpOwnerPrivateKey, jitoUrl } = settings;
  // A devnet of its own ends with the process, and so may its records.
  const [devnets, store] = await Promise.all([
    isOwn ? startDevnets(settings) : undefined,
    openStore({ databaseUrl, dataDir: isOwn && !keepsData ? undefined : flags.data }),
  ]);
  onShutdown(() => store.destroy());
  const nodes = [
    ...(settings.rpcUrl ? [{ ...settings, rpcUrl: settings.rpcUrl, portal: flags.portal ?? settings.portal }] : []),
    ...settings.chains,
  ];
  const urls = [databaseUrl, ipfsApiUrl, jitoUrl, settings.solanaRpcUrl, ...nodes.map(({ rpcUrl }) => rpcUrl)];
  const log = createLogger(
    [...given, jwtSecret, priceApiKey, lpOwnerPrivateKey, process.env.PRIVATE_KEY, ...urls],
    settings.logLevel,
  );
  const base = { flags, settings, store, log, isOwn };
  const chains = await openChains(base, nodes);
  const solana = settings.solanaRpcUrl ? await openCluster(base) : undefined;

  const signers: Row[] = chains.map(({ outbox }) => [`Chain ${outbox.chainId}`, outbox.wallet.address]);
  if (solana) signers.push(["Solana", String(solana.wallet.publicKey)]);
  if (!flags.yes && [...chains, solana].some((chain) => chain && !chain.onDevnet))
    await requireConsent(section("Launch for callers, and pay for it from these accounts", signers));
  if (solana && !solana.onDevnet && !ipfsApiUrl)
    note("Warning: with no IPFS_API_URL, the metadata of agents' tokens is served here alone.");

  const { url, stop } = await startApi({
    ...base,
    chains,
    solana,
    apiKeys: apiKey ? [apiKey] : given,
    host: flags.host,
  });
  onShutdown(stop);
  const headers = [`x-api-key: ${apiKey ?? "$API_KEY"}`, "content-type: application/json", "Idempotency-Key: first"];
  const example = `curl ${url}/v1/launches ${headers.map((header) => `-H "${header}"`).join(" ")} -d '${JSON.stringify(EXAMPLE)}'`;
  const rows: Row[] = [["Routes", `${url}/docs`], ...signers];
  if (devnets) rows.push(["EVM devnet", devnets.rpcUrl], ["Solana devnet", devnets.solanaRpcUrl ?? "none"]);
  if (apiKey) rows.push(["API key", apiKey]);
  const text = `${section(`Launch API ready at ${url}. Ctrl-C stops it.`, rows)}${isOwn ? `\n\nTry:\n${example}` : ""}`;
  print(flags, { url, apiKey, chainId: chains[0]?.outbox.chainId, ...devnets, ...(isOwn && { example }) }, text);
}

/** Writes their URLs to the settings. */
async function startDevnets(settings: Settings): Promise<{ rpcUrl: string; solanaRpcUrl?: string; contracts: object }> {
  const [evm, solana] = await Promise.all([
    startDevnet(),
    // LiteSVM has no build for Windows.
    process.platform === "win32"
      ? undefined
      : import("../devnet/solana/devnet.js").then(({ startSolanaDevnet }) => startSolanaDevnet()),
  ]);
  onShutdown(() => Promise.all([evm.stop(), solana?.stop()]));
  const urls = { rpcUrl: evm.rpcUrl, solanaRpcUrl: solana?.rpcUrl };
  Object.assign(settings, urls);
  return { ...urls, contracts: evm.contracts };
}

/** The default chain comes first. */
async function openChains({ flags, settings, store, log, isOwn }: Base, nodes: ChainSettings[]): Promise<EvmChain[]> {
  const chains: EvmChain[] = [];
  for (const node of nodes) {
    const [provider, reader] = await Promise.all([openProvider(node.rpcUrl), openProvider(node.rpcUrl, READ_CACHE_MS)]);
    const onDevnet = await isDevnet(provider, node.rpcUrl);
    const gantry = await connect({
      runner: reader,
      portal: await findPortal(provider, isOwn ? undefined : node.portal, onDevnet),
    });
    ledgerOf(gantry, "launch");
    // A node named by a flag or a variable takes the place of the file's for that chain.
    if (chains.some((chain) => chain.gantry.chainId === gantry.chainId)) continue;
    const known = chains.find((chain) => !chain.onDevnet)?.outbox.wallet;
    const wallet = isOwn
      ? devnetAccount(0)
      : (known ?? (await openWallet(flags.keystore, onDevnet ? 0 : undefined, provider)));
    const confirmations = node.confirmations ?? (onDevnet ? 0 : 2);
    const outbox = await openOutbox({ store, log, provider, wallet, confirmations, maxFeePerGas: settings.maxFeeGwei });
    chains.push({ gantry, outbox, settings: node, onDevnet });
  }
  const first = chains.find(({ outbox }) => outbox.chainId === settings.defaultChainId);
  if (settings.defaultChainId && !first)
    throw new GantryError("InvalidSetting", `DEFAULT_CHAIN_ID is ${settings.defaultChainId}, which no node has.`);
  return first ? [first, ...chains.filter((chain) => chain !== first)] : chains;
}

async function openCluster({ flags, settings, store, log, isOwn }: Base): Promise<SolanaChain> {
  const [rpc, program] = [settings.solanaRpcUrl, isOwn ? undefined : (flags.program ?? settings.gantryProgram)];
  const { gantry, wallet, onDevnet } = await openSolana({ rpc, program, keypair: flags.keypair }, { ownKey: !isOwn });
  await getGlobal(gantry);
  const outbox = await openSolanaOutbox({ store, log, gantry });
  outbox.jitoUrl = settings.jitoUrl ?? (onDevnet ? rpc : outbox.chain === MAINNET_GENESIS ? JITO_URL : undefined);
  const lpOwner = settings.lpOwnerPrivateKey
    ? parseSecretKey(settings.lpOwnerPrivateKey, "LP_OWNER_PRIVATE_KEY")
    : wallet;
  return { outbox, wallet, lpOwner, onDevnet };
}
