import type { Keypair } from "@solana/web3.js";
import { type Bags, openBags } from "../../clients/bags/bags.js";
import { heliusUrl } from "../../clients/helius/helius.js";
import { openOpenRouter } from "../../clients/openrouter/openrouter.js";
import { solanaAccount } from "../../devnet/solana/genesis.js";
import { GantryError } from "../../errors.js";
import type { Row } from "../../launch/show.js";
import { startCredits } from "../../services/credits/service.js";
import { type Settings, readSettings, secretsIn } from "../../services/credits/settings.js";
import { createLogger } from "../../services/log.js";
import { openSolanaOutbox } from "../../services/outbox/solana.js";
import { openStore } from "../../services/store/store.js";
import type { SolanaFlags } from "../chains.js";
import { loadEnvFile } from "../envFile.js";
import { note, print, section } from "../output.js";
import { requireConsent } from "../prompt.js";
import { onShutdown } from "../shutdown.js";
import { openReader, parseSecretKey, readKeypair } from "../solana/session.js";
import { CREDITS_PORT } from "./remote.js";

export interface ServeFlags extends SolanaFlags {
  dryRun?: boolean;
  env?: string;
  data: string;
  port?: number;
  host: string;
}

export async function settingsOf(flags: ServeFlags): Promise<Settings & { port: number }> {
  await loadEnvFile(flags.env);
  const settings = readSettings(process.env);
  return {
    ...settings,
    dryRun: Boolean(flags.dryRun) || settings.dryRun,
    port: flags.port ?? settings.port ?? CREDITS_PORT,
  };
}

export async function serveCredits(flags: ServeFlags): Promise<void> {
  const settings = await settingsOf(flags);
  const { apiAuthToken: token, openrouterManagementKey: secret, heliusApiKey, bagsApiKey } = settings;
  const instead = 'To try it without one, run "gantry credits demo".';
  if (!token)
    throw new GantryError("NoApiKey", `Anyone could give this account's credit away. Set API_AUTH_TOKEN. ${instead}`);
  if (!secret) throw new GantryError("NoApiKey", `Keys are made with OPENROUTER_MANAGEMENT_KEY. Set it. ${instead}`);
  const helius = settings.heliusRpcUrl ?? (heliusApiKey && heliusUrl(settings.solanaNetwork, heliusApiKey));
  const rpc = flags.rpc || settings.solanaRpcUrl || helius;
  const { gantry, onDevnet } = await openReader(
    { rpc, program: flags.program ?? settings.gantryProgram },
    { needsProgram: false },
  );
  const bags = bagsApiKey ? await openBags(bagsApiKey, gantry.connection, settings.bagsApiUrl) : undefined;
  if (!bags) note("Warning: with no BAGS_API_KEY nothing can be swapped, so runs will fail before they claim.");
  const signer = await signerOf(flags, settings, bags, onDevnet);
  const rows: Row[] = [
    ["Signer", String(signer.publicKey)],
    ["Solana node", new URL(gantry.connection.rpcEndpoint).host],
  ];
  if (!onDevnet && !flags.yes && !settings.dryRun)
    await requireConsent(section("Claim this account's fees, swap them, and give out OpenRouter credit", rows));

  const [store, openRouter] = await Promise.all([
    openStore({ databaseUrl: settings.databaseUrl, dataDir: flags.data }),
    openOpenRouter(secret, settings.openrouterBaseUrl),
  ]);
  onShutdown(() => store.destroy());
  const log = createLogger([...secretsIn(settings), rpc], settings.logLevel);
  const outbox = await openSolanaOutbox({ store, log, gantry });
  const credits = {
    settings: { ...settings, solanaRpcUrl: rpc },
    store,
    log,
    outbox,
    signer,
    openRouter,
    bags,
    swapper: bags,
    heliusUrl: helius,
    secret,
  };
  const { url, stop } = await startCredits(credits, { token, host: flags.host, port: settings.port });
  onShutdown(stop);
  const title = `Credits ready at ${url}${settings.dryRun ? ", as a dry run" : ""}. Ctrl-C stops it.`;
  print(
    flags,
    { url, signer: String(signer.publicKey), dryRun: settings.dryRun },
    section(title, [["Routes", `${url}/docs`], ...rows]),
  );
}

async function signerOf(
  flags: ServeFlags,
  settings: Settings,
  bags: Bags | undefined,
  onDevnet: boolean,
): Promise<Keypair> {
  const { signerPrivateKey: key, bagsAgentJwt: jwt, bagsAgentWalletAddress: address } = settings;
  if (flags.keypair) return readKeypair(flags.keypair);
  if (key && jwt)
    throw new GantryError("InvalidSetting", "Both SIGNER_PRIVATE_KEY and BAGS_AGENT_JWT are set. Keep one.");
  if (key) return parseSecretKey(key, "SIGNER_PRIVATE_KEY");
  if (jwt && address && bags) return bags.agentWallet(jwt, address);
  if (onDevnet && !jwt) return solanaAccount(0);
  throw new GantryError(
    "NoKey",
    "Set SIGNER_PRIVATE_KEY, or BAGS_AGENT_JWT with BAGS_AGENT_WALLET_ADDRESS and BAGS_API_KEY.",
  );
}
