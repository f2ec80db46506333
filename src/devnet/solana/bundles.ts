// A stand-in for Jito's block engine. As there, an accepted bundle that would fail is dropped without a word.
import { createHash } from "node:crypto";
import { PublicKey, SystemProgram, type VersionedTransaction } from "@solana/web3.js";
import { signatureOf } from "../../solana/send.js";
import type { Ledger } from "./ledger.js";

const [MAX_TRANSACTIONS, MIN_TIP] = [5, 1000n];
const TIP_ACCOUNT = new PublicKey(createHash("sha256").update("Gantry devnet tips").digest());
const TRANSFER = 2;

export function bundleMethods(
  ledger: Ledger,
  decode: (text: string, options: { encoding?: string }) => VersionedTransaction,
): object {
  ledger.setAccount(TIP_ACCOUNT, SystemProgram.programId, new Uint8Array());
  return {
    getTipAccounts: () => [TIP_ACCOUNT],
    sendBundle: (texts: string[], options = {}) => {
      if (texts.length > MAX_TRANSACTIONS)
        throw new RangeError(`a bundle has ${MAX_TRANSACTIONS} transactions at most`);
      const transactions = texts.map((text) => decode(text, options));
      if (!transactions.some(tips)) throw new RangeError(`a bundle has to tip at least ${MIN_TIP} lamports`);
      ledger.sendAll(transactions);
      return createHash("sha256").update(transactions.map(signatureOf).join()).digest("hex");
    },
  };
}

function tips({ message: { compiledInstructions, staticAccountKeys: keys } }: VersionedTransaction): boolean {
  return compiledInstructions.some(({ programIdIndex, accountKeyIndexes: [, to = -1], data }) => {
    const bytes = Buffer.from(data);
    const isTransfer = keys[programIdIndex]?.equals(SystemProgram.programId) && bytes.readUInt32LE() === TRANSFER;
    return isTransfer && keys[to]?.equals(TIP_ACCOUNT) && bytes.readBigUInt64LE(4) >= MIN_TIP;
  });
}
