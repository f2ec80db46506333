export const WAD = 10n ** 18n;
export const BPS = 10_000n;

export function ceilDiv(a: bigint, b: bigint): bigint {
  return (a + b - 1n) / b;
}

export function min(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function unit(decimals: number): bigint {
  return 10n ** BigInt(decimals);
}
