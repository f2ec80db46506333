import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { JsonRpcProvider } from "ethers";
import { createGMGNClient } from "../../clients/gmgn/client.js";
import { loadConfig } from "../../clients/gmgn/config.js";
import { isDevnet } from "../../devnet/devnet.js";
import { GantryError } from "../../errors.js";
import { FLAP_PORTALS, FOUR_MEME_MANAGERS } from "../../evm/peers.js";
import { openProvider } from "../../evm/provider.js";
import { type Row, showAmount } from "../../launch/show.js";
import { formatAmount } from "../../math/decimal.js";
import { filterSource } from "../../services/copytrade/filter.js";
import { followsLogs, requireSource, startBot } from "../../services/copytrade/service.js";
import { type Settings, readSettings } from "../../services/copytrade/settings.js";
import { type Venues, openVenues } from "../../services/copytrade/venues.js";
import { createLogger } from "../../services/log.js";
import { openStore } from "../../services/store/store.js";
import { loadEnvFile } from "../envFile.js";
import { print, section } from "../output.js";
import { requireConsent } from "../prompt.js";
import { type ChainOptions, DEVNET_URL, type SpendOptions, findPortal } from "../session.js";
import { onShutdown } from "../shutdown.js";
import { openWallet } from "../wallet.js";

const BNB_CHAIN = 56;
/** In the data folder: where its bot listens, and the key to its `/admin`. */
export const ADMIN_FILE = "admin.json";

export interface BotFlags extends SpendOptions {
  env?: string;
  data: string;
  dryRun?: boolean;
  port?: number;
  host: string;
}

export async function settingsOf({ env }: { env?: string }): Promise<Settings> {
  await loadEnvFile(env);
  return readSettings(process.env);
}

export async function openChain(
  { rpc, portal }: ChainOptions,
  { bnbRpcUrl }: Settings,
): Promise<{ provider: JsonRpcProvider; venues: Venues; onDevnet: boolean }> {
  // `--rpc` falls back on GANTRY_RPC_URL, which the bot's own variable comes before.
  const url = (rpc === process.env.GANTRY_RPC_URL ? bnbRpcUrl : rpc) || rpc || bnbRpcUrl || DEVNET_URL;
  const provider = await openProvider(url);
  const onDevnet = await isDevnet(provider, url);
  return { provider, onDevnet, venues: await openVenues(provider, await findPortal(provider, portal, onDevnet)) };
}

export async function runBot(flags: BotFlags): Promise<void> {
  const read = await settingsOf(flags);
  const settings = { ...read, port: flags.port ?? read.port, dryRun: flags.dryRun ?? read.dryRun };
  const { databaseUrl, quicknodeSecurityToken: token, leaders, dryRun } = settings;
  requireSource(settings);
  const screening = settings.gmgnScreen ? { ...loadConfig(), timeoutMs: 3000, maxRetryWaitMs: 0 } : undefined;
  const { provider, venues, onDevnet } = await openChain(flags, settings);
  const wallet = await openWallet(flags.keystore, onDevnet ? 0 : undefined, provider);
  const coins = (wei: bigint): string => showAmount(wei, { symbol: venues.main.nativeSymbol, decimals: 18 });
  const rows: Row[] = [
    ["Account", `${wallet.address}, on chain ${venues.main.chainId}`],
    ...[...leaders].map(([leader, multiplier]): Row => ["Leader", `${leader}, times ${formatAmount(multiplier, 18)}`]),
    ...(leaders.size > 0
      ? []
      : [
          [
            "Leaders",
            `those that signed deliveries name, times ${formatAmount(settings.copyTradeMultiplier, 18)}`,
          ] as Row,
        ]),
    ["At most", `${coins(settings.maxTradeAmount)} a trade, and ${coins(settings.maxTotalExposure)} in all`],
    [
      "Trades come by",
      [token && "POST /webhook", followsLogs(settings) && "the node's logs"].filter(Boolean).join(" and "),
    ],
  ];
  if (!onDevnet && !dryRun && !flags.yes) await requireConsent(section("Copy trades, with this account's money", rows));

  const secrets = [
    wallet.privateKey,
    token,
    databaseUrl,
    flags.rpc,
    settings.bnbRpcUrl,
    settings.privateRelayUrl,
    screening?.apiKey,
  ];
  const store = await openStore({ databaseUrl, dataDir: flags.data });
  onShutdown(() => store.destroy());
  const [log, gmgn] = [createLogger(secrets, settings.logLevel), screening && createGMGNClient(screening)];
  const { url, adminKey, stop } = await startBot({
    settings,
    store,
    venues,
    log,
    wallet,
    gmgn,
    onDevnet,
    host: flags.host,
  });
  onShutdown(stop);
  if (!databaseUrl) writeFileSync(join(flags.data, ADMIN_FILE), JSON.stringify({ url, adminKey }), { mode: 0o600 });
  const ready = {
    url,
    wallet: wallet.address,
    chainId: venues.main.chainId,
    contracts: [...venues.byContract.keys()],
    dryRun,
  };
  print(
    flags,
    ready,
    section(`${dryRun ? "A dry run of copy" : "Copy"} trading is ready at ${url}. Ctrl-C stops it.`, rows),
  );
}

/** With no node named, it is for four.meme and Flap on BNB Chain. */
export async function printFilter(flags: BotFlags): Promise<void> {
  const settings = await settingsOf(flags);
  const wallets = [...settings.leaders.keys()];
  if (wallets.length === 0) throw new GantryError("NoLeaders", "A filter needs wallets. Set TARGET_WALLETS.");
  const contracts =
    flags.rpc || flags.portal || settings.bnbRpcUrl
      ? [...(await openChain(flags, settings)).venues.byContract.keys()]
      : [FLAP_PORTALS[BNB_CHAIN] as string, ...(FOUR_MEME_MANAGERS[BNB_CHAIN] ?? [])];
  const filter = filterSource(wallets, contracts);
  print(flags, { filter, wallets, contracts }, filter);
}
