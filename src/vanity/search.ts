import { concat, getBytes, hexlify } from "ethers";
import { createKeccak } from "hash-wasm";

/** Find a salt for which the last four bytes of the CREATE2 address, under `mask`, equal `value`. */
export interface Search {
  deployer: string;
  initCodeHash: string;
  /** The first salt to try. Its last eight bytes count up from there. */
  start: string;
  mask: number;
  value: number;
}

export interface Batch {
  attempts: number;
  salt: string | undefined;
}

/** Returns a function that tries up to `count` more salts each time it is called. */
export async function startSearch(search: Search): Promise<(count: number) => Batch> {
  const keccak = await createKeccak(256);
  const preimage = getBytes(concat(["0xff", search.deployer, search.start, search.initCodeHash]));
  const { mask, value } = search;
  const increment = (): void => {
    for (let i = 52; i > 44; i--) {
      preimage[i] = (preimage[i] ?? 0) + 1;
      if (preimage[i] !== 0) return;
    }
  };
  return (count) => {
    for (let attempts = 1; attempts <= count; attempts++) {
      const hash = keccak.init().update(preimage).digest("binary");
      const tail = ((hash[28] ?? 0) << 24) | ((hash[29] ?? 0) << 16) | ((hash[30] ?? 0) << 8) | (hash[31] ?? 0);
      const salt = (tail & mask) >>> 0 === value ? hexlify(preimage.subarray(21, 53)) : undefined;
      increment();
      if (salt) return { attempts, salt };
    }
    return { attempts: count, salt: undefined };
  };
}
