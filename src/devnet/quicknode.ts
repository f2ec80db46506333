// A stand-in for QuickNode's webhooks: it runs a filter on a block with its receipts, and signs the result as QuickNode does.
import { createHmac, randomUUID } from "node:crypto";
import { runInNewContext } from "node:vm";
import type { JsonRpcProvider } from "ethers";

/** What `filter` makes of the block that has `txHash`. */
export async function filterBlock(provider: JsonRpcProvider, filter: string, txHash: string): Promise<unknown> {
  const { blockNumber } = await provider.send("eth_getTransactionReceipt", [txHash]);
  const [block, receipts] = await Promise.all([
    provider.send("eth_getBlockByNumber", [blockNumber, true]),
    provider.send("eth_getBlockReceipts", [blockNumber]),
  ]);
  return JSON.parse(
    runInNewContext(`${filter}\nJSON.stringify(main(payload))`, {
      payload: { data: [{ block, receipts }], metadata: {} },
    }),
  );
}

export function deliverWebhook(url: string, token: string, payload: unknown): Promise<Response> {
  const [body, nonce, timestamp] = [JSON.stringify(payload), randomUUID(), String(Math.floor(Date.now() / 1000))];
  const signature = createHmac("sha256", token)
    .update(nonce + timestamp + body)
    .digest("hex");
  const headers = {
    "content-type": "application/json",
    "x-qn-nonce": nonce,
    "x-qn-timestamp": timestamp,
    "x-qn-signature": signature,
  };
  return fetch(url, { method: "POST", headers, body });
}
