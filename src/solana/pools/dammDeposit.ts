import { type PublicKey, SystemProgram, type TransactionInstruction } from "@solana/web3.js";
import BN from "bn.js";
import { GantryError } from "../../errors.js";
import { parseAmount } from "../../math/decimal.js";
import { tokenAccountOf } from "../addresses.js";
import { u64 } from "../codec.js";
import type { SolanaConnection } from "../connect.js";
import { ACCOUNT, WRAPPED_SOL, createAccountInstruction, transferInstruction } from "../spl.js";
import { getDamm } from "./dammPool.js";
import { type Asset, big } from "./pair.js";

/** Of each amount, left for the price to move. What is not used of it stays with the owner. */
const SLACK_BPS = 50;

export interface OwnerDeposit {
  instructions: TransactionInstruction[];
  mints: [PublicKey, PublicKey];
  /** What leaves the payer. */
  sent: [bigint, bigint];
  liquidity: bigint;
  isBNative: boolean;
}

/**
 * Moves the payer's tokens to `owner`, and adds them to its first position. It takes no more of either than the pool's
 * price calls for, and nothing of the owner's own. `most` is of A and of B, in whole units.
 */
export async function depositForOwner(
  gantry: SolanaConnection,
  { pool, payer, owner, most }: Record<"pool" | "payer" | "owner", PublicKey> & { most: [string, string] },
): Promise<OwnerDeposit> {
  const { sdk, amm, pair, infos, state, keys } = await getDamm({ gantry, owner, quote: undefined }, pool);
  const [held] = await amm.getUserPositionByPool(pool, owner);
  if (!held) throw new GantryError("NoPosition", "No positions found for the LP owner. Create a position first.");
  const range = { ...state, minSqrtPrice: state.sqrtMinPrice, maxSqrtPrice: state.sqrtMaxPrice };
  // A transfer fee is taken on the way to the owner, and again on the way to the pool.
  const gross = (amount: BN, side: 0 | 1): BN =>
    sdk.calculateTransferFeeIncludedAmount(amount, infos[side]!.mint, infos[side]!.currentEpoch).amount;
  const net = (amount: BN, side: 0 | 1): BN =>
    sdk.calculateTransferFeeExcludedAmount(amount, infos[side]!.mint, infos[side]!.currentEpoch).amount;
  const offered = [pair.a, pair.b].map(({ decimals }, side) => u64(parseAmount(most[side] as string, decimals))) as [
    BN,
    BN,
  ];
  const wanted = ([0, 1] as const).filter((side) =>
    side === 0 ? state.sqrtPrice.lt(state.sqrtMaxPrice) : state.sqrtPrice.gt(state.sqrtMinPrice),
  );
  const quotes = wanted.map((side) => {
    const inAmount = net(offered[side], side)
      .muln(10_000 - SLACK_BPS)
      .divn(10_000);
    if (inAmount.isZero()) throw tooSmall();
    const { liquidityDelta, outputAmount } = amm.getDepositQuote({
      ...range,
      inAmount,
      isTokenA: side === 0,
      inputTokenInfo: infos[side],
      outputTokenInfo: infos[1 - side],
    });
    return { liquidityDelta, taken: side === 0 ? [inAmount, outputAmount] : [outputAmount, inAmount] };
  });
  const { liquidityDelta, taken } = quotes.reduce((a, b) => (a.liquidityDelta.lte(b.liquidityDelta) ? a : b));
  if (liquidityDelta.isZero()) throw tooSmall();

  const sent = ([0, 1] as const).map((side) =>
    BN.min(
      offered[side],
      gross(
        (taken[side] as BN)
          .muln(10_000)
          .addn(10_000 - SLACK_BPS - 1)
          .divn(10_000 - SLACK_BPS),
        side,
      ),
    ),
  ) as [BN, BN];
  const [a, b] = [net(sent[0], 0), net(sent[1], 1)];
  const limits = { maxAmountTokenA: a, maxAmountTokenB: b, tokenAAmountThreshold: a, tokenBAmountThreshold: b };
  const adding = await amm.addLiquidity({ ...keys, ...held, ...limits, liquidityDelta });
  // Meteora's instructions close the owner's account of wrapped SOL. If the payer opened it, its rent goes back.
  const [{ connection }, wrapped] = [gantry, [pair.a, pair.b].find(({ mint }) => mint.equals(WRAPPED_SOL))];
  const isOpened = wrapped && !(await connection.getAccountInfo(tokenAccountOf(owner, WRAPPED_SOL, wrapped.program)));
  const lamports = isOpened ? await connection.getMinimumBalanceForRentExemption(ACCOUNT.size) : 0;
  const refund = isOpened ? [SystemProgram.transfer({ fromPubkey: owner, toPubkey: payer, lamports })] : [];
  const moving = ({ mint, program: tokenProgram, decimals }: Asset, amount: bigint): TransactionInstruction[] => {
    const [from, to] = [tokenAccountOf(payer, mint, tokenProgram), tokenAccountOf(owner, mint, tokenProgram)];
    return [
      createAccountInstruction({ payer, account: to, owner, mint, tokenProgram }),
      // Meteora's instructions wrap the owner's SOL.
      mint.equals(WRAPPED_SOL)
        ? SystemProgram.transfer({ fromPubkey: payer, toPubkey: owner, lamports: amount })
        : transferInstruction({ from, mint, to, owner: payer, tokenProgram }, amount, decimals),
    ];
  };
  return {
    instructions: [...moving(pair.a, big(sent[0])), ...moving(pair.b, big(sent[1])), ...adding.instructions, ...refund],
    mints: [pair.a.mint, pair.b.mint],
    sent: [big(sent[0]), big(sent[1])],
    liquidity: big(liquidityDelta),
    isBNative: pair.b.mint.equals(WRAPPED_SOL),
  };
}

function tooSmall(): GantryError {
  return new GantryError("AmountTooSmall", "Deposit amount too small: the pool needs some of both tokens.");
}
