import type { Keypair } from "@solana/web3.js";
import type { Connection } from "../../evm/connect.js";
import type { Logger } from "../log.js";
import type { Outbox } from "../outbox/outbox.js";
import type { SolanaOutbox } from "../outbox/solana.js";
import { ApiError } from "../rest/errors.js";
import type { Auth } from "../rest/route.js";
import type { Store } from "../store/store.js";
import type { ChainSettings, Settings } from "./settings.js";

export interface EvmChain {
  /** Its reads may be a second old. */
  gantry: Connection;
  outbox: Outbox;
  settings: ChainSettings;
  onDevnet: boolean;
}

export interface SolanaChain {
  outbox: SolanaOutbox;
  wallet: Keypair;
  /** Of the position that deposits go to. */
  lpOwner: Keypair;
  onDevnet: boolean;
}

/** What the routes share. */
export interface Api {
  settings: Settings;
  store: Store;
  log: Logger;
  keyAuth: Auth;
  /** The default chain is the first. */
  chains: EvmChain[];
  solana: SolanaChain | undefined;
}

export function evmChainOf({ chains }: Api, chainId: number | undefined): EvmChain {
  const chain = chains.find(({ outbox }) => chainId === undefined || outbox.chainId === chainId);
  if (chain) return chain;
  const known = chains.map(({ outbox }) => outbox.chainId).join(", ") || "none";
  throw new ApiError(422, "CHAIN_NOT_CONFIGURED", `chainId: This service has no such EVM chain. It has ${known}.`);
}

export function solanaOf({ solana }: Api): SolanaChain {
  if (solana) return solana;
  throw new ApiError(422, "CHAIN_NOT_CONFIGURED", "This service has no Solana cluster.");
}
