export { GantryError } from "./errors.js";

export { type Curve, type CurveQuote, type CurveState, quoteCurveBuy, quoteCurveSell } from "./math/curve.js";
export { formatAmount, parseAmount } from "./math/decimal.js";

export { NETWORKS, type Network, type NetworkName } from "./launch/networks.js";
export { type LaunchSource, parseLaunchFile } from "./launch/parse.js";
export { type FeeShare, type LaunchPlan, type PlanOptions, planLaunch } from "./launch/plan.js";
export { LaunchFileError, type Problem } from "./launch/problems.js";
export { renderPlanHtml } from "./launch/report.js";
export type { LaunchFile, LaunchInput } from "./launch/schema.js";
export type { Asset } from "./launch/terms.js";
export type { Venue } from "./launch/venues.js";

export { type MineOptions, mineSalt } from "./vanity/mine.js";
export { type VanityResult, predictTokenAddress } from "./vanity/salt.js";

export { type ClaimResult, type Claimable, claimFees, getClaimable } from "./evm/claim.js";
export { type ConnectOptions, type Connection, FLAP_PORTALS, connect } from "./evm/connect.js";
export { decodeError } from "./evm/errors.js";
export { type LaunchOptions, type LaunchResult, launchToken } from "./evm/launch.js";
export { planLaunchOnChain } from "./evm/plan.js";
export { type QuoteOptions, type TradeQuote, quoteTrade } from "./evm/quote.js";
export { type CurveToken, type PoolToken, type TokenState, getToken } from "./evm/token.js";
export { type TradeOptions, type TradeResult, buy, executeTrade, sell } from "./evm/trade.js";
