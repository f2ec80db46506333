import { randomBytes } from "node:crypto";
import { type Keypair, LAMPORTS_PER_SOL } from "@solana/web3.js";
import { openOpenRouter } from "../../clients/openrouter/openrouter.js";
import { type OpenRouterStandIn, startOpenRouter } from "../../devnet/openrouter.js";
import { startSolanaDevnet } from "../../devnet/solana/devnet.js";
import { solanaAccount } from "../../devnet/solana/genesis.js";
import { STAND_IN_DOLLARS_A_SOL, standInSwapper } from "../../devnet/solana/swapper.js";
import { GantryError } from "../../errors.js";
import type { Row } from "../../launch/show.js";
import type { Credits } from "../../services/credits/context.js";
import { advance } from "../../services/credits/engine.js";
import { issueKey } from "../../services/credits/keys.js";
import { poll } from "../../services/credits/poll.js";
import { getRun, startRun } from "../../services/credits/runs.js";
import { startCredits } from "../../services/credits/service.js";
import { readSettings } from "../../services/credits/settings.js";
import { type StrategyFields, createStrategy } from "../../services/credits/strategies.js";
import { createLogger } from "../../services/log.js";
import { openSolanaOutbox } from "../../services/outbox/solana.js";
import { openStore } from "../../services/store/store.js";
import { launchToken } from "../../solana/launch.js";
import { buy, sell } from "../../solana/trade.js";
import { note, print, section } from "../output.js";
import { onShutdown } from "../shutdown.js";
import { type ServeFlags, settingsOf } from "./serve.js";

const SOL = BigInt(LAMPORTS_PER_SOL);
const HOLDERS = [1, 2, 3, 4, 5, 6].map(solanaAccount);

/** It uses none of the user's keys, nodes or database. */
export async function showDemo(flags: ServeFlags, hasFolder: boolean): Promise<void> {
  const settings = await settingsOf(flags);
  if (flags.rpc || flags.keypair)
    note("Warning: the demo has a devnet and keys of its own, so --rpc and --keypair do nothing.");
  if (hasFolder) note("Warning: the demo's chain ends with it, so its store is kept in memory and not in --data.");
  const [devnet, standIn, store] = await Promise.all([startSolanaDevnet(), startOpenRouter(), openStore({})]);
  onShutdown(() => Promise.all([devnet.stop(), standIn.stop(), store.destroy()]));
  const token = settings.apiAuthToken ?? randomBytes(24).toString("base64url");
  const [{ gantry }, log] = [devnet, createLogger([token, standIn.managementKey], settings.logLevel)];
  const credits: Credits = {
    settings,
    store,
    log,
    outbox: await openSolanaOutbox({ store, log, gantry }),
    signer: solanaAccount(0),
    openRouter: await openOpenRouter(standIn.managementKey, standIn.baseUrl),
    swapper: standInSwapper(gantry.connection),
    secret: standIn.managementKey,
  };
  const mint = await tellStory({ ...credits, settings: readSettings({}) }, standIn);

  const { url, stop, signIn } = await startCredits(credits, {
    token,
    host: flags.host,
    port: settings.port,
    isDemo: true,
  });
  onShutdown(stop);
  const holder = HOLDERS.at(-1) as Keypair;
  const [dashboard, holderPage] = [
    `${url}/#token=${encodeURIComponent(token)}`,
    `${url}/#holder=${await signIn(String(holder.publicKey))}`,
  ];
  const rows: Row[] = [
    ["Dashboard", dashboard],
    ["A holder's page", holderPage],
    ["Routes", `${url}/docs`],
    ["API_AUTH_TOKEN", token],
    ["Solana devnet", devnet.rpcUrl],
    ["OpenRouter", `a stand-in at ${standIn.baseUrl}, which runs no model`],
    ["The swap", `a stand-in, which pays ${STAND_IN_DOLLARS_A_SOL} USDC for a SOL`],
  ];
  const standIns = { openRouter: standIn.baseUrl, swap: `${STAND_IN_DOLLARS_A_SOL} USDC a SOL` };
  print(
    flags,
    { url, token, dashboard, holderPage, rpcUrl: devnet.rpcUrl, mint, standIns },
    section(`Credits demo ready at ${url}. Ctrl-C stops it.`, rows),
  );
}

/** Returns the first token. It leaves fees to claim, a run to resume, and holders who have yet to collect their key. */
async function tellStory(credits: Credits, standIn: OpenRouterStandIn): Promise<string> {
  const { gantry } = credits.outbox;
  const trade = async (token: string): Promise<void> => {
    for (const [i, holder] of HOLDERS.entries()) {
      const { amountOut } = await buy(gantry, holder, { token, amount: BigInt(12 - i) * SOL });
      await sell(gantry, holder, { token, amount: (amountOut * 9n) / 10n });
    }
  };
  const start = async (
    name: string,
    symbol: string,
    fields: StrategyFields,
  ): Promise<{ id: string; token: string }> => {
    const { token } = await launchToken(gantry, credits.signer, { name, symbol });
    await trade(token);
    const terms = {
      name: `${name} holders`,
      tokenMint: token,
      thresholdSol: SOL / 10n,
      keyLimitUsd: 25_000_000n,
      ...fields,
    };
    return { id: (await createStrategy(credits, terms)).id, token };
  };
  const run = async (strategyId: string, using = credits): Promise<void> => {
    const { id } = await startRun(using, strategyId);
    await advance(using, id);
    const { status, phase, error } = await getRun(credits.store, id);
    if (status === "FAILED" && using === credits)
      throw new GantryError("RunFailed", `The demo's run failed while ${phase}: ${error}`);
  };

  standIn.account.bought = 500_000_000;
  note("Launching a token, trading it, and turning its fees into credit…");
  const first = await start("Example", "EXM", { distributionMode: "WEIGHTED_BY_HOLDINGS" });
  await run(first.id);
  note("Four holders collect their keys and spend. The next run tops them up…");
  for (const [i, holder] of HOLDERS.slice(0, 4).entries()) {
    const { key, limit } = await issueKey(credits, { strategy_id: first.id, wallet: String(holder.publicKey) });
    standIn.spend(key, Number(limit / BigInt(i + 2)));
  }
  await poll(credits);
  await trade(first.token);
  await run(first.id);
  await trade(first.token);
  note("A second token's swap is made to fail, so that there is a run to resume…");
  const second = await start("Second", "SEC", { distributionMode: "TOP_N_HOLDERS", distributionTopN: 3 });
  const quote = (): Promise<never> => Promise.reject(new Error("The demo made this swap fail. Resume the run."));
  await run(second.id, { ...credits, swapper: { quote } });
  return first.token;
}
