import { WAD, max } from "./integers.js";
import type { Shape } from "./shape.js";

/** four.meme trades whole multiples of this. */
export const LOT = 10n ** 9n;
/** The virtual tokens before any trade. */
const T0 = (78_400n * 10n ** 24n) / 73n;

export interface FourMemeCurve {
  shape: "fourmeme";
  /** four.meme's K. */
  k: bigint;
}

export function fourMemeCurve(raise: bigint): FourMemeCurve {
  return { shape: "fourmeme", k: ((raise * 25n) / 73n / 10n ** 9n) * (T0 / 10n ** 9n) };
}

export function fourMemeShape({ k }: FourMemeCurve): Shape {
  const virtualQuote = (sold: bigint): bigint => (k * WAD) / (T0 - sold);
  return {
    reserve: (sold) => virtualQuote(sold) - virtualQuote(0n),
    soldAfter: (sold, net) => sold + (max(0n, T0 - sold - (k * WAD) / (virtualQuote(sold) + net)) / LOT) * LOT,
    price: (sold) => (k * WAD * WAD) / (T0 - sold) ** 2n,
    priceX128: (sold) => ((k * WAD) << 128n) / (T0 - sold) ** 2n,
  };
}
