// What a transaction would do to a wallet, found by simulating it before the wallet signs.
import { type AccountInfo, PublicKey, StakeProgram, type VersionedTransaction } from "@solana/web3.js";
import { GantryError } from "../../errors.js";
import { USDC } from "../../launch/solana/quotes.js";
import { UPGRADEABLE_LOADER } from "../../solana/addresses.js";
import type { SolanaConnection } from "../../solana/connect.js";
import { decodeFailure } from "../../solana/errors.js";
import { nonceAccountOf } from "../../solana/nonce.js";
import { ACCOUNT, WRAPPED_SOL, amountIn, decimalsOf, isTokenProgram } from "../../solana/spl.js";
import { isWallet } from "./wallets.js";

/** In a token account, the options that let someone else take from it or close it. */
const [DELEGATE, CLOSE_AUTHORITY] = [
  [72, 108],
  [129, 165],
] as const;

export interface Effect {
  /** Wrapped SOL counts as SOL. */
  sol: bigint;
  usdc: bigint;
  /** The SOL that other wallets gain. */
  toOthers: bigint;
}

type Account = AccountInfo<Buffer> | null;

export function unsafe(what: string): GantryError {
  return new GantryError("UnsafeTransaction", `The transaction that Bags built was not signed: it ${what}.`);
}

/** Throws if it would fail, or would take from the wallet anything but SOL and USDC: another token, or an authority. */
export async function effectOf(
  gantry: SolanaConnection,
  wallet: PublicKey,
  transaction: VersionedTransaction,
): Promise<Effect> {
  const { connection } = gantry;
  const { message } = transaction;
  if (nonceAccountOf(message)) throw unsafe("has a durable nonce, and so could be kept for later");
  const tables = await Promise.all(
    message.addressTableLookups.map(
      async ({ accountKey }) => (await connection.getAddressLookupTable(accountKey)).value ?? [],
    ),
  );
  const keys = message.getAccountKeys({ addressLookupTableAccounts: tables.flat() }).keySegments().flat();
  if (keys.some((key) => key.equals(gantry.programId))) throw unsafe("calls Gantry's program");
  const written = keys.filter((_, i) => message.isAccountWritable(i));
  if (!written.some((key) => key.equals(wallet))) written.push(wallet);

  for (let tries = 3; tries > 0; tries--) {
    const before = await connection.getMultipleAccountsInfo(written, "confirmed");
    const accounts = { encoding: "base64" as const, addresses: written.map(String) };
    const { value } = await connection.simulateTransaction(transaction, {
      sigVerify: false,
      replaceRecentBlockhash: true,
      commitment: "confirmed",
      accounts,
    });
    if (value.err) throw decodeFailure(gantry, value.err, value.logs ?? []);
    if (value.accounts?.length !== written.length)
      throw new GantryError("RpcError", "The node's simulation does not show accounts. Use another node.");
    const after = value.accounts.map((info) =>
      info?.lamports
        ? { ...info, owner: new PublicKey(info.owner), data: Buffer.from(info.data[0] ?? "", "base64") }
        : null,
    );
    // Whatever else paid the wallet meanwhile would pass for this transaction's doing.
    const own = (all: Account[]): string =>
      all
        .map((info, i) =>
          written[i]?.equals(wallet) || isHeld(info, wallet) ? `${info?.lamports}:${info?.data.toString("hex")}` : "",
        )
        .join();
    const again = await connection.getMultipleAccountsInfo(written, "confirmed");
    if (own(before) !== own(again)) continue;
    // Nor is what others paid meanwhile to a busy wallet, such as one for tips.
    const { toOthers } = compare(wallet, written, again, after);
    return { ...compare(wallet, written, before, after), toOthers };
  }
  throw new GantryError("WalletBusy", "The signer's balances keep changing, so a transaction's effect cannot be told.");
}

function isHeld(info: Account, wallet: PublicKey): boolean {
  if (!info || !isTokenProgram(info.owner) || info.data.length < ACCOUNT.size || decimalsOf(info) !== undefined)
    return false;
  return info.data.subarray(ACCOUNT.owner, ACCOUNT.amount).equals(wallet.toBuffer());
}

function compare(wallet: PublicKey, keys: PublicKey[], before: Account[], after: Account[]): Effect {
  const effect = { sol: 0n, usdc: 0n, toOthers: 0n };
  for (const [i, key] of keys.entries()) {
    const [was, is] = [before[i] ?? null, after[i] ?? null];
    const lamports = BigInt(is?.lamports ?? 0) - BigInt(was?.lamports ?? 0);
    if (key.equals(wallet)) {
      if (is && (!is.owner.equals(PublicKey.default) || is.data.length > 0))
        throw unsafe("hands the wallet to a program");
      effect.sol += lamports;
    } else if (isHeld(was, wallet) || isHeld(is, wallet)) {
      const held = isHeld(was, wallet) ? was : null;
      if (is && (!isHeld(is, wallet) || ![rightsTo(held), rightsTo(null)].includes(rightsTo(is))))
        throw unsafe(`gives another a right to the token account ${key}`);
      for (const [info, sign] of [
        [held, -1n],
        [is, 1n],
      ] as const) {
        if (info && mintOf(info) === String(WRAPPED_SOL)) effect.sol += sign * amountIn(info);
        else if (info && mintOf(info) === USDC.address) effect.usdc += sign * amountIn(info);
        else if (info && amountIn(is && mintOf(is) === mintOf(info) ? is : null) < amountIn(info))
          throw unsafe(`takes the token ${mintOf(info)}`);
      }
    } else if (mentions(is, wallet) < mentions(was, wallet)) {
      // A mint, a stake, a fee share: whatever names the wallet gives it a right.
      throw unsafe(`takes the wallet's name out of the account ${key}`);
    } else if (was && mentions(was, wallet) > 0 && isNative(was.owner)) {
      if (!is?.data.equals(was.data) || lamports < 0n) throw unsafe(`uses the wallet's authority over ${key}`);
    } else if (is && lamports > 0n) {
      const isToken = isTokenProgram(is.owner) && is.data.length >= ACCOUNT.size;
      const owner = isToken
        ? new PublicKey(is.data.subarray(ACCOUNT.owner, ACCOUNT.amount))
        : is.data.length === 0 && key;
      if (owner && isWallet(String(owner))) effect.toOthers += lamports;
    }
  }
  return effect;
}

function mintOf({ data }: AccountInfo<Buffer>): string {
  return String(new PublicKey(data.subarray(0, ACCOUNT.owner)));
}

function rightsTo(info: Account): string {
  return [DELEGATE, CLOSE_AUTHORITY]
    .map(([from, to]) => (info?.data[from] ? info.data.toString("hex", from, to) : ""))
    .join();
}

/** No claim or swap has any business with the wallet's mints, allowances, nonces or stakes. */
function isNative(program: PublicKey): boolean {
  return (
    isTokenProgram(program) ||
    [PublicKey.default, StakeProgram.programId, UPGRADEABLE_LOADER].some((known) => known.equals(program))
  );
}

function mentions(info: Account, wallet: PublicKey): number {
  return info ? info.data.toString("latin1").split(wallet.toBuffer().toString("latin1")).length - 1 : 0;
}
