// A manager's deposits into the LP owner's position on Meteora. The LP owner signs last, and only what was built here.
import { randomBytes } from "node:crypto";
import { utils } from "@coral-xyz/anchor";
import {
  NONCE_ACCOUNT_LENGTH,
  type NonceInformation,
  PublicKey,
  SystemProgram,
  type VersionedTransaction,
} from "@solana/web3.js";
import { Decimal } from "decimal.js";
import { sql } from "kysely";
import { z } from "zod";
import { decodeFailure } from "../../solana/errors.js";
import { nonceAccountOf, nonceIn } from "../../solana/nonce.js";
import { depositForOwner } from "../../solana/pools/dammDeposit.js";
import { buildTransaction } from "../../solana/transaction.js";
import { findPosting, fromBase64, outcomeOf, post } from "../outbox/solana.js";
import { ApiError, notFound } from "../rest/errors.js";
import { type Route, route } from "../rest/route.js";
import { fromNow } from "../store/store.js";
import type { Api, SolanaChain } from "./context.js";
import { onChain } from "./failures.js";
import { draftOf, findIntent, readTransaction, saveIntent, submit, withSignatures } from "./intents.js";

const LIFE_MS = 10 * 60_000;
const NONCE_SEED = "gantry deposits";

const text = z.string();
const facts = z.object({
  poolAddress: text,
  tokenAMint: text,
  tokenBMint: text,
  amounts: z
    .object({ tokenA: text, tokenB: text, liquidityDelta: text })
    .describe("What leaves the manager's wallet, in the smallest units."),
});
const amount = z
  .number({
    error: ({ input }) =>
      input === undefined
        ? "Missing required fields: tokenAAmount and tokenBAmount"
        : "tokenAAmount and tokenBAmount must be numbers",
  })
  .min(0, "Token amounts must be non-negative")
  .max(2 ** 64, "Is more than any mint has");

export function depositRoutes(api: Api): Route[] {
  const common = {
    method: "POST",
    tag: "Manager deposits",
    // The manager's signature is the proof.
    auth: null,
    flatErrors: true,
    limit: { max: 10, windowMs: 5 * 60_000, message: "Too many liquidity requests, please wait a moment." },
  } as const;
  const errors = { 404: "The service has no MANAGER_WALLET, DAMM_POOL_ADDRESS or Solana cluster." };
  const configured = (): { solana: SolanaChain; pool: PublicKey; manager: PublicKey } => {
    const { solana, settings } = api;
    const { dammPoolAddress: pool, managerWallet: manager } = settings;
    if (solana && pool && manager) return { solana, pool: new PublicKey(pool), manager: new PublicKey(manager) };
    throw notFound(
      "DEPOSITS_NOT_CONFIGURED",
      "Server configuration incomplete: deposits need MANAGER_WALLET, DAMM_POOL_ADDRESS and a Solana cluster.",
    );
  };

  const build = route({
    ...common,
    path: "/damm/deposit/build",
    summary: "Build a deposit for the manager to sign, good once and for 10 minutes",
    body: z.object({ tokenAAmount: amount, tokenBAmount: amount }),
    result: facts.extend({
      success: z.literal(true),
      transaction: text,
      requestId: text,
      isTokenBNativeSOL: z.boolean(),
      instructionsCount: z.int(),
      message: text,
    }),
    errors,
    handle: ({ body }) =>
      onChain(async () => {
        const { solana, pool, manager } = configured();
        const { outbox, lpOwner } = solana;
        const most = [body.tokenAAmount, body.tokenBAmount].map((value) => new Decimal(value).toFixed()) as [
          string,
          string,
        ];
        const { instructions, isBNative, ...deposit } = await depositForOwner(outbox.gantry, {
          pool,
          payer: manager,
          owner: lpOwner.publicKey,
          most,
        });
        const { transaction } = await buildTransaction(outbox.gantry, {
          payer: manager,
          instructions,
          nonceInfo: await durableNonce(solana),
        });
        const requestId = randomBytes(16).toString("hex");
        const shown = {
          poolAddress: String(pool),
          tokenAMint: String(deposit.mints[0]),
          tokenBMint: String(deposit.mints[1]),
          amounts: {
            tokenA: String(deposit.sent[0]),
            tokenB: String(deposit.sent[1]),
            liquidityDelta: String(deposit.liquidity),
          },
        };
        await saveIntent(
          outbox,
          { id: requestId, kind: "deposit", lifeMs: LIFE_MS },
          { ...draftOf([transaction], manager), lastValidBlockHeight: null, facts: shown },
        );
        return {
          success: true as const,
          transaction: utils.bytes.bs58.encode(transaction.serialize()),
          requestId,
          ...shown,
          isTokenBNativeSOL: isBNative,
          instructionsCount: transaction.message.compiledInstructions.length,
          message: "Sign it with the manager's wallet, and send it to /damm/deposit/confirm.",
        };
      }, 400),
  });

  const confirm = route({
    ...common,
    path: "/damm/deposit/confirm",
    summary: "Add the LP owner's signature, and send the deposit. It answers 202 if that is still under way",
    body: z.object({
      requestId: text.regex(/^[0-9a-f]{32}$/, "Has to be the build's requestId"),
      signedTransaction: text.max(2048),
    }),
    statuses: [200, 202],
    result: facts.extend({ success: z.boolean(), signature: text, message: text }),
    errors: {
      ...errors,
      409: "The request has been used, or another deposit has come first.",
      410: "The request has expired.",
    },
    async handle({ body: { requestId, signedTransaction }, reply }) {
      const { outbox, lpOwner } = configured().solana;
      const sent = readTransaction("signedTransaction", () => utils.bytes.bs58.decode(signedTransaction));
      const intent = await findIntent<z.output<typeof facts>>(outbox, "deposit", requestId);
      if (!intent)
        throw new ApiError(400, "REQUEST_NOT_FOUND", "requestId: There is no such request. Build a new deposit.");
      const transactions = withSignatures(intent, [sent]);
      const used = (signature: string): ApiError =>
        new ApiError(409, "REQUEST_USED", "This request has been used.", { signature });
      const earlier = await findPosting(outbox, `intent:${requestId}`);
      if (earlier) throw used(earlier.signature);
      if (intent.isExpired)
        throw new ApiError(410, "REQUEST_EXPIRED", "This request has expired. Build a new deposit.");
      await onChain(() => requireLive(configured().solana, transactions[0] as VersionedTransaction), 400);
      const outcome = await submit(outbox, intent, transactions, lpOwner);
      if (!outcome) throw overtaken();
      const { signature, status, error, isNew } = outcome;
      if (!isNew) throw used(signature);
      if (error) throw new ApiError(400, "DEPOSIT_FAILED", error, { signature });
      const success = status === "confirmed";
      reply.code(success ? 200 : 202);
      return {
        success,
        signature,
        ...intent.facts,
        message: success ? "The deposit has landed." : "The deposit is under way. Look its signature up.",
      };
    },
  });
  return [build, confirm];
}

/** A signature on a durable nonce does not expire by itself, so the nonce of a deposit that is overdue is used up. */
export async function voidLateDeposits({ outbox, lpOwner }: SolanaChain): Promise<void> {
  const late = await outbox.store
    .selectFrom("solana_outbox as sent")
    .innerJoin("api_intents", (join) => join.on(sql<boolean>`sent.key = 'intent:' || id`))
    .select(["key", "transactions"])
    .where((eb) => eb.and({ "sent.chain": outbox.chain, status: "pending", kind: "deposit" }))
    .where("expires_at", "<", fromNow(0))
    .execute();
  for (const { key, transactions } of late) {
    const keys = {
      noncePubkey: nonceAccountOf(fromBase64(transactions[0] as string).message) as PublicKey,
      authorizedPubkey: lpOwner.publicKey,
    };
    const parts = { payer: lpOwner.publicKey, instructions: [SystemProgram.nonceAdvance(keys)], signers: [lpOwner] };
    const { transaction, lastValidBlockHeight } = await buildTransaction(outbox.gantry, parts);
    await post(outbox, { key: `void:${key}`, transactions: [transaction], lastValidBlockHeight });
  }
}

function overtaken(): ApiError {
  return new ApiError(409, "REQUEST_OVERTAKEN", "Another deposit has landed since this one was built. Build it again.");
}

/** Before the LP owner signs. */
async function requireLive({ outbox: { gantry } }: SolanaChain, transaction: VersionedTransaction): Promise<void> {
  const { message } = transaction;
  if (nonceIn(await gantry.connection.getAccountInfo(nonceAccountOf(message) as PublicKey)) !== message.recentBlockhash)
    throw overtaken();
  const { value } = await gantry.connection.simulateTransaction(transaction, {
    sigVerify: false,
    commitment: "confirmed",
  });
  if (value.err) throw decodeFailure(gantry, value.err, value.logs ?? []);
}

/** A blockhash would last a minute of the ten. The LP owner pays the account's rent, once. */
async function durableNonce({ outbox, lpOwner }: SolanaChain): Promise<NonceInformation> {
  const [{ connection }, owner] = [outbox.gantry, lpOwner.publicKey];
  const noncePubkey = await PublicKey.createWithSeed(owner, NONCE_SEED, SystemProgram.programId);
  const read = async (): Promise<string | undefined> => nonceIn(await connection.getAccountInfo(noncePubkey));
  if (!(await read())) {
    const keys = {
      accountPubkey: noncePubkey,
      basePubkey: owner,
      seed: NONCE_SEED,
      programId: SystemProgram.programId,
    };
    const lamports = await connection.getMinimumBalanceForRentExemption(NONCE_ACCOUNT_LENGTH);
    // In three steps, since creating an account fails if a stranger has sent lamports to its address.
    const instructions = [
      SystemProgram.transfer({ fromPubkey: owner, toPubkey: noncePubkey, lamports }),
      SystemProgram.allocate({ ...keys, space: NONCE_ACCOUNT_LENGTH }),
      SystemProgram.nonceInitialize({ noncePubkey, authorizedPubkey: owner }),
    ];
    const { transaction, lastValidBlockHeight } = await buildTransaction(outbox.gantry, {
      payer: owner,
      instructions,
      signers: [lpOwner],
    });
    await outcomeOf(
      outbox,
      await post(outbox, { key: `nonce:${noncePubkey}`, transactions: [transaction], lastValidBlockHeight }),
      20_000,
    );
  }
  const nonce = await read();
  if (!nonce) throw new ApiError(502, "NONCE_MISSING", `The nonce account ${noncePubkey} could not be created.`);
  return { nonce, nonceInstruction: SystemProgram.nonceAdvance({ noncePubkey, authorizedPubkey: owner }) };
}
