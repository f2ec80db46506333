import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type JsonRpcProvider, toBeHex, toQuantity } from "ethers";
import type { NetworkName } from "../launch/networks.js";

/** What running `deploy/` for one network added to a chain. `scripts/build-devnet.ts` writes one for each. */
export interface DevnetState {
  /** Addresses by deployment name, the venues included. */
  contracts: Record<string, string>;
  accounts: Record<string, { nonce: number; code: string; storage: Record<string, string> }>;
}

export function readState(network: NetworkName | "as-bsc"): DevnetState {
  const root = join(require.resolve("gantry-launchpad/package.json"), "..");
  return JSON.parse(readFileSync(join(root, "dist", "devnet", `${network}.json`), "utf8"));
}

export async function loadState(provider: JsonRpcProvider, { accounts }: DevnetState): Promise<void> {
  const load = async ([address, { nonce, code, storage }]: [
    string,
    DevnetState["accounts"][string],
  ]): Promise<void> => {
    await provider.send("anvil_setCode", [address, code]);
    await provider.send("anvil_setNonce", [address, toQuantity(nonce)]);
    for (const [slot, value] of Object.entries(storage)) {
      await provider.send("anvil_setStorageAt", [address, toBeHex(slot, 32), toBeHex(value, 32)]);
    }
  };
  await Promise.all(Object.entries(accounts).map(load));
  await provider.send("evm_mine", []);
}
