import { callRpc } from "../http.js";

/** Hands a signed transaction to 48 Club's builder, or another with its call, and not to the public mempool. */
export async function sendPrivateTransaction(url: string, raw: string): Promise<void> {
  await callRpc(url, "The relay", "eth_sendPrivateTransaction", [raw]);
}
