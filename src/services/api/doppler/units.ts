// Doppler's units, as a launch file writes them.
import { Decimal } from "decimal.js";
import { formatPercent } from "../../../math/decimal.js";
import { BPS, WAD, apportion, sum } from "../../../math/integers.js";
import { type ApiError, refusal } from "../../rest/errors.js";

const Exact = Decimal.clone({ precision: 60 });

export function broken(field: string, message: string, code = "INVALID_REQUEST"): ApiError {
  return refusal(422, code, [{ field, message }]);
}

export function positive(field: string, digits: string): bigint {
  if (BigInt(digits) > 0n) return BigInt(digits);
  throw broken(field, "Has to be above zero", "INVALID_BIGINT");
}

/** A fee in millionths. */
export function feeOf(field: string, fee: number): string {
  if (fee % 100 === 0) return formatPercent(fee / 100);
  throw broken(field, "Has to be a multiple of 100, which is 0.01%");
}

/** Shares of 1e18, rounded to basis points that still add up. */
export function percentsOf(field: string, shares: bigint[], code?: string): string[] {
  if (sum(shares) !== WAD) throw broken(field, `The shares add up to ${sum(shares)}. Make that ${WAD}`, code);
  const parts = apportion(BPS, shares);
  if (parts.some((part, i) => part === 0n && shares[i] !== 0n))
    throw broken(field, "A share is under 0.01%, which is the least", code);
  return parts.map(formatPercent);
}

/** Dollars as whole units of the quote, rounded down. */
export function inQuote(usd: number, priceUsd: number, decimals: number): string {
  return new Exact(usd).div(priceUsd).toFixed(decimals, Decimal.ROUND_DOWN);
}
