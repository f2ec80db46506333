import { GantryError } from "../errors.js";
import type { Asset } from "../launch/terms.js";
import { TOKEN_DECIMALS, quoteCurveBuy, quoteCurveSell } from "../math/curve.js";
import { BPS, ceilDiv } from "../math/integers.js";
import type { Connection } from "./connect.js";
import { decoded } from "./errors.js";
import { getToken } from "./token.js";

export const DEFAULT_SLIPPAGE_BPS = 100;

export type Side = "buy" | "sell";

export interface QuoteOptions {
  token: string;
  side: Side;
  /** In the input's smallest unit: quote for a buy, tokens for a sale. */
  amount: bigint;
  /** How far the output may fall short. The default is 100, which is 1%. */
  slippageBps?: number;
}

export interface TradeQuote {
  token: string;
  side: Side;
  stage: "curve" | "pool";
  input: Asset;
  output: Asset;
  /** Less than the amount asked about when a buy fills the curve. */
  amountIn: bigint;
  amountOut: bigint;
  minAmountOut: bigint;
  /** The curve's fee and tax, in the quote asset. Null in a pool, whose fee is part of its price. */
  fee: bigint | null;
  tax: bigint | null;
  graduates: boolean;
}

/** What a trade would give now, to the last unit, on the curve or in the pool. */
export function quoteTrade(gantry: Connection, options: QuoteOptions): Promise<TradeQuote> {
  return decoded(async () => {
    const { side, amount, slippageBps = DEFAULT_SLIPPAGE_BPS } = options;
    if (side !== "buy" && side !== "sell") throw new GantryError("InvalidSide", 'The side has to be "buy" or "sell".');
    if (typeof amount !== "bigint" || amount <= 0n || amount >= 2n ** 127n) {
      throw new GantryError("InvalidAmount", "The amount has to be above zero and under 2^127 of its smallest unit.");
    }
    if (!Number.isInteger(slippageBps) || slippageBps < 0 || slippageBps > 10_000) {
      throw new GantryError("InvalidSlippage", "The slippage has to be from 0% to 100%, in whole basis points.");
    }

    const state = await getToken(gantry, options.token);
    const launched: Asset = { address: state.token, symbol: state.symbol, decimals: TOKEN_DECIMALS };
    const [input, output] = side === "buy" ? [state.quote, launched] : [launched, state.quote];
    const onCurve = state.stage === "curve" ? (side === "buy" ? quoteCurveBuy : quoteCurveSell)(state, amount) : null;
    const request = { inputToken: input.address, outputToken: output.address, inputAmount: amount };
    const amountOut = onCurve?.amountOut ?? (await gantry.portal.quoteExactInput(request));
    return {
      token: state.token,
      side,
      stage: state.stage,
      input,
      output,
      amountIn: onCurve?.amountIn ?? amount,
      amountOut,
      minAmountOut: ceilDiv(amountOut * (BPS - BigInt(slippageBps)), BPS),
      fee: onCurve?.fee ?? null,
      tax: onCurve?.tax ?? null,
      graduates: onCurve?.graduates ?? false,
    };
  });
}
