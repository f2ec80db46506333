import {
  AuctionHook__factory,
  IDexAdapter__factory,
  RefundableToken__factory,
  type TokenManagerHelper,
} from "../../typechain-types/index.js";
import { GantryError } from "../errors.js";
import { requireAddress } from "../launch/address.js";
import { type Asset, NATIVE } from "../launch/terms.js";
import { feeOn, quoteCurveBuy, quoteCurveSell } from "../math/curve.js";
import { rateOfBps } from "../math/fees.js";
import { LOT } from "../math/fourmeme.js";
import { BPS, ceilDiv } from "../math/integers.js";
import { TOKEN_DECIMALS } from "../math/shape.js";
import type { Connection } from "./connect.js";
import { decoded } from "./errors.js";
import { NEXT_BLOCK } from "./provider.js";
import { helperOf } from "./sales/fourmeme.js";
import type { AuctionToken, CurveToken, FourMemeToken, PoolToken, TokenState } from "./state.js";
import { getToken } from "./token.js";

export const DEFAULT_SLIPPAGE_BPS = 100;

export type Side = "buy" | "sell";

/** The kind of call that makes a trade. */
export type Route = "portal" | "adapter" | "auction" | "tokenManager" | "tokenManagerV1" | "quadratic" | "refund";

export interface QuoteOptions {
  token: string;
  side: Side;
  /** In the input's smallest unit: quote for a buy, tokens for a sale. On a refundable curve, a seller's whole balance. */
  amount: bigint;
  /** How far the output may fall short. The default is 100, which is 1%. */
  slippageBps?: number;
  /** Whose refund to quote. The default is the signer. */
  account?: string;
}

export interface TradeQuote {
  token: string;
  side: Side;
  stage: "curve" | "auction" | "pool";
  route: Route;
  /** The contract to call, which is also the one that needs any allowance. */
  target: string;
  input: Asset;
  output: Asset;
  /** What the trade takes, and what is sent or allowed for it. The difference comes back. */
  amountIn: bigint;
  maxAmountIn: bigint;
  amountOut: bigint;
  minAmountOut: bigint;
  /** A curve's or an auction's fee and tax, in the quote asset. Null in a pool, whose fee and tax are part of `amountOut`. */
  fee: bigint | null;
  tax: bigint | null;
  graduates: boolean;
  /** On four.meme's own curve, the `funds` that its helper advises for a buy. */
  funds?: bigint;
  /** For a sale on a four.meme curve, the fee at its floor, which the manager adds back before it checks the limit. */
  floorFee?: bigint;
}

type Priced = Pick<TradeQuote, "route" | "target" | "amountOut"> & Partial<TradeQuote>;

/** What a trade would give now, to the last unit, whatever the token's kind and stage. */
export function quoteTrade(gantry: Connection, options: QuoteOptions): Promise<TradeQuote> {
  return quoteWith(gantry, options, () => getToken(gantry, options.token));
}

/** For a caller that has just read the token. */
export function quoteWith(
  gantry: Connection,
  options: QuoteOptions,
  read: () => TokenState | Promise<TokenState>,
): Promise<TradeQuote> {
  return decoded(async () => {
    const { side, amount, slippageBps = DEFAULT_SLIPPAGE_BPS } = options;
    if (side !== "buy" && side !== "sell") throw new GantryError("InvalidSide", 'The side has to be "buy" or "sell".');
    if (typeof amount !== "bigint" || amount <= 0n || amount >= 2n ** 127n) {
      throw new GantryError("InvalidAmount", "The amount has to be above zero and under 2^127 of its smallest unit.");
    }
    if (!Number.isInteger(slippageBps) || slippageBps < 0 || slippageBps > 10_000) {
      throw new GantryError("InvalidSlippage", "The slippage has to be from 0% to 100%, in whole basis points.");
    }

    const state = await read();
    const launched: Asset = { address: state.token, symbol: state.symbol, decimals: TOKEN_DECIMALS };
    const [input, output] = side === "buy" ? [state.quote, launched] : [launched, state.quote];
    const priced = await price(gantry, state, options);
    const minAmountOut = ceilDiv(priced.amountOut * (BPS - BigInt(slippageBps)), BPS);
    const stage = state.stage === "fourmemeCurve" ? "curve" : state.stage;
    const usual = { amountIn: amount, maxAmountIn: amount, fee: null, tax: null, graduates: false };
    return { token: state.token, side, stage, input, output, ...usual, minAmountOut, ...priced };
  });
}

async function price(gantry: Connection, state: TokenState, options: QuoteOptions): Promise<Priced> {
  const { side, amount } = options;
  if (state.stage === "pool") return priceInPool(gantry, state, options);
  if (state.stage === "auction") return priceInAuction(gantry, state, options);
  if (state.stage === "fourmemeCurve") return priceOnFourMeme(helperOf(gantry) as TokenManagerHelper, state, options);
  if (state.kind === "refundable" && side === "sell") return priceRefund(gantry, state, options);
  const { amountIn, maxAmountIn, amountOut, fee, tax, graduates } = (side === "buy" ? quoteCurveBuy : quoteCurveSell)(
    state,
    amount,
  );
  const route = state.kind === "curve" ? "portal" : state.kind === "fourmeme" ? "tokenManager" : "quadratic";
  const target = route === "quadratic" ? state.token : state.launchpad;
  const priced = { route, target, amountIn, maxAmountIn, amountOut, fee, tax, graduates } as const;
  if (route !== "tokenManager" || side === "buy") return priced;
  return { ...priced, floorFee: feeOn(state.curve, amountOut + fee, rateOfBps(state.sellFeeBps)) };
}

async function priceInPool(gantry: Connection, state: PoolToken, { side, amount }: QuoteOptions): Promise<Priced> {
  const { token, adapter, launchpad } = state;
  if (state.kind === "curve") {
    const [inputToken, outputToken] = side === "buy" ? [state.quote.address, token] : [token, state.quote.address];
    const portal = gantry.portal.attach(launchpad) as Connection["portal"];
    return {
      route: "portal",
      target: launchpad,
      amountOut: await portal.quoteExactInput({ inputToken, outputToken, inputAmount: amount }),
    };
  }
  if (!adapter)
    throw new GantryError(
      "Disabled",
      `${token} has left four.meme's curve. Trade it on the DEX that "gantry locate" names.`,
    );
  const amountOut = await IDexAdapter__factory.connect(adapter, gantry.provider).quoteExactInput(
    token,
    side === "buy",
    amount,
    state.hook ? NEXT_BLOCK : {},
  );
  return { route: "adapter", target: adapter, amountOut };
}

async function priceInAuction(
  { provider }: Connection,
  state: AuctionToken,
  { side, amount }: QuoteOptions,
): Promise<Priced> {
  if (side === "buy" && state.phase !== "selling") {
    const cure =
      state.phase === "failed"
        ? "It missed its minimum, so holders can only sell back"
        : 'Open its pool with "gantry graduate"';
    throw new GantryError("AuctionOver", `The auction is over. ${cure}.`);
  }
  const hook = AuctionHook__factory.connect(state.hook, provider);
  const { trade, graduates } = await hook.quoteTrade(state.token, side === "buy", -amount, NEXT_BLOCK);
  const { amountIn, amountOut, fee } = trade;
  return { route: "auction", target: state.hook, amountIn, maxAmountIn: amountIn, amountOut, fee, tax: 0n, graduates };
}

async function priceOnFourMeme(
  helper: TokenManagerHelper,
  state: FourMemeToken,
  { side, amount }: QuoteOptions,
): Promise<Priced> {
  const call = { route: state.version === 1 ? "tokenManagerV1" : "tokenManager", target: state.launchpad } as const;
  if (side === "sell") {
    const amountIn = amount - (amount % LOT);
    const { funds, fee } = await helper.trySell(state.token, amountIn);
    return { ...call, amountIn, maxAmountIn: amountIn, amountOut: funds, fee, floorFee: fee };
  }
  if (state.mpcOnly)
    throw new GantryError("MpcOnly", `Only Binance's MPC wallets can buy ${state.token}. Wait until it graduates.`);
  const estimate = await helper.tryBuy(state.token, 0n, amount);
  return {
    ...call,
    amountIn: estimate.estimatedCost + estimate.estimatedFee,
    maxAmountIn: state.quote.address === NATIVE ? estimate.amountMsgValue : estimate.amountApproval,
    amountOut: estimate.estimatedAmount,
    fee: estimate.estimatedFee,
    funds: estimate.amountFunds,
    graduates: state.supply + estimate.estimatedAmount >= state.threshold,
  };
}

async function priceRefund(gantry: Connection, state: CurveToken, { amount, account }: QuoteOptions): Promise<Priced> {
  const signer = gantry.runner as { getAddress?: () => Promise<string> };
  const holder = account ?? (await signer.getAddress?.());
  if (!holder) throw new GantryError("NoAccount", "A refund depends on what the buyer paid. Name the account.");
  const clone = RefundableToken__factory.connect(state.token, gantry.provider);
  const [balance, paid] = await Promise.all([clone.balanceOf(requireAddress(holder, "account")), clone.paidBy(holder)]);
  if (amount !== balance) {
    throw new GantryError(
      "RefundIsWhole",
      'This curve has no sells, only a refund of the whole balance. Sell "all" for that.',
    );
  }
  const fee = feeOn(state.curve, paid, rateOfBps(state.sellFeeBps));
  return { route: "refund", target: state.token, amountOut: paid - fee, fee, tax: 0n };
}
