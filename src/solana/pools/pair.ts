// A venue orders a pool's mints as A and B. Users think of a token and its quote.
import type { PublicKey } from "@solana/web3.js";
import BN from "bn.js";
import { Decimal } from "decimal.js";
import { GantryError } from "../../errors.js";
import { USDC } from "../../launch/solana/quotes.js";
import { DECIMAL, formatAmount, parseAmount } from "../../math/decimal.js";
import { BPS, ceilDiv } from "../../math/integers.js";
import { u64 } from "../codec.js";
import type { SolanaConnection } from "../connect.js";
import { WRAPPED_SOL, decimalsOf } from "../spl.js";
import type { Deposit, Facts, Part, PoolStep, Scope, Trade, Verbs } from "./types.js";

export interface Asset {
  mint: PublicKey;
  program: PublicKey;
  decimals: number;
  data: Buffer;
}

export interface Pair {
  a: Asset;
  b: Asset;
  token: Asset;
  quote: Asset;
}

export const big = (value: BN): bigint => BigInt(value.toString());
export const bn = (value: bigint | number): BN => new BN(value.toString());

export async function getAsset({ connection }: SolanaConnection, mint: PublicKey): Promise<Asset> {
  const info = await connection.getAccountInfo(mint);
  const decimals = decimalsOf(info);
  if (info && decimals !== undefined) return { mint, program: info.owner, decimals, data: info.data };
  throw new GantryError("TokenNotFound", `${mint} is not a mint on this cluster. Check the address.`);
}

export async function getPair(
  { gantry, quote }: Pick<Scope, "gantry" | "quote">,
  mintA: PublicKey,
  mintB: PublicKey,
): Promise<Pair> {
  const [a, b] = await Promise.all([getAsset(gantry, mintA), getAsset(gantry, mintB)]);
  const mints = [mintA, mintB].map(String);
  const chosen = quote ?? [USDC.address, String(WRAPPED_SOL)].find((mint) => mints.includes(mint)) ?? String(mintB);
  if (!mints.includes(chosen))
    throw new GantryError("InvalidAddress", `The pool has ${mints.join(" and ")}, not ${chosen}.`);
  return chosen === mints[0] ? { a, b, token: b, quote: a } : { a, b, token: a, quote: b };
}

/** Between a user's price and the venue's, of A in B, in either direction. */
export function orient({ a, token }: Pair, price: Decimal): Decimal {
  return a === token ? price : new Decimal(1).div(price);
}

export function parsePrice(text: string): Decimal {
  if (DECIMAL.test(text.trim()) && !new Decimal(text.trim()).isZero()) return new Decimal(text.trim());
  throw new GantryError("InvalidAmount", `"${text}" is not a price. Write a number above zero, such as 0.25.`);
}

export function showPrice(pair: Pair, venuePrice: Decimal): string {
  return orient(pair, venuePrice).toSignificantDigits(12).toFixed();
}

export function mintFacts({ token, quote }: Pair): Facts {
  return { token: String(token.mint), quote: String(quote.mint) };
}

/** `tokenAmount` and `quoteAmount`, or with a prefix such as "max", `maxTokenAmount`. */
export function amountFacts({ a, token, quote }: Pair, [ofA, ofB]: readonly [BN, BN], prefix = ""): Facts {
  const [tokens, quotes] = a === token ? [ofA, ofB] : [ofB, ofA];
  return {
    [prefix ? `${prefix}TokenAmount` : "tokenAmount"]: formatAmount(big(tokens), token.decimals),
    [prefix ? `${prefix}QuoteAmount` : "quoteAmount"]: formatAmount(big(quotes), quote.decimals),
  };
}

export function unitsOf({ decimals }: Asset, amount: string): BN {
  const units = parseAmount(amount, decimals);
  if (units === 0n) throw tooSmall();
  return u64(units);
}

export function depositOf(pair: Pair, { tokenAmount, quoteAmount }: Deposit): { isA: boolean; amount: BN } {
  if ((tokenAmount === undefined) === (quoteAmount === undefined))
    throw new GantryError("InvalidAmount", "Give an amount of the token or of the quote. The other follows from it.");
  const asset = tokenAmount === undefined ? pair.quote : pair.token;
  return { isA: asset === pair.a, amount: unitsOf(asset, tokenAmount ?? quoteAmount ?? "") };
}

export function tradeOf(pair: Pair, { side, amount }: Trade): { isA: boolean; amount: BN } {
  return depositOf(pair, side === "buy" ? { quoteAmount: amount } : { tokenAmount: amount });
}

export function partOf(whole: BN, { bps = 10_000 }: Part): BN {
  if (!Number.isInteger(bps) || bps < 1 || bps > 10_000)
    throw new GantryError("InvalidAmount", `A part is from 1 to 10,000 basis points, not ${bps}.`);
  const part = whole.muln(bps).divn(10_000);
  if (part.isZero()) throw new GantryError("AmountTooSmall", "That part of the position holds nothing.");
  return part;
}

export function atMost({ slippage }: Scope, [a, b]: readonly [BN, BN]): [BN, BN] {
  const raised = (amount: BN): BN => u64((big(amount) * (BPS + slippage)) / BPS);
  return [raised(a), raised(b)];
}

export function atLeast({ slippage }: Scope, [a, b]: readonly [BN, BN]): [BN, BN] {
  return [bn((big(a) * (BPS - slippage)) / BPS), bn((big(b) * (BPS - slippage)) / BPS)];
}

/** `build` gets the least that may come out. */
export async function swapOf(
  { slippage }: Scope,
  pair: Pair,
  { isA, amount, output }: { isA: boolean; amount: BN; output: BN },
  build: (limit: BN) => Promise<Omit<PoolStep, "facts">>,
): ReturnType<Verbs["swap"]> {
  const [amountIn, amountOut, [from, to]] = [big(amount), big(output), isA ? [pair.a, pair.b] : [pair.b, pair.a]];
  if (amountOut <= 0n) throw new GantryError("AmountTooSmall", "The amount is too small to give anything. Use more.");
  const limit = ceilDiv(amountOut * (BPS - slippage), BPS);
  const facts = {
    amountIn: formatAmount(amountIn, from.decimals),
    amountOut: formatAmount(amountOut, to.decimals),
    minAmountOut: formatAmount(limit, to.decimals),
  };
  const quote = { amountIn, amountOut, limit };
  return { ...quote, build: async () => ({ ...(await build(bn(limit))), facts, ...quote }) };
}

export function tooSmall(): GantryError {
  return new GantryError("AmountTooSmall", "The amount is too small to add any liquidity. Use more.");
}

export function offRange(cause: string): GantryError {
  return new GantryError("PriceOutOfRange", cause);
}

export function notOwned({ address, owner }: Pick<Scope, "address" | "owner">): GantryError {
  return new GantryError("Unauthorized", `${address} does not belong to ${owner}. Check the account.`);
}
