// Durable nonces, with which a transaction can wait for a signature for longer than a blockhash lasts.
import {
  type AccountInfo,
  NONCE_ACCOUNT_LENGTH,
  NonceAccount,
  type PublicKey,
  SystemProgram,
  type VersionedMessage,
} from "@solana/web3.js";

const ADVANCE_NONCE = "4,0,0,0";

/** Undefined for a message that has a blockhash. */
export function nonceAccountOf({
  compiledInstructions: [first],
  staticAccountKeys,
}: VersionedMessage): PublicKey | undefined {
  if (!first || !staticAccountKeys[first.programIdIndex]?.equals(SystemProgram.programId)) return undefined;
  return first.data.join() === ADVANCE_NONCE ? staticAccountKeys[first.accountKeyIndexes[0] ?? -1] : undefined;
}

export function nonceIn(info: AccountInfo<Buffer> | null): string | undefined {
  const isNonce = info?.owner.equals(SystemProgram.programId) && info.data.length === NONCE_ACCOUNT_LENGTH;
  return info && isNonce ? NonceAccount.fromAccountData(info.data).nonce : undefined;
}
