import type { JsonRpcProvider } from "ethers";
import { GantryError } from "../errors.js";
import { openProvider } from "../evm/provider.js";
import { getNetwork } from "../launch/networks.js";
import { ACCOUNT_COUNT, devnetAccount } from "./accounts.js";
import { type Anvil, type AnvilOptions, startAnvil } from "./anvil.js";
import { loadState, readState } from "./state.js";

export interface DevnetOptions extends Omit<AnvilOptions, "chainId"> {
  /** Chain id 56, with the launchpads at Flap's and four.meme's addresses. Not for a fork. */
  asBsc?: boolean;
}

export interface Devnet extends Anvil {
  chainId: number;
  contracts: Record<string, string>;
  provider: JsonRpcProvider;
}

/** A local chain with Gantry on it: beside real DEX bytecode, or on a fork beside that network's own venues. */
export async function startDevnet(options: DevnetOptions = {}): Promise<Devnet> {
  // Asking first gives a clear error for a wrong URL, where Anvil would keep retrying.
  if (options.forkUrl) getNetwork(await chainIdAt(options.forkUrl));
  const anvil = await startAnvil({ ...options, chainId: options.asBsc ? 56 : undefined });
  try {
    const provider = await openProvider(anvil.rpcUrl);
    const chainId = Number((await provider.getNetwork()).chainId);
    const state = readState(options.asBsc ? "as-bsc" : getNetwork(chainId).name);
    await loadState(provider, state);
    if (options.forkUrl) await prepareFork(provider, state.contracts);
    const stop = (): Promise<void> => {
      provider.destroy();
      return anvil.stop();
    };
    return { ...anvil, stop, chainId, contracts: state.contracts, provider };
  } catch (error) {
    await anvil.stop();
    throw error;
  }
}

/** A node on this machine that says it is Anvil or Hardhat: somewhere that nothing of value can be spent. */
export async function isDevnet(provider: JsonRpcProvider, rpcUrl: string): Promise<boolean> {
  if (!/^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(rpcUrl).hostname)) return false;
  const client: string = await provider.send("web3_clientVersion", []).catch(() => "");
  return /^(anvil|HardhatNetwork)\b/i.test(client);
}

/** On public chains, strangers have delegated the well-known accounts to code that forwards whatever they receive. */
export async function clearDelegations(provider: JsonRpcProvider): Promise<void> {
  for (let i = 0; i < ACCOUNT_COUNT; i++) await provider.send("anvil_setCode", [devnetAccount(i).address, "0x"]);
}

async function chainIdAt(rpcUrl: string): Promise<number> {
  const provider = await openProvider(rpcUrl);
  return Number((await provider.getNetwork().finally(() => provider.destroy())).chainId);
}

async function prepareFork(provider: JsonRpcProvider, contracts: Record<string, string>): Promise<void> {
  await clearDelegations(provider);
  for (const [name, address] of Object.entries(contracts)) {
    if ((await provider.getCode(address)) !== "0x") continue;
    const message = `The forked chain has no ${name} at ${address}. Fork a node of that network that is in sync.`;
    throw new GantryError("VenueMissing", message);
  }
}
