import { getAddress, isAddress } from "ethers";
import { GantryError } from "../errors.js";

/** `value` with its checksum. `what` names it in the error. */
export function requireAddress(value: string, what: string): string {
  const trimmed = String(value).trim();
  const wellFormed = /^0x[0-9a-f]{40}$/i.test(trimmed);
  if (wellFormed && isAddress(trimmed)) return getAddress(trimmed);
  // A private key pasted in the wrong place must not reach a log.
  const shown = /[0-9a-f]{64}/i.test(trimmed) ? "given" : `"${trimmed}"`;
  const cause = wellFormed ? "fails its checksum. Copy it again" : "is not an address. Give 0x and 40 hex digits";
  throw new GantryError("InvalidAddress", `The ${what} ${shown} ${cause}.`);
}
