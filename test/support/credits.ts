import { Keypair, PublicKey } from "@solana/web3.js";
import { expect } from "chai";
import { sql } from "kysely";
import { openBags } from "../../src/clients/bags/bags.js";
import { openOpenRouter } from "../../src/clients/openrouter/openrouter.js";
import { startOpenRouter } from "../../src/devnet/openrouter.js";
import { startSolanaDevnet } from "../../src/devnet/solana/devnet.js";
import { solanaAccount } from "../../src/devnet/solana/genesis.js";
import { advance } from "../../src/services/credits/engine.js";
import { issueKey } from "../../src/services/credits/keys.js";
import { keyPage } from "../../src/services/credits/routes/keyViews.js";
import { getRun, startRun } from "../../src/services/credits/runs.js";
import { readSettings } from "../../src/services/credits/settings.js";
import { createStrategy, strategyFields } from "../../src/services/credits/strategies.js";
import { createLogger } from "../../src/services/log.js";
import { openSolanaOutbox } from "../../src/services/outbox/solana.js";
import { TOKEN_PROGRAMS } from "../../src/solana/spl.js";
import { startBags } from "./bags.js";

export const USD = 1_000_000;
export const newWallet = () => Keypair.generate().publicKey.toBase58();

/** A devnet and the stand-ins. The swap pays $150 for a SOL, and the pool starts with $10,000. */
export async function startOutside() {
  const [devnet, router] = await Promise.all([startSolanaDevnet(), startOpenRouter()]);
  router.account.bought = 10_000 * USD;
  const bags = await startBags(devnet);
  const newMint = (decimals = 6) => {
    const [mint, data] = [Keypair.generate().publicKey, Buffer.alloc(82)];
    data.set([decimals, 1], 44);
    devnet.ledger.setAccount(mint, TOKEN_PROGRAMS.spl, data);
    return String(mint);
  };
  /** Gives `owner` one more token account. */
  const give = (mint, owner, amount) => {
    const [address, data] = [
      Keypair.generate().publicKey,
      Buffer.concat([new PublicKey(mint).toBytes(), new PublicKey(owner).toBytes()], 165),
    ];
    data.writeBigUInt64LE(BigInt(amount), 64);
    data[108] = 1;
    devnet.ledger.setAccount(address, TOKEN_PROGRAMS.spl, data);
    return address;
  };
  return { devnet, router, bags, newMint, give, stop: () => Promise.all([devnet.stop(), router.stop(), bags.stop()]) };
}

export async function creditsOn({ devnet: { gantry }, router, bags }, store, env = {}) {
  const [log, client] = [createLogger([], "silent"), await openBags(bags.apiKey, gantry.connection, bags.url)];
  return {
    settings: readSettings({ FEE_THRESHOLD_SOL: "0.01", DEFAULT_KEY_LIMIT_USD: "500", MAX_DAILY_RUNS: "100", ...env }),
    store,
    log,
    outbox: await openSolanaOutbox({ store, log, gantry }),
    signer: solanaAccount(0),
    openRouter: await openOpenRouter(router.managementKey, router.baseUrl),
    bags: client,
    swapper: client,
    secret: router.managementKey,
  };
}

export async function emptyStore(store) {
  const tables = ["usage", "keys", "accounts", "allocations", "connections", "pool_history"];
  for (const table of tables) await sql`delete from ${sql.table(`credit_${table}`)}`.execute(store);
  await sql`update credit_strategies set enabled = false, deleted_at = now()`.execute(store);
  await sql`update credit_control set paused = false`.execute(store);
  await sql`delete from jobs where queue like 'credits:%'`.execute(store);
}

/** Each test has an empty pool of holders, and drives the engine itself. */
export function useCredits(storeOf) {
  const rig = {} as any;
  before(async () => Object.assign(rig, await startOutside(), { store: await storeOf() }));
  after(() => rig.stop());
  beforeEach(async () => {
    await emptyStore(rig.store);
    rig.router.keys.clear();
    Object.assign(rig.router.account, { bought: 10_000 * USD, used: 0, pageSize: 100 });
    Object.assign(rig.bags, { swapInstead: undefined, payInstead: undefined, refusals: 0 });
    rig.credits = await creditsOn(rig, rig.store);
  });
  rig.withEnv = (env) => creditsOn(rig, rig.store, env);
  /** With `fees` lamports to claim from Bags. */
  rig.strategy = async (fields = {} as any, ...fees) => {
    const strategy = await createStrategy(rig.credits, strategyFields.parse({ tokenMint: rig.newMint(), ...fields }));
    rig.bags.accrue(strategy.token_mint, ...fees);
    return strategy;
  };
  rig.finish = async ({ id }, credits = rig.credits) => {
    await advance(credits, id);
    return getRun(rig.store, id);
  };
  rig.attempt = async ({ id }, credits = rig.credits) => rig.finish(await startRun(credits, id), credits);
  rig.run = async (strategy, credits = rig.credits) => {
    const run = await rig.attempt(strategy, credits);
    expect(run.status, run.error).to.equal("COMPLETE");
    return run;
  };
  rig.collect = ({ id }, wallet, credits = rig.credits) => issueKey(credits, { strategy_id: id, wallet });
  /** One field of each holder's credit, by wallet. */
  rig.column = async ({ id }, field) =>
    Object.fromEntries((await keyPage(rig.store, { strategyId: id })).items.map((item) => [item.wallet, item[field]]));
  rig.limitOf = ({ hash }) => rig.router.keys.get(hash).limit / USD;
  return rig;
}
