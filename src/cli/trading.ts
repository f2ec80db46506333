import { type Side, quoteTrade } from "../evm/quote.js";
import { executeTrade } from "../evm/trade.js";
import { quoteRows, sentRows, tradeRows } from "./describe.js";
import { print, section } from "./output.js";
import type { Session, SpendOptions } from "./session.js";

export interface TradeFlags extends SpendOptions {
  slippage: number;
  permit: boolean;
}

/** Quotes, asks, and sends under the very limit that was shown. */
export async function trade(
  session: Session,
  side: Side,
  token: string,
  amount: bigint,
  flags: TradeFlags,
): Promise<void> {
  const quote = await quoteTrade(session.gantry, { token, side, amount, slippageBps: flags.slippage });
  await session.confirm(section(`${side === "buy" ? "Buy" : "Sell"} ${quote.token}`, quoteRows(quote)));
  const result = await executeTrade(session.gantry, quote, flags);
  const title = `${side === "buy" ? "Bought" : "Sold"} ${result.fee === null ? "in the pool" : "on the curve"}`;
  print(flags, result, section(title, [...tradeRows(result, quote), ...sentRows(result)]));
}
