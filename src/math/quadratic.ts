import { WAD, ceilDiv, firstWhere } from "./integers.js";
import { STANDARD_SALE, type Shape, TOTAL_SUPPLY } from "./shape.js";

/** A price that grows with the square of the supply, the pool's 200 million tokens included. */
export interface QuadraticCurve {
  shape: "quadratic";
  raise: bigint;
}

const BASE = TOTAL_SUPPLY - STANDARD_SALE;
const cube = (sold: bigint): bigint => (BASE + sold) ** 3n / WAD;
const SPAN = cube(STANDARD_SALE) - cube(0n);

export function quadraticShape({ raise }: QuadraticCurve): Shape {
  const reserve = (sold: bigint): bigint => ceilDiv((cube(sold) - cube(0n)) * raise, SPAN);
  return {
    reserve,
    soldAfter: (sold, net) => firstWhere(sold, STANDARD_SALE, (more) => reserve(more) > reserve(sold) + net) - 1n,
    price: (sold) => (3n * raise * (BASE + sold) ** 2n) / SPAN,
    priceX128: (sold) => (((3n * raise) << 128n) * ((BASE + sold) ** 2n / WAD)) / SPAN,
  };
}
