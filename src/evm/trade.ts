import { GantryError } from "../errors.js";
import { NO_ALLOWANCE, allow } from "./allowance.js";
import { requireBalance } from "./assets.js";
import { type Connection, signerOf } from "./connect.js";
import { decoded } from "./errors.js";
import { type QuoteOptions, type Side, type TradeQuote, quoteTrade } from "./quote.js";
import { type Amounts, type Graduation, curveTradeIn, graduationIn, poolTradeIn } from "./receipts.js";
import { requestFor } from "./routes.js";
import { type Sent, send, sentOf } from "./send.js";

export interface ExecuteOptions {
  /** False sends an approval where a permit would be signed. */
  permit?: boolean;
}

export type TradeOptions = Omit<QuoteOptions, "side" | "account"> & ExecuteOptions;

/** The amounts are the receipt's, not the quote's. */
export interface TradeResult extends Amounts, Sent {
  token: string;
  side: Side;
  graduation: Graduation | null;
  /** Transactions that had to go first. */
  approvals: Sent[];
}

/**
 * Spends up to `amount` of the quote asset. A buy that fills the curve sends only what that takes: if someone else
 * filled it first, the Portal would trade the rest in the pool, under a limit meant for a smaller trade.
 */
export async function buy(gantry: Connection, options: TradeOptions): Promise<TradeResult> {
  return executeTrade(gantry, await quoteTrade(gantry, { ...options, side: "buy" }), options);
}

/** On a refundable curve this is the refund, and `amount` has to be the whole balance. */
export async function sell(gantry: Connection, options: TradeOptions): Promise<TradeResult> {
  return executeTrade(gantry, await quoteTrade(gantry, { ...options, side: "sell" }), options);
}

/** Sends a quoted trade under its `minAmountOut`, approving or permitting first as needed. */
export function executeTrade(
  gantry: Connection,
  quote: TradeQuote,
  options: ExecuteOptions = {},
): Promise<TradeResult> {
  return decoded(async () => {
    const { token, side, route, target, input, maxAmountIn } = quote;
    if (quote.amountOut === 0n) {
      throw new GantryError("AmountTooSmall", "The amount is too small to get anything back. Trade more.");
    }
    const trader = await signerOf(gantry).getAddress();
    if (route !== "refund") await requireBalance(gantry, input, trader, maxAmountIn);
    const permit = route === "portal" && options.permit !== false;
    const { permitData, approvals } =
      target === token ? NO_ALLOWANCE : await allow(gantry, input.address, target, maxAmountIn, permit);
    const receipt = await send(gantry, requestFor(quote, trader, permitData));
    const amounts = curveTradeIn(receipt, target) ?? poolTradeIn(receipt, quote);
    return { token, side, ...amounts, graduation: graduationIn(receipt, target, token), approvals, ...sentOf(receipt) };
  });
}
