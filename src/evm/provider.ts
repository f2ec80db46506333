import { FetchRequest, JsonRpcProvider, Network } from "ethers";
import { GantryError } from "../errors.js";

const REQUEST_TIMEOUT_MS = 30_000;

/**
 * A provider that fails at once if the node is not there. Errors name the host alone, as a path often holds a key.
 * It answers a repeated request from memory for `cacheMs`, by default never.
 */
export async function openProvider(rpcUrl: string, cacheMs = -1): Promise<JsonRpcProvider> {
  if (!URL.canParse(rpcUrl) || !/^https?:$/.test(new URL(rpcUrl).protocol)) {
    throw new GantryError("InvalidRpcUrl", "The RPC URL is not valid. It has to start with http:// or https://.");
  }
  const request = new FetchRequest(rpcUrl);
  request.timeout = REQUEST_TIMEOUT_MS;
  let network: Network;
  try {
    const probe = request.clone();
    probe.body = { jsonrpc: "2.0", id: 1, method: "eth_chainId", params: [] };
    const response = await probe.send();
    response.assertOk();
    network = Network.from(BigInt(response.bodyJson.result));
  } catch (cause) {
    const { code, shortMessage = code } = cause as { code?: string; shortMessage?: string };
    const reason = shortMessage ? ` (${shortMessage})` : "";
    const message = `No Ethereum node answers at ${new URL(rpcUrl).host}${reason}. Check the URL, or run "gantry devnet".`;
    throw new GantryError("RpcUnreachable", message, { cause });
  }
  return new JsonRpcProvider(request, network, {
    staticNetwork: network,
    batchMaxCount: 1,
    cacheTimeout: cacheMs,
    pollingInterval: 500,
  });
}

/** For reads that depend on the time: the pending block's is the soonest that a transaction can have. */
export const NEXT_BLOCK = { blockTag: "pending" } as const;
