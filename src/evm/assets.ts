import { LaunchToken__factory } from "../../typechain-types/index.js";
import { GantryError } from "../errors.js";
import { type Asset, NATIVE } from "../launch/terms.js";
import { printable } from "../launch/text.js";
import { formatAmount } from "../math/decimal.js";
import type { Connection } from "./connect.js";
import { ifSupported } from "./errors.js";

export async function readAsset({ provider, nativeSymbol }: Connection, address: string): Promise<Asset> {
  if (address === NATIVE) return { address, symbol: nativeSymbol, decimals: 18 };
  const token = LaunchToken__factory.connect(address, provider);
  const [symbol, decimals] = await Promise.all([readText(token.symbol()), token.decimals()]);
  return { address, symbol: symbol ?? address, decimals: Number(decimals) };
}

/** Undefined for a missing function, and for bytes that are not UTF-8, which nothing on chain forbids. */
export async function readText(call: Promise<string>): Promise<string | undefined> {
  try {
    return await ifSupported(call);
  } catch (error) {
    if (/deferred error during ABI decoding|invalid codepoint/i.test((error as Error).message)) return undefined;
    throw error;
  }
}

export function balanceOf({ provider }: Connection, asset: string, account: string): Promise<bigint> {
  if (asset === NATIVE) return provider.getBalance(account);
  return LaunchToken__factory.connect(asset, provider).balanceOf(account);
}

export async function requireBalance(gantry: Connection, asset: Asset, account: string, amount: bigint): Promise<void> {
  const balance = await balanceOf(gantry, asset.address, account);
  if (balance >= amount) return;
  const [held, needed] = [balance, amount].map((value) => formatAmount(value, asset.decimals));
  const cause = `${account} holds ${held} ${printable(asset.symbol)} and needs ${needed}.`;
  throw new GantryError("InsufficientFunds", `${cause} Fund it or use a smaller amount.`);
}
