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

export function max(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

/** The least value from `low` to `high` that passes a test which, once passed, stays passed. Past `high` if none does. */
export function firstWhere(low: bigint, high: bigint, passes: (value: bigint) => boolean): bigint {
  let [from, to] = [low, high + 1n];
  while (from < to) {
    const middle = (from + to) / 2n;
    if (passes(middle)) to = middle;
    else from = middle + 1n;
  }
  return from;
}

export function sqrtDown(value: bigint): bigint {
  if (value === 0n) return 0n;
  let root = 1n << BigInt(value.toString(16).length * 2);
  for (let next = (root + value / root) / 2n; next < root; next = (root + value / root) / 2n) root = next;
  return root;
}

export function sum(values: readonly bigint[]): bigint {
  return values.reduce((total, value) => total + value, 0n);
}

/** Splits `total` by `weights`, to the last unit: what rounding down leaves goes to the largest remainders, the earlier first. */
export function apportion(total: bigint, weights: readonly bigint[]): bigint[] {
  const whole = sum(weights);
  const parts = weights.map((weight) => (total * weight) / whole);
  const rests = weights.map((weight) => (total * weight) % whole);
  const byRest = Array.from(rests.keys()).toSorted((a, b) =>
    rests[a] === rests[b] ? a - b : (rests[a] as bigint) > (rests[b] as bigint) ? -1 : 1,
  );
  for (const i of byRest.slice(0, Number(total - sum(parts)))) parts[i] = (parts[i] as bigint) + 1n;
  return parts;
}
