import { PublicKey } from "@solana/web3.js";
import { ZERO_ADDRESS } from "../../launch/solana/address.js";
import { isSquare } from "../../math/residue.js";

const BURN_ADDRESSES = new Set([ZERO_ADDRESS, "1nc1nerator11111111111111111111111111111111"]);
const BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
const [EIGHT_DIGITS, BYTES] = [58n ** 8n, new DataView(new ArrayBuffer(32))];
/** Ed25519's field, and its constant d = -121665/121666. */
const P = 2n ** 255n - 19n;
const D = 37095705934669439343138083508754565189542113879843219016388785533085940283555n;

/**
 * Whether someone can hold its key. Pools, curves, vaults and lockers of every venue own their tokens through an
 * address that is off the curve, so no list of them is needed.
 */
export function isWallet(address: string): boolean {
  if (BURN_ADDRESSES.has(address)) return false;
  const y = BigInt.asUintN(255, littleEndian(address));
  const square = (y * y) % P;
  // web3.js takes the root of (y² - 1)/(dy² + 1), which is far too slow for every holder of a token.
  return y < P && (isSquare(((square - 1n + P) * (D * square + 1n)) % P, P) ?? PublicKey.isOnCurve(address));
}

/** Eight digits at a time, which is faster than a decoder for any length. */
function littleEndian(address: string): bigint {
  let [value, part] = [0n, 0];
  for (let i = 0; i < address.length; i++) {
    part = part * 58 + BASE58.indexOf(address.charAt(i));
    if ((address.length - i) % 8 !== 1) continue;
    value = value * EIGHT_DIGITS + BigInt(part);
    part = 0;
  }
  for (let i = 0; i < 4; i++, value >>= 64n) BYTES.setBigUint64(24 - 8 * i, value);
  for (let i = 3; i >= 0; i--) value = (value << 64n) | BYTES.getBigUint64(8 * i, true);
  return value;
}
