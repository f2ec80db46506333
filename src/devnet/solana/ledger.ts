// A chain of one node: LiteSVM's runtime, with the clock, the blockhashes and the history that a cluster adds to it.
import { type AccountInfo, PublicKey, VersionedTransaction } from "@solana/web3.js";
// The package's own class takes only the types of @solana/kit, and loading those would double the start.
import { Account, FailedTransactionMetadata, LiteSvm, type TransactionMetadata } from "litesvm/dist/internal.js";
import { formatAmount } from "../../math/decimal.js";
import { nonceAccountOf, nonceIn } from "../../solana/nonce.js";
import { signatureOf } from "../../solana/send.js";
import { ACCOUNT, amountIn, decimalsOf, isTokenProgram } from "../../solana/spl.js";

const SLOT_MS = 400;
const BLOCKHASH_SLOTS = 150;
/** Transactions that are remembered. */
const HISTORY = 10_000;

export interface Outcome {
  err: unknown;
  logs: string[];
  unitsConsumed: number;
}

export interface Landed extends Outcome {
  signature: string;
  transaction: VersionedTransaction;
  slot: number;
  blockTime: number;
  preBalances: number[];
  postBalances: number[];
  preTokenBalances: object[];
  postTokenBalances: object[];
}

export class Ledger {
  readonly svm = new LiteSvm();
  readonly history = new Map<string, Landed>();
  private readonly blockhashes = new Map<string, number>();
  private readonly followsWallClock: boolean;
  private tickedAt = Date.now();
  private timeMs = this.tickedAt;

  /** With `followsWallClock` false, time moves only by `advance`. */
  constructor({ followsWallClock = true } = {}) {
    this.followsWallClock = followsWallClock;
    this.svm.setBlockhashCheck(false);
    this.svm.setTransactionHistory(0n);
    this.svm.withNativeMints();
    this.advance(0);
  }

  get slot(): number {
    const slots = this.followsWallClock ? Math.floor((Date.now() - this.tickedAt) / SLOT_MS) : 0;
    this.tickedAt += slots * SLOT_MS;
    if (slots > 0) this.advance((slots * SLOT_MS) / 1000, slots);
    return Number(this.svm.getClock().slot);
  }

  get timestamp(): number {
    return Math.floor(this.timeMs / 1000);
  }

  advance(seconds: number, slots = Math.floor((seconds * 1000) / SLOT_MS)): void {
    const clock = this.svm.getClock();
    this.timeMs += seconds * 1000;
    clock.slot += BigInt(slots);
    clock.unixTimestamp = BigInt(this.timestamp);
    this.svm.setClock(clock);
  }

  /** A new one at every call, so that the same instructions twice are two transactions. Heights are slots. */
  newBlockhash(): { blockhash: string; lastValidBlockHeight: number } {
    const { slot } = this;
    for (const [blockhash, last] of this.blockhashes) {
      if (last >= slot) break;
      this.blockhashes.delete(blockhash);
    }
    this.svm.expireBlockhash();
    const result = { blockhash: this.svm.latestBlockhash(), lastValidBlockHeight: slot + BLOCKHASH_SLOTS };
    this.blockhashes.set(result.blockhash, result.lastValidBlockHeight);
    return result;
  }

  isRecent(blockhash: string): boolean {
    return (this.blockhashes.get(blockhash) ?? -1) >= this.slot;
  }

  account(address: PublicKey): AccountInfo<Buffer> | null {
    const account = this.svm.getAccount(address.toBytes());
    return account && account.lamports() > 0n ? infoOf(account) : null;
  }

  accountsOf(owner: PublicKey): { pubkey: PublicKey; account: AccountInfo<Buffer> }[] {
    const found = this.svm.getProgramAccounts(owner.toBytes());
    return found.map((entry) => ({ pubkey: new PublicKey(entry.address), account: infoOf(entry.account()) }));
  }

  /** By default with its rent. */
  setAccount(address: PublicKey, owner: PublicKey, data: Uint8Array, lamports = this.rent(data.length)): void {
    this.svm.setAccount(address.toBytes(), new Account(lamports, data, owner.toBytes(), false, 0n));
  }

  rent(bytes: number): bigint {
    return this.svm.minimumBalanceForRentExemption(BigInt(bytes));
  }

  simulate(transaction: VersionedTransaction, { sigVerify = true, anyBlockhash = false } = {}): Outcome {
    const refusal = this.refusalOf(transaction, anyBlockhash);
    if (refusal) return refusal;
    const result = this.dryRun(transaction, sigVerify);
    return outcomeOf(result instanceof FailedTransactionMetadata ? result : result.meta());
  }

  /** The accounts that a transaction names, as it would leave them. Undefined if it would fail. */
  accountsAfter(transaction: VersionedTransaction): Map<string, AccountInfo<Buffer>> | undefined {
    const result = this.dryRun(transaction, false);
    if (result instanceof FailedTransactionMetadata) return undefined;
    return new Map(
      result.postAccounts().map((entry) => [String(new PublicKey(entry.address)), infoOf(entry.account())]),
    );
  }

  /** One that fails in an instruction lands too, and pays its fee. */
  send(transaction: VersionedTransaction): Outcome {
    const refusal = this.refusalOf(transaction, false);
    if (refusal) return refusal;
    const balances = (): number[] =>
      transaction.message.staticAccountKeys.map((key) => Number(this.svm.getBalance(key.toBytes()) ?? 0));
    const [slot, preBalances] = [Number(this.svm.getClock().slot), balances()];
    const preTokenBalances = this.tokenBalances(transaction);
    const outcome = outcomeOf(this.svm.sendVersionedTransaction(transaction.serialize()));
    if (outcome.logs.length === 0) return outcome;
    const signature = signatureOf(transaction);
    this.history.set(signature, {
      ...outcome,
      signature,
      transaction,
      slot,
      blockTime: this.timestamp,
      preBalances,
      postBalances: balances(),
      preTokenBalances,
      postTokenBalances: this.tokenBalances(transaction),
    });
    if (this.history.size > HISTORY) this.history.delete(this.history.keys().next().value ?? "");
    return outcome;
  }

  /** All of them land, in order, or none does. */
  sendAll(transactions: VersionedTransaction[]): void {
    const written = transactions.flatMap(({ message }) =>
      message.staticAccountKeys.filter((_, i) => message.isAccountWritable(i)).map((key) => key.toBytes()),
    );
    const [before, landed] = [written.map((key) => this.svm.getAccount(key)), [] as string[]];
    for (const transaction of transactions) {
      if (this.simulate(transaction).err) {
        const none = new Account(0n, new Uint8Array(), PublicKey.default.toBytes(), false, 0n);
        for (const [i, key] of written.entries()) this.svm.setAccount(key, before[i] ?? none);
        for (const signature of landed) this.history.delete(signature);
        return;
      }
      this.send(transaction);
      landed.push(signatureOf(transaction));
    }
  }

  private dryRun(
    transaction: VersionedTransaction,
    sigVerify: boolean,
  ): ReturnType<LiteSvm["simulateVersionedTransaction"]> {
    this.svm.setSigverify(sigVerify);
    try {
      return this.svm.simulateVersionedTransaction(transaction.serialize());
    } finally {
      this.svm.setSigverify(true);
    }
  }

  /** Of the token accounts that a transaction may write to, as a node's JSON has them. */
  private tokenBalances({ message }: VersionedTransaction): object[] {
    return message.staticAccountKeys.flatMap((key, accountIndex) => {
      const info = message.isAccountWritable(accountIndex) ? this.account(key) : null;
      if (!info || !isTokenProgram(info.owner) || info.data.length < ACCOUNT.size || decimalsOf(info) !== undefined)
        return [];
      const [mint, owner] = [new PublicKey(info.data.subarray(0, 32)), new PublicKey(info.data.subarray(32, 64))];
      const [amount, decimals] = [amountIn(info), decimalsOf(this.account(mint)) ?? 0];
      const uiAmountString = formatAmount(amount, decimals);
      const uiTokenAmount = { amount: String(amount), decimals, uiAmount: Number(uiAmountString), uiAmountString };
      return [{ accountIndex, mint, owner, programId: info.owner, uiTokenAmount }];
    });
  }

  private hasLiveNonce({ message }: VersionedTransaction): boolean {
    const address = nonceAccountOf(message);
    return address !== undefined && nonceIn(this.account(address)) === message.recentBlockhash;
  }

  private refusalOf(transaction: VersionedTransaction, anyBlockhash: boolean): Outcome | undefined {
    const isRecent = this.isRecent(transaction.message.recentBlockhash) || this.hasLiveNonce(transaction);
    const err = this.history.has(signatureOf(transaction))
      ? "AlreadyProcessed"
      : !isRecent && !anyBlockhash && "BlockhashNotFound";
    return err ? { err, logs: [], unitsConsumed: 0 } : undefined;
  }
}

function infoOf(account: Account): AccountInfo<Buffer> {
  const [data, owner] = [Buffer.from(account.data()), new PublicKey(account.owner())];
  return { lamports: Number(account.lamports()), data, owner, executable: account.executable(), rentEpoch: 0 };
}

function outcomeOf(result: TransactionMetadata | FailedTransactionMetadata): Outcome {
  const meta = result instanceof FailedTransactionMetadata ? result.meta() : result;
  const err = result === meta ? null : errorIn(result.toString());
  return { err, logs: meta.logs(), unitsConsumed: Number(meta.computeUnitsConsumed()) };
}

/** The error as a node's JSON has it. LiteSVM gives most errors' names only in Rust's debug text. */
function errorIn(debug: string): unknown {
  const [, name = "Unknown", index, inner, code] =
    /err: (\w+)(?:(?:\(| \{ account_index: )(\d+)(?:, (\w+)(?:\((\d+)\))?)?)?/.exec(debug) ?? [];
  if (inner) return { [name]: [Number(index), code ? { [inner]: Number(code) } : inner] };
  return index ? { [name]: { account_index: Number(index) } } : name;
}
