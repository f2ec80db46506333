import { concat, getCreate2Address, hexlify, keccak256, randomBytes } from "ethers";
import { GantryError } from "../errors.js";
import { requireAddress } from "../launch/address.js";
import type { Search } from "./search.js";

/** "GNTR". A salt that starts with it works only for the creator in its next 20 bytes. */
const MARKER = "0x474e5452";
const MAX_SUFFIX_DIGITS = 8;

export interface VanityRequest {
  /** Up to eight hex digits, in any letter case. */
  suffix: string;
  /** The launchpad. */
  deployer: string;
  /** The token implementation that it clones. */
  implementation: string;
  /** The account that will launch. Without one the salt is unmarked, and whoever sees it can use it first. */
  creator?: string;
}

export interface VanityResult {
  salt: string;
  address: string;
  attempts: number;
  seconds: number;
}

/** The address of the EIP-1167 clone that `deployer` creates with `salt`. */
export function predictTokenAddress(deployer: string, implementation: string, salt: string): string {
  return getCreate2Address(deployer, salt, cloneCodeHash(implementation));
}

/** A search from a random start, so that no two workers or runs repeat each other. */
export function toSearch({ suffix, deployer, implementation, creator }: VanityRequest): Search {
  if (!/^[0-9a-f]*$/i.test(suffix)) {
    throw new GantryError("InvalidSuffix", `No address ends in "${suffix}". Use only the digits 0-9 and a-f.`);
  }
  if (suffix.length > MAX_SUFFIX_DIGITS) {
    const cause = `A suffix of ${suffix.length} digits takes about 16^${suffix.length} tries.`;
    throw new GantryError("InvalidSuffix", `${cause} Use at most ${MAX_SUFFIX_DIGITS} digits.`);
  }
  const marked = creator !== undefined;
  return {
    deployer: requireAddress(deployer, "deployer"),
    initCodeHash: cloneCodeHash(requireAddress(implementation, "implementation")),
    start: marked ? concat([MARKER, requireAddress(creator, "creator"), randomBytes(8)]) : hexlify(randomBytes(32)),
    mask: 16 ** suffix.length - 1,
    value: Number(`0x0${suffix}`),
  };
}

/** Derives the address anew with ethers, so that a fault in the miner cannot yield a wrong salt. */
export function toResult(request: VanityRequest, salt: string, attempts: number, startedAt: number): VanityResult {
  const address = predictTokenAddress(request.deployer, request.implementation, salt);
  if (!address.toLowerCase().endsWith(request.suffix.toLowerCase())) {
    throw new GantryError("MinerFault", `The miner's salt ${salt} gives ${address}. Please report this.`);
  }
  return { salt, address, attempts, seconds: (Date.now() - startedAt) / 1000 };
}

function cloneCodeHash(implementation: string): string {
  return keccak256(
    concat(["0x3d602d80600a3d3981f3363d3d373d3d3d363d73", implementation, "0x5af43d82803e903d91602b57fd5bf3"]),
  );
}
