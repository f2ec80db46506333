import { createHash } from "node:crypto";
import { PublicKey, type VersionedTransaction } from "@solana/web3.js";
import { z } from "zod";
import { GantryError } from "../../../errors.js";
import { formatAmount } from "../../../math/decimal.js";
import { duesOf } from "../../../math/solana/ledger.js";
import { parseEvents } from "../../../solana/events.js";
import { collectPoolFeesInstructions } from "../../../solana/liquidity.js";
import { claimFeesInstructions } from "../../../solana/payouts.js";
import { type TokenState, getToken } from "../../../solana/token.js";
import { type BuiltTransaction, buildTransaction } from "../../../solana/transaction.js";
import { ApiError } from "../../rest/errors.js";
import { takeRate } from "../../store/rateLimit.js";
import { type Api, solanaOf } from "../context.js";
import { draftOf, findIntent, readTransaction, saveIntent, submit, withSignatures } from "../intents.js";
import { CLAIM_COST, book, today } from "./budget.js";
import type { AgentLaunch } from "./launch.js";

/** A wallet with less has its claim's fee paid by the service. */
const SELF_PAYING_LAMPORTS = 5_000_000;
const PAID_CLAIMS_A_DAY = 10;
const LIFE_MS = 90_000;

const sol = z.number();
export const claimable = z.object({
  tokenMint: z.string(),
  poolAddress: z.string(),
  ticker: z.string(),
  dbcClaimableFees: sol.describe("In the sale's account: from the curve, and what has been collected from the pool."),
  dbcTotalFees: sol,
  dbcClaimedFees: sol,
  lpClaimableFees: sol.describe("Still in the pool."),
  lpTotalFees: sol,
  lpClaimedFees: sol,
  claimableLamports: z.string(),
  isMigrated: z.boolean(),
});

export function inSol(lamports: bigint): number {
  return Number(formatAmount(lamports, 9));
}

export async function claimableOf(
  api: Api,
  { mint, ticker, wallet }: AgentLaunch,
): Promise<z.output<typeof claimable>> {
  const state = await getToken(solanaOf(api).outbox.gantry, mint as string);
  const { booked, claimed, inPool } = shareOf(state, wallet);
  return {
    tokenMint: state.token,
    poolAddress: state.sale,
    ticker,
    dbcClaimableFees: inSol(booked),
    dbcTotalFees: inSol(booked + claimed),
    dbcClaimedFees: inSol(claimed),
    lpClaimableFees: inSol(inPool),
    lpTotalFees: inSol(inPool),
    lpClaimedFees: 0,
    claimableLamports: String(booked + inPool),
    isMigrated: state.pool !== null,
  };
}

/** Step one: the transaction, in base64. */
export async function buildAgentClaim(api: Api, { mint, wallet }: AgentLaunch): Promise<string> {
  const { outbox, wallet: service } = solanaOf(api);
  const [{ gantry, chain, store }, owner] = [outbox, new PublicKey(wallet)];
  const state = await getToken(gantry, mint as string);
  const { booked, inPool } = shareOf(state, wallet);
  if (booked + inPool === 0n) throw new ApiError(400, "NOTHING_TO_CLAIM", "No fees to claim");
  const isPaid = (await gantry.connection.getBalance(owner)) < SELF_PAYING_LAMPORTS;
  // The service is in no instruction, so the fee is all that it can lose.
  const parts = isPaid ? { payer: service.publicKey, signers: [service] } : { payer: owner };
  const claiming = await claimFeesInstructions(gantry, state, { owner, maxTokens: isPaid ? 0n : undefined });
  const build = async (collects: boolean): Promise<BuiltTransaction> => {
    const collecting = collects ? await collectPoolFeesInstructions(gantry, state, owner) : [];
    return buildTransaction(gantry, { ...parts, instructions: [...collecting, ...claiming] });
  };
  // Whatever is wrong with the venue, what is booked can still be claimed.
  const { transaction, lastValidBlockHeight } = await build(inPool > 0n).catch((error: unknown) =>
    inPool > 0n && booked > 0n && error instanceof GantryError ? build(false) : Promise.reject(error),
  );
  if (isPaid) {
    const isAllowed =
      (await takeRate(store, `api:claims:${chain}:${wallet}`, PAID_CLAIMS_A_DAY, 86_400_000)) === 0 &&
      (await book(store, { chain, day: await today(store) }, CLAIM_COST, api.settings.agentDailyCapSol));
    if (!isAllowed)
      throw new ApiError(
        429,
        "RATE_LIMITED",
        "The service pays for no more claims today. Put 0.005 SOL in the wallet, or try again tomorrow.",
      );
  }
  const draft = { ...draftOf([transaction], owner), lastValidBlockHeight, facts: { mint } };
  await saveIntent(outbox, { id: idOf(transaction), kind: "claim", lifeMs: LIFE_MS }, draft);
  return draft.transactions[0] as string;
}

/** Step two. `lamports` is null while it is under way. */
export async function submitAgentClaim(
  api: Api,
  launch: AgentLaunch,
  signed: string,
): Promise<{ signature: string; lamports: bigint | null }> {
  const { outbox } = solanaOf(api);
  const sent = readTransaction("signedTransaction", () => Buffer.from(signed, "base64"));
  const intent = await findIntent<{ mint: string }>(outbox, "claim", idOf(sent));
  if (intent?.signer !== launch.wallet || intent.facts.mint !== launch.mint)
    throw new ApiError(
      400,
      "TRANSACTION_MISMATCH",
      "This is not a transaction that was built for this claim. Sign that one, unchanged.",
    );
  const outcome = await submit(outbox, intent, withSignatures(intent, [sent]));
  if (!outcome) throw new ApiError(410, "CLAIM_EXPIRED", "The transaction has expired. Ask for a new one.");
  const { signature, status, error } = outcome;
  if (status === "pending") return { signature, lamports: null };
  if (error) throw new ApiError(400, "CLAIM_FAILED", error);
  await api.store
    .updateTable("api_agent_launches")
    .set({ claimed_at: new Date() })
    .where("id", "=", launch.id)
    .execute();
  const landed = await outbox.gantry.connection.getTransaction(signature, {
    commitment: "confirmed",
    maxSupportedTransactionVersion: 0,
  });
  const paid = parseEvents(outbox.gantry, landed?.meta?.logMessages ?? []).find(
    (event) => event.name === "feesClaimed",
  );
  return { signature, lamports: landed ? (paid?.data.quote ?? 0n) : null };
}

function shareOf({ ledger, pool }: TokenState, wallet: string): Record<"booked" | "claimed" | "inPool", bigint> {
  const [place, [book0]] = [ledger.payees.findIndex((payee) => payee.wallet === wallet), ledger.books];
  const dueWith = (more: bigint): bigint =>
    duesOf(ledger, { ...book0, ordinary: book0.ordinary + more }).payees[place] ?? 0n;
  return {
    booked: dueWith(0n),
    claimed: book0.payeePaid[place] ?? 0n,
    inPool: dueWith(pool?.uncollected.quoteAmount ?? 0n) - dueWith(0n),
  };
}

function idOf({ message }: VersionedTransaction): string {
  return createHash("sha256").update(message.serialize()).digest("hex");
}
