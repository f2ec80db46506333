import { GantryError } from "../errors.js";
import { BPS, WAD, ceilDiv, unit } from "./integers.js";

export const TOTAL_SUPPLY = 10n ** 27n;
export const TOKEN_DECIMALS = 18;

/** (supply left + h) × (reserve + r) = k. The three have 18 decimals; `decimals` is the quote asset's. */
export interface Curve {
  r: bigint;
  h: bigint;
  k: bigint;
  decimals: number;
}

/** All that a curve trade depends on. Taxes are those of Flap's tax tokens, and zero when left out. */
export interface CurveState {
  curve: Curve;
  supply: bigint;
  threshold: bigint;
  buyFeeBps: number;
  sellFeeBps: number;
  buyTaxBps?: number;
  sellTaxBps?: number;
}

export interface CurveQuote {
  /** What the trade takes. Less than was offered when a buy fills the curve. */
  amountIn: bigint;
  amountOut: bigint;
  /** In the quote asset, as is `tax`. */
  fee: bigint;
  tax: bigint;
  supplyAfter: bigint;
  priceAfter: bigint;
  graduates: boolean;
}

export function curveOf(r: bigint, h: bigint, decimals: number): Curve {
  return { r, h, k: (r * (TOTAL_SUPPLY + h)) / WAD, decimals };
}

/** The quote that backs `supply`, in its smallest unit. */
export function reserveUp({ r, h, k, decimals }: Curve, supply: bigint): bigint {
  const reserve = ceilDiv(k * WAD, TOTAL_SUPPLY + h - supply) - r;
  return ceilDiv(reserve * unit(decimals), WAD);
}

export function supplyDown({ r, h, k, decimals }: Curve, reserve: bigint): bigint {
  return TOTAL_SUPPLY + h - ceilDiv(k * WAD, r + (reserve * WAD) / unit(decimals));
}

/** Whole units of quote for a whole token, with 18 decimals. */
export function priceAt({ h, k }: Curve, supply: bigint): bigint {
  return (k * WAD) / ((TOTAL_SUPPLY + h - supply) ** 2n / WAD);
}

/** The same price between smallest units, times 2^128. */
export function priceX128At({ h, k, decimals }: Curve, supply: bigint): bigint {
  return ((k * unit(decimals)) << 128n) / (TOTAL_SUPPLY + h - supply) ** 2n;
}

/** The part of the raise that is in, with 18 decimals. */
export function progressAt(curve: Curve, supply: bigint, threshold: bigint): bigint {
  return (reserveUp(curve, supply) * WAD) / reserveUp(curve, threshold);
}

/** What it costs, fee and tax included, to buy all that is left. */
export function costToFill({ curve, supply, threshold, buyFeeBps, buyTaxBps = 0 }: CurveState): bigint {
  const room = reserveUp(curve, threshold) - reserveUp(curve, supply);
  return ceilDiv(room * BPS, BPS - BigInt(buyFeeBps + buyTaxBps));
}

/** The Portal's result for a buy with `amount` of quote, to the last unit. */
export function quoteCurveBuy(state: CurveState, amount: bigint): CurveQuote {
  const { curve, supply, threshold, buyFeeBps, buyTaxBps = 0 } = state;
  requireNotNegative(amount);
  const filling = costToFill(state);
  const graduates = amount >= filling;
  const amountIn = graduates ? filling : amount;
  const net = (amountIn * (BPS - BigInt(buyFeeBps + buyTaxBps))) / BPS;
  let supplyAfter = threshold;
  if (!graduates) supplyAfter = net === 0n ? supply : supplyDown(curve, reserveUp(curve, supply) + net);
  return {
    amountIn,
    amountOut: supplyAfter - supply,
    fee: partDown(amountIn, buyFeeBps),
    tax: partDown(amountIn, buyTaxBps),
    supplyAfter,
    priceAfter: priceAt(curve, supplyAfter),
    graduates,
  };
}

/** The Portal's result for a sale of `amount` tokens, to the last unit. */
export function quoteCurveSell({ curve, supply, sellFeeBps, sellTaxBps = 0 }: CurveState, amount: bigint): CurveQuote {
  requireNotNegative(amount);
  if (amount > supply) {
    throw new GantryError("AmountExceedsSupply", "That is more than the curve has sold. Sell a smaller amount.");
  }
  const supplyAfter = supply - amount;
  const gross = reserveUp(curve, supply) - reserveUp(curve, supplyAfter);
  const fee = partDown(gross, sellFeeBps);
  const tax = partDown(gross, sellTaxBps);
  const priceAfter = priceAt(curve, supplyAfter);
  return { amountIn: amount, amountOut: gross - fee - tax, fee, tax, supplyAfter, priceAfter, graduates: false };
}

function partDown(amount: bigint, bps: number): bigint {
  return (amount * BigInt(bps)) / BPS;
}

function requireNotNegative(amount: bigint): void {
  if (amount < 0n) throw new GantryError("InvalidAmount", `The amount is ${amount}. It cannot be negative.`);
}
