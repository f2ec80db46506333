const [LIMBS, BASE] = [11, 2 ** 24];
const [A, B] = [new Float64Array(LIMBS), new Float64Array(LIMBS)];
const BYTES = new DataView(new ArrayBuffer(36));

/**
 * Whether `value` is a square modulo an odd prime, both below 2^256. Undefined for the rare value that needs a long division.
 * Jacobi's symbol follows from the quotients of Euclid's algorithm and the remainders' last two bits (Schönhage), and
 * the quotients from the leading digits (Lehmer). It works on floats, since bigints would take most of its time.
 */
export function isSquare(value: bigint, prime: bigint): boolean | undefined {
  split(prime, A);
  split(value, B);
  let [lowA, lowB, sign, isOverA] = [(A[0] as number) & 3, (B[0] as number) & 3, 0, true];
  for (;;) {
    let [x, y] = [roughly(A), roughly(B)];
    const scale = Math.min(1, 2 ** 52 / Math.max(x, y));
    // The factors stay below 2^24, so the error is too small to make a true remainder of this size negative.
    const least = scale === 1 ? 0 : 2 ** 28;
    let [xa, xb, ya, yb] = [1, 0, 0, 1];
    for (x = Math.floor(x * scale), y = Math.floor(y * scale); y > 0;) {
      const quotient = Math.floor(x / y);
      const rest = x - quotient * y;
      if (rest < least) break;
      const low = quotient & 3;
      if (lowB === 2) sign ^= (low * (lowA >> 1) + (low >> 1)) & 1;
      else if (isOverA && lowA === 3 && lowB === 3) sign ^= 1;
      isOverA = (lowB & 1) === 1;
      const lowRest = (lowA - low * lowB) & 3;
      const restA = xa - quotient * ya;
      const restB = xb - quotient * yb;
      lowA = lowB;
      lowB = lowRest;
      x = y;
      y = rest;
      xa = ya;
      ya = restA;
      xb = yb;
      yb = restB;
    }
    if (scale === 1) return x === 1 && sign === 0;
    if (xb === 0) return undefined;
    for (let i = 0, carryA = 0, carryB = 0; i < LIMBS; i++) {
      const a = (A[i] as number) * xa + (B[i] as number) * xb + carryA;
      const b = (A[i] as number) * ya + (B[i] as number) * yb + carryB;
      carryA = Math.floor(a / BASE);
      carryB = Math.floor(b / BASE);
      A[i] = a - carryA * BASE;
      B[i] = b - carryB * BASE;
    }
  }
}

function split(value: bigint, limbs: Float64Array): void {
  for (let i = 0; i < 4; i++, value >>= 64n) BYTES.setBigUint64(8 * i, value, true);
  for (let i = 0; i < LIMBS; i++) limbs[i] = BYTES.getUint32(3 * i, true) & (BASE - 1);
}

function roughly(limbs: Float64Array): number {
  let value = 0;
  for (let i = LIMBS - 1; i >= 0; i--) value = value * BASE + (limbs[i] as number);
  return value;
}
