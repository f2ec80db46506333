import { utils } from "@coral-xyz/anchor";
import { ZERO_ADDRESS } from "../../launch/solana/address.js";

const BURN_ADDRESSES = new Set([ZERO_ADDRESS, "1nc1nerator11111111111111111111111111111111"]);
/** Ed25519's field, and its constant d = -121665/121666. */
const P = 2n ** 255n - 19n;
const D = 37095705934669439343138083508754565189542113879843219016388785533085940283555n;

/**
 * Whether someone can hold its key. Pools, curves, vaults and lockers of every venue own their tokens through an
 * address that is off the curve, so no list of them is needed.
 */
export function isWallet(address: string): boolean {
  if (BURN_ADDRESSES.has(address)) return false;
  const bytes = Buffer.from(utils.bytes.bs58.decode(address).toReversed());
  const y = BigInt.asUintN(255, BigInt(`0x${bytes.toString("hex")}`));
  const square = (y * y) % P;
  // `PublicKey.isOnCurve` takes the root of (y² - 1)/(dy² + 1), which is far slower than asking whether it has one.
  return y < P && jacobi(((square - 1n + P) * (D * square + 1n)) % P, P) === 1;
}

function jacobi(a: bigint, n: bigint): number {
  let [sign, low] = [1, Number(n & 7n)];
  while (a !== 0n) {
    let word = Number(BigInt.asUintN(30, a));
    if (word % 2 === 0) {
      const twos = word === 0 ? 30 : 31 - Math.clz32(word & -word);
      a >>= BigInt(twos);
      if (twos % 2 === 1 && (low === 3 || low === 5)) sign = -sign;
      if (twos > 27) continue;
      word >>= twos;
    }
    if ((word & low & 2) !== 0) sign = -sign;
    const rest = n % a;
    n = a;
    a = rest;
    low = word & 7;
  }
  return n === 1n ? sign : 0;
}
