export const TOTAL_SUPPLY = 10n ** 27n;
export const TOKEN_DECIMALS = 18;
/** What every curve but the Portal's sells. */
export const STANDARD_SALE = 8n * 10n ** 26n;

/** A curve's formulas. `sold` is in the token's smallest unit, and reserves in the quote's. */
export interface Shape {
  reserve(sold: bigint): bigint;
  /** The tokens sold once `net` has been added to the reserve at `sold`. It may pass the end of the sale. */
  soldAfter(sold: bigint, net: bigint): bigint;
  /** Whole units of quote for a whole token, with 18 decimals. */
  price(sold: bigint): bigint;
  /** The same price between smallest units, times 2^128. */
  priceX128(sold: bigint): bigint;
}
