import { WAD, ceilDiv, unit } from "./integers.js";
import { type Shape, TOTAL_SUPPLY } from "./shape.js";

/** (supply left + h) × (reserve + r) = k. The three have 18 decimals; `decimals` is the quote asset's. */
export interface FlapCurve {
  shape: "flap";
  r: bigint;
  h: bigint;
  k: bigint;
  decimals: number;
}

export function flapCurve(r: bigint, h: bigint, decimals: number): FlapCurve {
  return { shape: "flap", r, h, k: (r * (TOTAL_SUPPLY + h)) / WAD, decimals };
}

export function flapShape({ r, h, k, decimals }: FlapCurve): Shape {
  const left = (sold: bigint): bigint => TOTAL_SUPPLY + h - sold;
  const reserve = (sold: bigint): bigint => ceilDiv((ceilDiv(k * WAD, left(sold)) - r) * unit(decimals), WAD);
  return {
    reserve,
    // A rounded-up reserve covers a little more than was sold. Paying nothing in must not buy that.
    soldAfter: (sold, net) =>
      net === 0n ? sold : left(0n) - ceilDiv(k * WAD, r + ((reserve(sold) + net) * WAD) / unit(decimals)),
    price: (sold) => (k * WAD) / (left(sold) ** 2n / WAD),
    priceX128: (sold) => ((k * unit(decimals)) << 128n) / left(sold) ** 2n,
  };
}
