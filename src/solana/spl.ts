// The little that the SDK needs of the token programs. @solana/spl-token would add a native module, which warns on
// stderr wherever it has not been compiled. The tests read what these make with that package.
import { type AccountInfo, type AccountMeta, PublicKey, SystemProgram, TransactionInstruction } from "@solana/web3.js";

export const TOKEN_PROGRAMS = {
  token2022: new PublicKey("TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb"),
  spl: new PublicKey("TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA"),
};
export const ASSOCIATED_TOKEN_PROGRAM = new PublicKey("ATokenGPvbdGVxr1b2hvZbsiqW5xWH25efTNsLJA8knL");
export const MEMO_PROGRAM = new PublicKey("MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr");
export const WRAPPED_SOL = new PublicKey("So11111111111111111111111111111111111111112");

export const MINT = { size: 82, supply: 36, decimals: 44, isInitialized: 45, freezeAuthority: 46 };
export const ACCOUNT = { size: 165, owner: 32, amount: 64, state: 108 };
/** Token-2022 says after a plain account's length what it is, and then lists extensions. */
const [KIND_OF_MINT, METADATA_EXTENSION] = [1, 19];
const [CLOSE_ACCOUNT, TRANSFER_CHECKED] = [9, 12];

type Info = AccountInfo<Buffer> | null | undefined;

export function isTokenProgram(program: PublicKey): boolean {
  return Object.values(TOKEN_PROGRAMS).some((known) => known.equals(program));
}

/** Undefined unless the account is a mint. */
export function decimalsOf(info: Info): number | undefined {
  if (!info || !isTokenProgram(info.owner) || !info.data[MINT.isInitialized]) return undefined;
  return info.data.length === MINT.size || info.data[ACCOUNT.size] === KIND_OF_MINT
    ? info.data[MINT.decimals]
    : undefined;
}

export function freezeAuthorityOf(mint: Buffer): string | null {
  const key = mint.subarray(MINT.freezeAuthority + 4, MINT.size);
  return mint.readUInt32LE(MINT.freezeAuthority) ? new PublicKey(key).toBase58() : null;
}

/** Zero for an account that does not exist. */
export function amountIn(info: Info): bigint {
  return info && info.data.length >= ACCOUNT.size ? info.data.readBigUInt64LE(ACCOUNT.amount) : 0n;
}

export function metadataIn(mint: Buffer): Buffer | undefined {
  for (let at = ACCOUNT.size + 1; at + 4 <= mint.length; at += 4 + mint.readUInt16LE(at + 2)) {
    if (mint.readUInt16LE(at) === METADATA_EXTENSION) return mint.subarray(at + 4);
  }
  return undefined;
}

/** Does nothing if the associated account is there. */
export function createAccountInstruction(
  keys: Record<"payer" | "account" | "owner" | "mint" | "tokenProgram", PublicKey>,
): TransactionInstruction {
  const readOnly = [keys.owner, keys.mint, SystemProgram.programId, keys.tokenProgram].map((pubkey) =>
    meta(pubkey, false),
  );
  const accounts = [{ ...meta(keys.payer, true), isSigner: true }, meta(keys.account, true), ...readOnly];
  return new TransactionInstruction({
    programId: ASSOCIATED_TOKEN_PROGRAM,
    keys: accounts,
    data: Uint8Array.of(1) as Buffer,
  });
}

export function transferInstruction(
  { from, mint, to, owner, tokenProgram }: Record<"from" | "mint" | "to" | "owner" | "tokenProgram", PublicKey>,
  amount: bigint,
  decimals: number,
): TransactionInstruction {
  const data = Uint8Array.of(TRANSFER_CHECKED, ...new Uint8Array(8), decimals);
  new DataView(data.buffer).setBigUint64(1, amount, true);
  const keys = [meta(from, true), meta(mint, false), meta(to, true), { ...meta(owner, false), isSigner: true }];
  return new TransactionInstruction({ programId: tokenProgram, keys, data: data as Buffer });
}

/** Closes an account of wrapped SOL, into its owner's wallet. */
export function unwrapInstruction(account: PublicKey, owner: PublicKey): TransactionInstruction {
  const keys = [meta(account, true), meta(owner, true), { ...meta(owner, false), isSigner: true }];
  return new TransactionInstruction({
    programId: TOKEN_PROGRAMS.spl,
    keys,
    data: Uint8Array.of(CLOSE_ACCOUNT) as Buffer,
  });
}

/** Moves withheld transfer fees from token accounts to their mint. */
export function harvestInstruction(mint: PublicKey, sources: PublicKey[]): TransactionInstruction {
  const keys = [mint, ...sources].map((pubkey) => meta(pubkey, true));
  return new TransactionInstruction({
    programId: TOKEN_PROGRAMS.token2022,
    keys,
    data: Uint8Array.of(26, 4) as Buffer,
  });
}

export function meta(pubkey: PublicKey, isWritable: boolean): AccountMeta {
  return { pubkey, isWritable, isSigner: false };
}
