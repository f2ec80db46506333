import { type Interface, type TransactionReceipt, id } from "ethers";
import {
  AuctionHook__factory,
  DegenToken__factory,
  IDexAdapter__factory,
  LaunchToken__factory,
  Portal__factory,
  RefundableToken__factory,
  TokenManager__factory,
} from "../../typechain-types/index.js";
import { NATIVE } from "../launch/terms.js";
import type { TradeQuote } from "./quote.js";
import { MANAGER_V1 } from "./routes.js";
import { eventsOf } from "./send.js";

export interface Amounts {
  amountIn: bigint;
  amountOut: bigint;
  /** A curve's or an auction's fee. Null in a pool. */
  fee: bigint | null;
}

type Traded = Pick<TradeQuote, "token" | "maxAmountIn"> & { output: { address: string } };

export interface Graduation {
  pool: string;
  /** What was locked as liquidity there. */
  tokenAmount: bigint;
  quoteAmount: bigint;
}

/** The curve trade that `seller`, a launchpad or a quadratic clone, reports in a receipt. */
export function curveTradeIn(receipt: TransactionReceipt, seller: string): Amounts | undefined {
  const bought = (paid: bigint, amountOut: bigint, fee: bigint): Amounts => ({ amountIn: paid, amountOut, fee });
  const sold = (amountIn: bigint, gross: bigint, fee: bigint): Amounts => ({ amountIn, amountOut: gross - fee, fee });
  const portal = Portal__factory.connect(seller);
  const manager = TokenManager__factory.connect(seller);
  const [clone, refundable] = [DegenToken__factory.connect(seller), RefundableToken__factory.connect(seller)];
  const extra = eventsOf(receipt, manager, manager.filters.FeeSurcharge)[0]?.amount ?? 0n;
  const v1 = receipt.logs.flatMap((log) => (log.address === seller && MANAGER_V1.parseLog(log)) || []);
  return [
    ...eventsOf(receipt, portal, portal.filters.TokenBought).map((e) => bought(e.eth, e.amount, e.fee)),
    ...eventsOf(receipt, portal, portal.filters.TokenSold).map((e) => sold(e.amount, e.eth + e.fee, e.fee)),
    ...eventsOf(receipt, manager, manager.filters.TokenPurchase).map((e) =>
      bought(e.cost + e.fee + extra, e.amount, e.fee + extra),
    ),
    ...eventsOf(receipt, manager, manager.filters.TokenSale).map((e) => sold(e.amount, e.cost, e.fee + extra)),
    ...eventsOf(receipt, clone, clone.filters.TokensBought).map((e) => bought(e.cost + e.fee, e.amount, e.fee)),
    ...eventsOf(receipt, clone, clone.filters.TokensSold).map((e) => sold(e.amount, e.proceeds, e.fee)),
    ...eventsOf(receipt, refundable, refundable.filters.Refunded).map((e) => sold(e.amount, e.proceeds, e.fee)),
    ...v1.map(({ name, args: { tokenAmount, etherAmount, fee } }) =>
      name === "TokenPurchase" ? bought(etherAmount + fee, tokenAmount, fee) : sold(tokenAmount, etherAmount, fee),
    ),
  ][0];
}

export function poolTradeIn(receipt: TransactionReceipt, quote: Traded): Amounts {
  return (
    swapIn(receipt, quote.token) ?? {
      amountIn: quote.maxAmountIn,
      amountOut: flapPoolOutput(receipt, quote),
      fee: null,
    }
  );
}

/** The trade that an adapter or an auction reports. */
export function swapIn(receipt: TransactionReceipt, token: string): Amounts | undefined {
  const [swap] = logged(receipt, IDexAdapter__factory.createInterface(), "PoolSwap", token);
  const trade = logged(receipt, AuctionHook__factory.createInterface(), "AuctionTraded", token)[0]?.trade ?? swap;
  return trade && { amountIn: trade.amountIn, amountOut: trade.amountOut, fee: trade.fee ?? null };
}

export function graduationIn(receipt: TransactionReceipt, seller: string, token: string): Graduation | null {
  const [locked] = logged(receipt, IDexAdapter__factory.createInterface(), "LiquidityLocked", token);
  if (locked)
    return {
      pool: locked.opening.pool,
      tokenAmount: locked.opening.tokenAmount,
      quoteAmount: locked.opening.quoteAmount,
    };
  const portal = Portal__factory.connect(seller);
  const [onFlap] = eventsOf(receipt, portal, portal.filters.LaunchedToDEX);
  return onFlap ? { pool: onFlap.pool, tokenAmount: onFlap.amount, quoteAmount: onFlap.eth } : null;
}

/** Which contract acts is the launchpad's choice. The receipt is of our own call, so no stranger's log is in it. */
function logged(receipt: TransactionReceipt, abi: Interface, name: string, token: string): Record<string, any>[] {
  const logs = receipt.logs.filter(({ topics }) => topics[0] === abi.getEvent(name)?.topicHash);
  return logs.map((log) => abi.decodeEventLog(name, log.data, log.topics)).filter((args) => args.token === token);
}

/** Flap's Portal has no event for a pool trade. Its output is the last transfer to the trader, or the last unwrapping. */
function flapPoolOutput(receipt: TransactionReceipt, { output }: Traded): bigint {
  if (output.address === NATIVE) {
    return BigInt(receipt.logs.findLast(({ topics }) => topics[0] === id("Withdrawal(address,uint256)"))?.data ?? 0);
  }
  const asset = LaunchToken__factory.connect(output.address);
  return eventsOf(receipt, asset, asset.filters.Transfer).findLast(({ to }) => to === receipt.from)?.value ?? 0n;
}
