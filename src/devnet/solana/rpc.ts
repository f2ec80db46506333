// The part of Solana's JSON-RPC that wallets, web3.js and Anchor need. Every commitment is the same: final at once.
import { utils } from "@coral-xyz/anchor";
import {
  type AccountInfo,
  Keypair,
  PACKET_DATA_SIZE,
  PublicKey,
  SystemProgram,
  TransactionMessage,
  VersionedTransaction,
} from "@solana/web3.js";
import { formatAmount } from "../../math/decimal.js";
import { signatureOf } from "../../solana/send.js";
import { ACCOUNT, MINT, isTokenProgram } from "../../solana/spl.js";
import { bundleMethods } from "./bundles.js";
import type { Landed, Ledger, Outcome } from "./ledger.js";

/** A key of `getVersion`, by which the command line knows the devnet. */
export const DEVNET_MARK = "gantry-devnet";

const { bs58 } = utils.bytes;
const REFUSALS: Record<string, string> = {
  BlockhashNotFound: "Blockhash not found",
  AlreadyProcessed: "This transaction has already been processed",
  AccountNotFound: "Attempt to debit an account but found no record of a prior credit.",
  InsufficientFundsForFee: "Insufficient funds for fee",
};

interface Options {
  encoding?: string;
  dataSlice?: { offset: number; length: number };
  filters?: { dataSize?: number; memcmp?: { offset: number; bytes: string; encoding?: string } }[];
  withContext?: boolean;
  skipPreflight?: boolean;
  sigVerify?: boolean;
  replaceRecentBlockhash?: boolean;
  accounts?: { addresses: string[] };
  limit?: number;
  before?: string;
  until?: string;
}

export class RpcError extends Error {
  readonly code: number;
  readonly data: unknown;

  constructor(code: number, message: string, data?: unknown) {
    super(message);
    [this.code, this.data] = [code, data];
  }
}

/** Answers a request, or with an array a batch of them. */
export function rpcOf(ledger: Ledger): (request: unknown) => unknown {
  const methods: Record<string, (...params: never[]) => unknown> = {
    ...chainMethods(ledger),
    ...accountMethods(ledger),
    ...transactionMethods(ledger),
  };
  const answer = (request: unknown): object => {
    const {
      id = null,
      method = "",
      params = [],
    } = (request ?? {}) as { id?: unknown; method?: string; params?: never[] };
    try {
      if (!Object.hasOwn(methods, method)) throw new RpcError(-32_601, "Method not found");
      // Reading the slot brings the clock up to date.
      void ledger.slot;
      return { jsonrpc: "2.0", id, result: methods[method]?.(...params) ?? null };
    } catch (error) {
      const { code, message, data } =
        error instanceof RpcError ? error : new RpcError(-32_602, `Invalid params: ${(error as Error).message}`);
      return { jsonrpc: "2.0", id, error: { code, message, data } };
    }
  };
  return (request) => (Array.isArray(request) ? request.map(answer) : answer(request));
}

export function inContext(ledger: Ledger, value: unknown): object {
  return { context: { slot: ledger.slot }, value };
}

function chainMethods(ledger: Ledger): object {
  // Each start is a new chain.
  const genesis = Keypair.generate().publicKey;
  return {
    getHealth: () => "ok",
    getVersion: () => ({ "solana-core": "4.3.0", [DEVNET_MARK]: true }),
    getGenesisHash: () => genesis,
    getSlot: () => ledger.slot,
    getFirstAvailableBlock: () => 0,
    getBlockHeight: () => ledger.slot,
    getBlockTime: (slot: number) => ledger.timestamp - Math.floor((ledger.slot - slot) * 0.4),
    getEpochInfo: () => ({
      epoch: Number(ledger.svm.getClock().epoch),
      slotIndex: ledger.slot % 432_000,
      slotsInEpoch: 432_000,
      absoluteSlot: ledger.slot,
      blockHeight: ledger.slot,
    }),
    getLatestBlockhash: () => inContext(ledger, ledger.newBlockhash()),
    isBlockhashValid: (blockhash: string) => inContext(ledger, ledger.isRecent(blockhash)),
    getRecentPrioritizationFees: () => [],
    getMinimumBalanceForRentExemption: (bytes: number) => Number(ledger.rent(bytes)),
    gantry_advance: (seconds: number) => {
      if (!Number.isInteger(seconds) || seconds < 0 || seconds > 1e9)
        throw new RangeError("give whole seconds, up to a billion");
      ledger.advance(seconds);
      return ledger.slot;
    },
  };
}

function shown(
  info: AccountInfo<Buffer> | null,
  { dataSlice: { offset, length } = { offset: 0, length: Infinity } }: Options = {},
): object | null {
  const data = [info?.data.subarray(offset, offset + length).toString("base64"), "base64"];
  return info && { ...info, data, space: info.data.length };
}

function accountMethods(ledger: Ledger): object {
  const read = (address: string): AccountInfo<Buffer> | null => ledger.account(new PublicKey(address));
  const search = (program: string, options: Options = {}): object[] =>
    ledger
      .accountsOf(new PublicKey(program))
      .filter(({ account: { data } }) =>
        (options.filters ?? []).every(
          ({ dataSize = data.length, memcmp: { offset, bytes, encoding } = { offset: 0, bytes: "" } }) => {
            const wanted = encoding === "base64" ? Buffer.from(bytes, "base64") : bs58.decode(bytes);
            return data.length === dataSize && data.subarray(offset, offset + wanted.length).equals(wanted);
          },
        ),
      )
      .map(({ pubkey, account }) => ({ pubkey, account: shown(account, options) }));
  const tokenData = (address: string): Buffer => {
    const info = read(address);
    if (info && isTokenProgram(info.owner)) return info.data;
    throw new RpcError(-32_602, "Invalid param: could not find account");
  };
  const amountOf = (amount: bigint, mint: Buffer): object => {
    const [decimals, uiAmountString] = [
      mint.readUInt8(MINT.decimals),
      formatAmount(amount, mint.readUInt8(MINT.decimals)),
    ];
    return inContext(ledger, { amount: String(amount), decimals, uiAmount: Number(uiAmountString), uiAmountString });
  };
  return {
    getBalance: (address: string) => inContext(ledger, read(address)?.lamports ?? 0),
    getAccountInfo: (address: string, options?: Options) => inContext(ledger, shown(read(address), options)),
    getMultipleAccounts: (addresses: string[], options?: Options) =>
      inContext(
        ledger,
        addresses.map((address) => shown(read(address), options)),
      ),
    getProgramAccounts: (program: string, options?: Options) =>
      options?.withContext ? inContext(ledger, search(program, options)) : search(program, options),
    getTokenSupply: (mint: string) => amountOf(tokenData(mint).readBigUInt64LE(MINT.supply), tokenData(mint)),
    getTokenAccountBalance: (address: string) =>
      amountOf(
        tokenData(address).readBigUInt64LE(ACCOUNT.amount),
        tokenData(bs58.encode(tokenData(address).subarray(0, 32))),
      ),
    getTokenAccountsByOwner: (
      owner: string,
      { mint = "", programId }: { mint?: string; programId?: string },
      options?: Options,
    ) => {
      const filters = [{ memcmp: { offset: ACCOUNT.owner, bytes: owner } }, { memcmp: { offset: 0, bytes: mint } }];
      return inContext(ledger, search(programId ?? String(read(mint)?.owner), { ...options, filters }));
    },
  };
}

function transactionMethods(ledger: Ledger): object {
  const faucet = Keypair.generate();
  ledger.setAccount(faucet.publicKey, SystemProgram.programId, new Uint8Array(), 10n ** 18n);
  const decode = (text: string, { encoding }: Options): VersionedTransaction => {
    const bytes =
      text.length > 2 * PACKET_DATA_SIZE
        ? undefined
        : encoding === "base64"
          ? Buffer.from(text, "base64")
          : bs58.decode(text);
    if (!bytes || bytes.length > PACKET_DATA_SIZE)
      throw new RpcError(-32_602, `Transaction too large (max: ${PACKET_DATA_SIZE} bytes)`);
    return VersionedTransaction.deserialize(bytes);
  };
  const submit = (transaction: VersionedTransaction, skipPreflight = false): string => {
    if (!skipPreflight) requireSuccess(ledger.simulate(transaction));
    ledger.send(transaction);
    return signatureOf(transaction);
  };
  const statusOf = ({ slot, err }: Landed): object => ({
    slot,
    err,
    confirmations: null,
    confirmationStatus: "finalized",
  });
  return {
    ...bundleMethods(ledger, decode),
    sendTransaction: (text: string, options: Options = {}) => submit(decode(text, options), options.skipPreflight),
    simulateTransaction: (text: string, options: Options = {}) => {
      const settings = { sigVerify: options.sigVerify ?? false, anyBlockhash: options.replaceRecentBlockhash };
      const transaction = decode(text, options);
      const outcome = ledger.simulate(transaction, settings);
      const after = options.accounts && !outcome.err ? ledger.accountsAfter(transaction) : undefined;
      const accounts = options.accounts?.addresses.map((address) =>
        after ? shown(after.get(address) ?? ledger.account(new PublicKey(address))) : null,
      );
      return inContext(ledger, { ...outcome, accounts: accounts ?? null });
    },
    requestAirdrop: (address: string, lamports: number) => {
      const instructions = [
        SystemProgram.transfer({ fromPubkey: faucet.publicKey, toPubkey: new PublicKey(address), lamports }),
      ];
      const message = new TransactionMessage({
        payerKey: faucet.publicKey,
        recentBlockhash: ledger.newBlockhash().blockhash,
        instructions,
      });
      const transaction = new VersionedTransaction(message.compileToLegacyMessage());
      transaction.sign([faucet]);
      return submit(transaction);
    },
    getSignatureStatuses: (signatures: string[]) =>
      inContext(
        ledger,
        signatures
          .map((signature) => ledger.history.get(signature))
          .map((landed) => (landed ? statusOf(landed) : null)),
      ),
    getSignaturesForAddress: (address: string, { limit = 1000, before, until }: Options = {}) => {
      const [all, key] = [[...ledger.history.values()].toReversed(), new PublicKey(address)];
      const [from, to] = [before, until].map((bound) => all.findIndex(({ signature }) => signature === bound));
      return all
        .slice((from ?? -1) + 1, to === -1 ? undefined : to)
        .filter(({ transaction }) => transaction.message.staticAccountKeys.some((other) => other.equals(key)))
        .slice(0, limit)
        .map((landed) => ({
          ...statusOf(landed),
          signature: landed.signature,
          blockTime: landed.blockTime,
          memo: null,
        }));
    },
    getTransaction: (signature: string, options?: Options) => {
      const landed = ledger.history.get(signature);
      return landed && showTransaction(landed, options?.encoding);
    },
  };
}

function requireSuccess(outcome: Outcome): void {
  if (outcome.err === "SignatureFailure") throw new RpcError(-32_003, "Transaction signature verification failure");
  if (!outcome.err) return;
  throw new RpcError(
    -32_002,
    `Transaction simulation failed: ${REFUSALS[String(outcome.err)] ?? JSON.stringify(outcome.err)}`,
    outcome,
  );
}

function showTransaction(
  {
    transaction,
    slot,
    blockTime,
    err,
    logs,
    unitsConsumed,
    preBalances,
    postBalances,
    preTokenBalances,
    postTokenBalances,
  }: Landed,
  encoding?: string,
): object {
  const { message, signatures, version } = transaction;
  const fee = [...preBalances, ...postBalances.map((balance) => -balance)].reduce(
    (total, balance) => total + BigInt(balance),
    0n,
  );
  const instructions = message.compiledInstructions.map(({ programIdIndex, accountKeyIndexes, data }) => ({
    programIdIndex,
    accounts: accountKeyIndexes,
    data: bs58.encode(data),
  }));
  const json = {
    signatures: signatures.map((signature) => bs58.encode(signature)),
    message: {
      header: message.header,
      accountKeys: message.staticAccountKeys,
      recentBlockhash: message.recentBlockhash,
      instructions,
      addressTableLookups: message.addressTableLookups,
    },
  };
  return {
    slot,
    blockTime,
    version,
    meta: {
      err,
      fee: Number(fee),
      preBalances,
      postBalances,
      preTokenBalances,
      postTokenBalances,
      logMessages: logs,
      computeUnitsConsumed: unitsConsumed,
    },
    transaction: encoding === "base64" ? [Buffer.from(transaction.serialize()).toString("base64"), "base64"] : json,
  };
}
