// Where trades are followed, and how a position is sold wherever its token has gone since.
import { Contract, Interface, type Provider } from "ethers";
import { GantryError } from "../../errors.js";
import { balanceOf } from "../../evm/assets.js";
import { type Connection, connect } from "../../evm/connect.js";
import { ifSupported } from "../../evm/errors.js";
import { findLaunchpad } from "../../evm/launchpads.js";
import { FLAP_PORTALS, FOUR_MEME_MANAGERS, PANCAKE_V2_ROUTERS } from "../../evm/peers.js";
import { type TradeQuote, quoteWith } from "../../evm/quote.js";
import { requestFor } from "../../evm/routes.js";
import { getToken } from "../../evm/token.js";
import { BPS, ceilDiv, min } from "../../math/integers.js";
import type { Position } from "./context.js";

const ROUTER = new Interface([
  "function WETH() view returns (address)",
  "function getAmountsOut(uint256, address[]) view returns (uint256[])",
  "function swapExactTokensForETHSupportingFeeOnTransferTokens(uint256, uint256, address[], address, uint256)",
]);
/** four.meme's tax tokens. The later ones have a rate for sales, in percent, and the first one rate, in basis points. */
const TAXED = new Interface([
  "function feeRateSell() view returns (uint256)",
  "function feeRate() view returns (uint256)",
]);
const DEADLINE_SECONDS = 600;

export interface Venues {
  /** Gantry's deployment, or Flap's Portal where there is none. */
  main: Connection;
  /** The launchpads whose logs count. A quadratic curve is its own token, and is known by the ledger. */
  byContract: Map<string, Connection>;
  /** PancakeSwap's, for four.meme's graduates. */
  router: string | undefined;
}

export interface Order {
  to: string;
  data: string;
  value: bigint;
  amountIn: bigint;
  amountOut: bigint;
}

export async function openVenues(provider: Provider, portal: string): Promise<Venues> {
  const main = await connect({ runner: provider, portal });
  const own = main.ledger ? [String((await findLaunchpad(main, "TokenManager")).target)] : [];
  const byContract = new Map(
    [main.portalAddress, ...own, ...(FOUR_MEME_MANAGERS[main.chainId] ?? [])].map((address) => [address, main]),
  );
  const flap = FLAP_PORTALS[main.chainId];
  if (flap && !byContract.has(flap) && (await provider.getCode(flap)) !== "0x")
    byContract.set(flap, await connect({ runner: provider, portal: flap }));
  return { main, byContract, router: PANCAKE_V2_ROUTERS[main.chainId] };
}

export function connectionOf({ main, byContract }: Venues, venue: string): Connection {
  return byContract.get(venue) ?? main;
}

export function orderOf(quote: TradeQuote, trader: string): Order {
  if (quote.amountOut === 0n) throw new GantryError("AmountTooSmall", "The amount is too small to get anything back.");
  const { data, value } = requestFor(quote, trader, "0x");
  return {
    to: quote.target,
    data: data as string,
    value: value as bigint,
    amountIn: quote.maxAmountIn,
    amountOut: quote.amountOut,
  };
}

/** `isAll` lets a refundable curve, which takes back only a whole balance, take the bonus tokens too. */
export async function orderSale(
  venues: Venues,
  { token, venue, cost }: Position,
  sale: { account: string; amount: bigint; isAll: boolean; onPaper: boolean; slippageBps: number },
): Promise<Order> {
  const [gantry, { account, slippageBps }] = [connectionOf(venues, venue), sale];
  const state = await getToken(gantry, token);
  if (state.stage === "pool" && state.platform === "fourmeme" && venues.router)
    return orderOnRouter(gantry.provider, venues.router, { token, ...sale });
  const isRefund = state.stage === "curve" && state.kind === "refundable" && sale.isAll;
  if (isRefund && sale.onPaper) {
    // The curve knows of no payment. It would give back the cost, less the fee each way.
    const amountOut = (BigInt(cost) * (BPS - BigInt(state.sellFeeBps))) / (BPS + BigInt(state.buyFeeBps));
    return { to: token, data: "0x", value: 0n, amountIn: sale.amount, amountOut };
  }
  const amount = isRefund ? await balanceOf(gantry, token, account) : sale.amount;
  return orderOf(await quoteWith(gantry, { token, side: "sell", amount, slippageBps, account }, () => state), account);
}

export async function orderOnRouter(
  provider: Provider,
  router: string,
  { token, account, amount, slippageBps }: { token: string; account: string; amount: bigint; slippageBps: number },
): Promise<Order> {
  const contract = new Contract(router, ROUTER, provider);
  const [wrapped, taxBps] = await Promise.all([contract.getFunction("WETH")(), sellTaxOf(provider, token)]);
  const path = [token, wrapped];
  const [, amountOut] = await contract.getFunction("getAmountsOut")(amount - (amount * taxBps) / BPS, path);
  const least = ceilDiv(amountOut * (BPS - BigInt(slippageBps)), BPS);
  const deadline = Math.floor(Date.now() / 1000) + DEADLINE_SECONDS;
  const data = ROUTER.encodeFunctionData("swapExactTokensForETHSupportingFeeOnTransferTokens", [
    amount,
    least,
    path,
    account,
    deadline,
  ]);
  return { to: router, data, value: 0n, amountIn: amount, amountOut };
}

/** In basis points: the part of a transfer that does not reach the pool. */
async function sellTaxOf(provider: Provider, token: string): Promise<bigint> {
  const contract = new Contract(token, TAXED, provider);
  const [percent, bps] = await Promise.all(
    ["feeRateSell", "feeRate"].map((name) => ifSupported<bigint>(contract.getFunction(name)())),
  );
  return min(percent === undefined ? (bps ?? 0n) : 100n * percent, BPS);
}
