// What a strategy can claim, the transactions that claim it, and the one that swaps it.
import type { Swapper } from "../../clients/bags/bags.js";
import { GantryError } from "../../errors.js";
import { USDC } from "../../launch/solana/quotes.js";
import { formatAmount } from "../../math/decimal.js";
import { BPS, min } from "../../math/integers.js";
import { tokenAccountOf } from "../../solana/addresses.js";
import { getClaimable } from "../../solana/fees.js";
import { collectPoolFeesInstructions } from "../../solana/liquidity.js";
import { claimFeesInstructions } from "../../solana/payouts.js";
import { TOKEN_PROGRAMS, WRAPPED_SOL, amountIn, unwrapInstruction } from "../../solana/spl.js";
import { type TokenState, getToken } from "../../solana/token.js";
import { buildTransaction } from "../../solana/transaction.js";
import type { Credits, Strategy } from "./context.js";
import { unsafe } from "./effects.js";
import { OVERHEAD, type Planned } from "./steps.js";

const ONE_SOL = 10n ** 9n;
const MAX_CLAIMS = 8;

export interface Due {
  /** What would be claimed, within the cap. */
  sol: bigint;
  usdc: bigint;
  /** All that is claimable, in lamports, for the threshold. */
  worth: bigint;
  transactions(): Promise<Planned[]>;
}

/** `claimed` is what the run has so far. */
export function feesDue(credits: Credits, strategy: Strategy, claimed: bigint): Promise<Due> {
  // Nothing is claimed that could not be swapped.
  swapperOf(credits);
  return strategy.fee_source === "GANTRY" ? dueOnGantry(credits, strategy) : dueOnBags(credits, strategy, claimed);
}

export function swapperOf({ swapper }: Credits): Swapper {
  if (swapper) return swapper;
  throw noBags();
}

/** If a claim has left its SOL wrapped, what comes first is only the unwrapping. */
export async function planSwap(credits: Credits, { slippage_bps }: Strategy, lamports: bigint): Promise<Planned[]> {
  const [{ gantry }, payer] = [credits.outbox, credits.signer.publicKey];
  const wrapped = tokenAccountOf(payer, WRAPPED_SOL, TOKEN_PROGRAMS.spl);
  if (amountIn(await gantry.connection.getAccountInfo(wrapped)) > 0n) {
    const { transaction } = await buildTransaction(gantry, {
      payer,
      instructions: [unwrapInstruction(wrapped, payer)],
    });
    return [{ transaction, bounds: null }];
  }
  const { usdc, build } = await swapperOf(credits).quote(lamports, slippage_bps);
  const leastUsdc = (usdc * (BPS - BigInt(slippage_bps))) / BPS;
  // The quote is the word of the one who is being checked.
  if (usdc * ONE_SOL < lamports * credits.settings.minSolPriceUsd)
    throw new GantryError(
      "PriceTooLow",
      `Bags offers ${formatAmount(usdc, 6)} USDC for ${formatAmount(lamports, 9)} SOL, which is under MIN_SOL_PRICE_USD.`,
    );
  const bounds = { leastSol: -lamports - OVERHEAD, mostSol: OVERHEAD, leastUsdc };
  return [{ transaction: await build(payer), bounds }];
}

async function dueOnBags(credits: Credits, { fee_source, token_mint }: Strategy, claimed: bigint): Promise<Due> {
  const { bags, signer, settings } = credits;
  if (!bags) throw noBags();
  const [mint, cap] = [fee_source === "PARTNER_FEES" ? undefined : token_mint, settings.maxClaimableSolPerRun];
  const sol = await bags.claimable(signer.publicKey, mint);
  if (claimed + sol > cap) {
    const cure = "Bags cannot claim a part: raise MAX_CLAIMABLE_SOL_PER_RUN, and resume.";
    throw new GantryError("OverCap", `${formatAmount(sol, 9)} SOL is claimable, which is over the cap. ${cure}`);
  }
  const transactions = async (): Promise<Planned[]> => {
    const all = await bags.claimTransactions(signer.publicKey, mint);
    if (all.length > MAX_CLAIMS) throw unsafe(`is one of ${all.length}, where a claim may have ${MAX_CLAIMS}`);
    // An earlier one may only prepare the way, but with the last the wallet must have what Bags reported.
    const leastSol = claimed + (sol * 99n) / 100n - OVERHEAD * BigInt(all.length);
    return all.map((transaction, i) => ({
      transaction,
      bounds: { leastSol: i === all.length - 1 ? leastSol : -OVERHEAD, mostSol: cap, leastUsdc: 0n },
    }));
  };
  return { sol, usdc: 0n, worth: sol, transactions };
}

async function dueOnGantry(credits: Credits, { token_mint, slippage_bps }: Strategy): Promise<Due> {
  const [{ gantry }, payer] = [credits.outbox, credits.signer.publicKey];
  const state = await getToken(gantry, token_mint);
  const isUsdc = state.quote.address === USDC.address;
  if (state.quote.address && !isUsdc)
    throw new GantryError(
      "UnsupportedQuote",
      `The token's fees are in ${state.quote.symbol}. Only SOL and USDC can become credits.`,
    );
  // Fees in USDC meet the threshold and the cap, which are in SOL, at today's price.
  const perSol = isUsdc ? (await swapperOf(credits).quote(ONE_SOL, slippage_bps)).usdc : ONE_SOL;
  const maxQuote = (credits.settings.maxClaimableSolPerRun * perSol) / ONE_SOL;
  const uncollected = state.pool?.uncollected.quoteAmount ?? 0n;
  const due = (await getClaimable(gantry, withPoolFees(state, uncollected), payer)).fees.quoteAmount;
  const transactions = async (): Promise<Planned[]> => {
    const claim = await claimFeesInstructions(gantry, state, { owner: payer, maxQuote, maxTokens: 0n });
    const collection = uncollected > 0n ? await collectPoolFeesInstructions(gantry, state, payer) : undefined;
    // Whatever is wrong with the venue, what is booked can still be claimed.
    const first =
      collection && (await buildTransaction(gantry, { payer, instructions: collection }).catch(() => undefined));
    // A claim that follows a collection cannot be simulated before it.
    const second = await buildTransaction(gantry, { payer, instructions: claim, computeUnits: first && 120_000 });
    return [...(first ? [first] : []), second].map(({ transaction }) => ({ transaction, bounds: null }));
  };
  const amount = min(due, maxQuote);
  return { sol: isUsdc ? 0n : amount, usdc: isUsdc ? amount : 0n, worth: (due * ONE_SOL) / perSol, transactions };
}

/** As it will be once the pool's fees are collected. */
function withPoolFees(state: TokenState, uncollected: bigint): TokenState {
  const [quote, token] = state.ledger.books;
  return {
    ...state,
    ledger: { ...state.ledger, books: [{ ...quote, ordinary: quote.ordinary + uncollected }, token] },
  };
}

function noBags(): GantryError {
  return new GantryError("NoBagsKey", "Swaps, and Bags' own fees, go through Bags. Set BAGS_API_KEY.");
}
