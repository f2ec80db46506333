import { type PublicKey, type Signer, VersionedTransaction } from "@solana/web3.js";
import { decodeBase64, encodeBase64 } from "ethers";
import { GantryError } from "../../errors.js";
import { changedEnvelope, exchange, jsonOf } from "../http.js";
import type { BuiltLaunch, LaunchCreateInput, Submission, SubmittedLaunch } from "./types.js";

/** Each waits up to 20 seconds, and together they outlast a blockhash. */
const MAX_SUBMITS = 8;
/** After these, the same transactions can never land. */
const FINAL = [
  "LAUNCH_EXPIRED",
  "LAUNCH_FAILED",
  "TRANSACTION_MISMATCH",
  "INVALID_SIGNATURE",
  "SUBMISSION_INTENT_NOT_FOUND",
];

/** A keypair, or any wallet adapter. */
export type LaunchWallet =
  | Signer
  | {
      publicKey: PublicKey;
      signTransaction(transaction: VersionedTransaction): Promise<VersionedTransaction>;
      signAllTransactions?(transactions: VersionedTransaction[]): Promise<VersionedTransaction[]>;
    };

export interface ClientOptions {
  /** Of a service that you trust: the wallet signs what it builds. */
  baseUrl: string;
  apiKey: string;
  /** For each request. The default is 30 seconds. */
  timeoutMs?: number;
}

export interface GantryClient {
  launch: {
    /** Builds, has the wallet sign, submits, and waits until it has landed. */
    create(input: LaunchCreateInput, wallet: LaunchWallet): Promise<SubmittedLaunch>;
    build(input: LaunchCreateInput & { creator: string }): Promise<BuiltLaunch>;
    /** Submits again, with no new signature. It cannot launch twice. */
    retrySubmit(submission: Submission): Promise<SubmittedLaunch>;
  };
}

/** The service's refusal. `code` is its own, such as `LAUNCH_BUILD_METADATA_UNRESOLVABLE`. */
export class ApiRequestError extends GantryError {
  override name = "ApiRequestError";
  readonly status: number;

  constructor(status: number, code: string, message: string) {
    super(code, message);
    this.status = status;
  }
}

/** The wallet has signed, and the launch was not seen to land. Pass this to `retrySubmit`, unless it `isFinal`. */
export class LaunchSubmissionFailedError extends GantryError implements Submission {
  override name = "LaunchSubmissionFailedError";
  readonly submissionIntentId: string;
  readonly signedTransactions: string[];
  /** It can never land, so it is safe to create the launch anew. */
  readonly isFinal: boolean;

  constructor({ submissionIntentId, signedTransactions }: Submission, cause: GantryError) {
    const isFinal = FINAL.includes(cause.code);
    super(cause.code, isFinal ? cause.message : `${cause.message} The launch may still land: call retrySubmit.`, {
      cause,
    });
    [this.submissionIntentId, this.signedTransactions, this.isFinal] = [
      submissionIntentId,
      signedTransactions,
      isFinal,
    ];
  }
}

export function createGantryClient({ baseUrl, apiKey, timeoutMs = 30_000 }: ClientOptions): GantryClient {
  const call = async <T extends { launchId: string }>(path: string, body: object): Promise<T> => {
    const answer = await exchange(`${baseUrl.replace(/\/+$/, "")}${path}`, {
      service: "The launch API",
      timeoutMs,
      method: "POST",
      headers: { "content-type": "application/json", "x-api-key": apiKey },
      body: JSON.stringify(body),
    });
    const value = (jsonOf(answer) ?? {}) as T & { error?: { code?: string; message: string } };
    if (value.error?.code) throw new ApiRequestError(answer.status, value.error.code, value.error.message);
    if (!value.launchId) throw changedEnvelope(answer, "a launchId");
    return value;
  };

  const build: GantryClient["launch"]["build"] = (input) => call("/api/v1/launch/build", input);
  const retrySubmit = async ({ submissionIntentId, signedTransactions }: Submission): Promise<SubmittedLaunch> => {
    const submission = { submissionIntentId, signedTransactions };
    try {
      for (let tries = 0; tries < MAX_SUBMITS; tries++) {
        const result = await call<SubmittedLaunch>("/api/v1/token/submit", submission);
        if (result.status === "confirmed") return result;
      }
      throw new GantryError("OutcomeUnknown", "The service has not seen the launch land.");
    } catch (error) {
      throw error instanceof GantryError ? new LaunchSubmissionFailedError(submission, error) : error;
    }
  };
  const create: GantryClient["launch"]["create"] = async (input, wallet) => {
    const creator = wallet.publicKey.toBase58();
    if ((input.creator ?? creator) !== creator)
      throw new GantryError("WrongWallet", `The creator ${input.creator} has to sign, and the wallet is ${creator}.`);
    const { submissionIntentId, payload } = await build({ ...input, creator });
    const signed = await signAll(
      wallet,
      payload.transactions.map((text) => VersionedTransaction.deserialize(decodeBase64(text))),
    );
    return retrySubmit({
      submissionIntentId,
      signedTransactions: signed.map((transaction) => encodeBase64(transaction.serialize())),
    });
  };
  return { launch: { create, build, retrySubmit } };
}

async function signAll(wallet: LaunchWallet, transactions: VersionedTransaction[]): Promise<VersionedTransaction[]> {
  if (!("signTransaction" in wallet)) {
    for (const transaction of transactions) transaction.sign([wallet]);
    return transactions;
  }
  if (wallet.signAllTransactions) return wallet.signAllTransactions(transactions);
  const signed: VersionedTransaction[] = [];
  for (const transaction of transactions) signed.push(await wallet.signTransaction(transaction));
  return signed;
}
