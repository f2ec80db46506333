import { type TransactionReceipt, id } from "ethers";
import { LaunchToken__factory } from "../../typechain-types/index.js";
import { GantryError } from "../errors.js";
import { NATIVE } from "../launch/terms.js";
import { allowPortal } from "./allowance.js";
import { requireBalance } from "./assets.js";
import { type Connection, signerOf } from "./connect.js";
import { decoded } from "./errors.js";
import { type QuoteOptions, type Side, type TradeQuote, quoteTrade } from "./quote.js";
import { type Sent, eventsOf, send, sentOf } from "./send.js";

export interface ExecuteOptions {
  /** False sends an approval where a permit would be signed. */
  permit?: boolean;
}

export type TradeOptions = Omit<QuoteOptions, "side"> & ExecuteOptions;

export interface Graduation {
  pool: string;
  /** What was locked as liquidity. */
  tokenAmount: bigint;
  quoteAmount: bigint;
}

/** The amounts are the receipt's, not the quote's. */
export interface TradeResult extends Sent {
  token: string;
  side: Side;
  amountIn: bigint;
  amountOut: bigint;
  /** The curve's fee. Null in a pool. */
  fee: bigint | null;
  graduation: Graduation | null;
  /** Transactions that had to go first. */
  approvals: Sent[];
}

/**
 * Spends up to `amount` of the quote asset. A buy that fills the curve sends only what that takes: if someone else
 * filled it first, the rest would be traded in the pool, under a limit meant for a smaller trade.
 */
export async function buy(gantry: Connection, options: TradeOptions): Promise<TradeResult> {
  return executeTrade(gantry, await quoteTrade(gantry, { ...options, side: "buy" }), options);
}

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
    const { token, side, input, output, amountIn } = quote;
    if (quote.amountOut === 0n) {
      throw new GantryError("AmountTooSmall", "The amount is too small to get anything back. Trade more.");
    }
    await requireBalance(gantry, input, await signerOf(gantry).getAddress(), amountIn);
    const { permitData, approvals } = await allowPortal(gantry, input.address, amountIn, options.permit);
    const request = await gantry.portal.swapExactInput.populateTransaction(
      {
        inputToken: input.address,
        outputToken: output.address,
        inputAmount: amountIn,
        minOutputAmount: quote.minAmountOut,
        permitData,
      },
      { value: input.address === NATIVE ? amountIn : 0n },
    );
    const receipt = await send(gantry, request);
    const graduation = graduationIn(gantry, receipt, token);
    return { token, side, ...amountsIn(gantry, receipt, quote), graduation, approvals, ...sentOf(receipt) };
  });
}

export function graduationIn({ portal }: Connection, receipt: TransactionReceipt, token: string): Graduation | null {
  const event = eventsOf(receipt, portal, portal.filters.LaunchedToDEX).find((args) => args.token === token);
  return event ? { pool: event.pool, tokenAmount: event.amount, quoteAmount: event.eth } : null;
}

function amountsIn(
  gantry: Connection,
  receipt: TransactionReceipt,
  quote: TradeQuote,
): Pick<TradeResult, "amountIn" | "amountOut" | "fee"> {
  const { portal } = gantry;
  const ours = ({ token }: { token: string }): boolean => token === quote.token;
  const bought = eventsOf(receipt, portal, portal.filters.TokenBought).find(ours);
  if (bought) return { amountIn: bought.eth, amountOut: bought.amount, fee: bought.fee };
  const sold = eventsOf(receipt, portal, portal.filters.TokenSold).find(ours);
  if (sold) return { amountIn: sold.amount, amountOut: sold.eth, fee: sold.fee };
  const swap = eventsOf(receipt, portal, portal.filters.PoolSwap).find(ours);
  return { amountIn: quote.amountIn, amountOut: swap?.amountOut ?? flapPoolOutput(receipt, quote), fee: null };
}

/** Flap's Portal has no event for a pool trade. Its output is the last transfer to the trader, or the last unwrapping. */
function flapPoolOutput(receipt: TransactionReceipt, { output }: TradeQuote): bigint {
  if (output.address === NATIVE) {
    return BigInt(receipt.logs.findLast(({ topics }) => topics[0] === id("Withdrawal(address,uint256)"))?.data ?? 0);
  }
  const asset = LaunchToken__factory.connect(output.address);
  return eventsOf(receipt, asset, asset.filters.Transfer).findLast(({ to }) => to === receipt.from)?.value ?? 0n;
}
