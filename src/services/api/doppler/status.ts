import { notFound } from "../../rest/errors.js";
import { type Api, type EvmChain, type SolanaChain, evmChainOf, solanaOf } from "../context.js";
import type { LaunchStatus } from "./results.js";

type Progress = Omit<LaunchStatus, "launchId" | "chainId">;

const FAILURES = {
  reverted: { code: "TX_REVERTED", message: "Transaction reverted on-chain" },
  cancelled: { code: "TX_CANCELLED", message: "It was not mined in time, and has been called off" },
  lost: { code: "TX_REPLACED", message: "Another transaction of the service's account took its place" },
  expired: { code: "TX_EXPIRED", message: "Its blockhash expired before it landed" },
};
const NOT_OURS = "This service has no launch with that id.";

export async function statusOf(api: Api, launchId: string): Promise<LaunchStatus> {
  const [chain = "", hash = ""] = launchId.split(":");
  if (chain === "solana") return { launchId, chainId: chain, ...(await onSolana(solanaOf(api), hash)) };
  const chainId = Number(chain);
  return { launchId, chainId, ...(await onEvm(evmChainOf(api, chainId), hash.toLowerCase())) };
}

/** A raised fee changes the hash. The id keeps the first, and `txHash` is the one that was mined. */
async function onEvm({ gantry: { provider }, outbox: { store, chain } }: EvmChain, hash: string): Promise<Progress> {
  const row = await store
    .selectFrom("api_launches as launch")
    .innerJoin("outbox", (join) => join.onRef("outbox.chain", "=", "launch.chain").onRef("key", "=", "outbox_key"))
    .select(["token", "pool", "pool_id", "status", "outbox.tx_hash", "block_number"])
    .where("launch.chain", "=", chain)
    .where("launch.tx_hash", "=", hash)
    .executeTakeFirst();
  // Doppler calls any transaction pending that has no receipt.
  if (!row && (await provider.getTransactionReceipt(hash))) throw notFound("LAUNCH_NOT_FOUND", NOT_OURS);
  const { status = "pending", block_number: block = null } = row ?? {};
  const confirmations = block === null ? 0 : Math.max(1, (await provider.getBlockNumber()) - block + 1);
  const progress = { txHash: row?.tx_hash ?? hash, confirmations };
  if (!row || status === "pending") return { status: "pending", ...progress };
  if (status !== "confirmed") return { status: "reverted", ...progress, error: FAILURES[status] };
  const result = {
    tokenAddress: row.token,
    poolOrHookAddress: row.pool,
    poolId: row.pool_id,
    blockNumber: String(block),
  };
  return { status, ...progress, result };
}

async function onSolana({ outbox: { store, chain } }: SolanaChain, txHash: string): Promise<Progress> {
  const row = await store
    .selectFrom("api_launches as launch")
    .innerJoin("solana_outbox as outbox", (join) =>
      join.onRef("outbox.chain", "=", "launch.chain").onRef("key", "=", "outbox_key"),
    )
    .select(["token", "pool", "status", "slot", "error"])
    .where("launch.chain", "=", chain)
    .where("tx_hash", "=", txHash)
    .executeTakeFirst();
  if (!row) throw notFound("LAUNCH_NOT_FOUND", NOT_OURS);
  const { status, slot, token, pool, error } = row;
  const progress = { txHash, confirmations: slot === null ? 0 : 1 };
  if (status === "pending") return { status, ...progress };
  if (status !== "confirmed")
    return {
      status: "reverted",
      ...progress,
      error: error ? { ...FAILURES.reverted, message: error } : FAILURES.expired,
    };
  return {
    status,
    ...progress,
    result: { tokenAddress: token, poolOrHookAddress: pool, poolId: null, blockNumber: String(slot) },
  };
}
