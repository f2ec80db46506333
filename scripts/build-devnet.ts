// Usage: build-devnet.ts local|forks
// Runs deploy/ once for each network, on a blank local node, and keeps the contracts that it added. The local state and
// the one for `--as bsc` hold the venues too. The others are laid over a fork, which has its own.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { type JsonRpcProvider, Wallet, getBytes, id, toQuantity } from "ethers";
import { placeVenues } from "../deploy/lib/place.js";
import { ROLE_ACCOUNTS, devnetAccount } from "../src/devnet/accounts.js";
import { startAnvil } from "../src/devnet/anvil.js";
import type { DevnetState } from "../src/devnet/state.js";
import { openProvider } from "../src/evm/provider.js";
import { NETWORKS, type Network, getNetwork } from "../src/launch/networks.js";
import { readAddresses, runHardhat } from "./deploy-process.js";

const OUT = join(__dirname, "..", "dist", "devnet");
/** Anvil's accounts have been used on public chains, so on a fork their contracts' addresses may be taken. */
const FORK_DEPLOYER = new Wallet(id("Gantry devnet deployer, for forks only"));

async function contractsOn(provider: JsonRpcProvider): Promise<DevnetState["accounts"]> {
  const dump = JSON.parse(gunzipSync(getBytes(await provider.send("anvil_dumpState", []))).toString());
  const accounts = Object.entries(dump.accounts as DevnetState["accounts"]).filter(([, { code }]) => code !== "0x");
  return Object.fromEntries(accounts.map(([address, { nonce, code, storage }]) => [address, { nonce, code, storage }]));
}

async function build(network: Network, asBsc = false): Promise<void> {
  const isWhole = asBsc || network.name === "local";
  const anvil = await startAnvil({ chainId: network.chainId });
  const target = {
    network: isWhole ? "local" : network.name,
    rpcUrl: anvil.rpcUrl,
    folder: mkdtempSync(join(tmpdir(), "gantry-")),
  };
  try {
    const provider = await openProvider(anvil.rpcUrl);
    if (network.name !== "local") await placeVenues(provider, network);
    await provider.send("anvil_setBalance", [FORK_DEPLOYER.address, toQuantity(10n ** 21n)]);
    const before = await contractsOn(provider);
    const { ok, output } = await runHardhat(["deploy", "--no-compile"], target, {
      GANTRY_AS_BSC: asBsc ? "1" : "",
      PRIVATE_KEY: FORK_DEPLOYER.privateKey,
      GANTRY_ADMIN: devnetAccount(ROLE_ACCOUNTS.admin).address,
      GANTRY_TREASURY: devnetAccount(ROLE_ACCOUNTS.treasury).address,
    });
    if (!ok) throw new Error(`The deployment for ${network.name} failed:\n${output}`);

    const added = Object.entries(await contractsOn(provider)).filter(([address]) => isWhole || !before[address]);
    const state: DevnetState = { contracts: readAddresses(target), accounts: Object.fromEntries(added) };
    // The deployer's nonce goes along, so that it cannot create a contract where one already is.
    const deployer = isWhole ? devnetAccount(ROLE_ACCOUNTS.deployer) : FORK_DEPLOYER;
    state.accounts[deployer.address] = { nonce: await provider.getTransactionCount(deployer), code: "0x", storage: {} };
    writeFileSync(join(OUT, `${asBsc ? "as-bsc" : network.name}.json`), JSON.stringify(state));
  } finally {
    await anvil.stop();
    rmSync(target.folder, { recursive: true, force: true });
  }
}

mkdirSync(OUT, { recursive: true });
const wanted = NETWORKS.filter(({ name }) => (name === "local") === (process.argv[2] === "local"));
const builds = wanted.map((network) => build(network));
if (process.argv[2] !== "local") builds.push(build(getNetwork("bsc"), true));
Promise.all(builds).catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
