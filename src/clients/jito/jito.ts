import { GantryError } from "../../errors.js";
import { callRpc } from "../http.js";

export const JITO_URL = "https://mainnet.block-engine.jito.wtf/api/v1/bundles";

/** That Jito takes a bundle does not mean that it lands. `transactions` are in base64. */
export async function sendBundle(url: string, transactions: string[]): Promise<void> {
  await callRpc(url, "Jito", "sendBundle", [transactions, { encoding: "base64" }]);
}

/** One at random, since bundles that tip the same account wait for each other. */
export async function pickTipAccount(url: string): Promise<string> {
  const accounts = await callRpc(url, "Jito", "getTipAccounts", []);
  const account: unknown = Array.isArray(accounts) && accounts[Math.floor(Math.random() * accounts.length)];
  if (typeof account === "string") return account;
  throw new GantryError("InvalidResponse", "Jito names no tip account. Check JITO_URL.");
}
