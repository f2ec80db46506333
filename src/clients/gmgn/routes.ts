// The one table from which the client's methods, their types and their checks come.
import { z } from "zod";
import * as is from "./params.js";

type Fields = Record<string, unknown>;

export interface Route<Args extends unknown[] = any> {
  method: "GET" | "POST";
  path: string;
  /** GMGN's "critical" mode. */
  signed: boolean;
  /** Of the arguments, in order. Each is its field in the request; those of `extra` and `params` are spread there. */
  names: string[];
  args: z.ZodType<unknown, Args>;
  /** Where it is not all of the fields, in a GET's query or a POST's body. */
  layout?(fields: Fields): { query: Fields; body?: Fields };
}

function route<const Items extends [z.ZodType, ...z.ZodType[]] | []>(
  call: `${Route["method"]} /${string}`,
  mode: "normal" | "signed",
  names: string[],
  items: Items,
  layout?: Route["layout"],
): Route<z.input<z.ZodTuple<Items, null>>> {
  const [method, path] = call.split(" ") as [Route["method"], string];
  return { method, path, signed: mode === "signed", names, args: z.tuple(items as [z.ZodType]) as never, layout };
}

const STAGES = ["new_creation", "near_completion", "completed"] as const;
/** GMGN's numbers for each chain's quote assets. */
const QUOTE_TYPES: Record<string, number[]> = {
  sol: [4, 5, 3, 1, 13, 0],
  bsc: [6, 7, 1, 16, 8, 3, 9, 10, 2, 17, 18, 0],
  base: [11, 3, 12, 13, 0],
  eth: [20, 11, 8, 3, 12, 1, 0],
  robinhood: [11, 20, 24, 12, 0],
};

function trenches({ chain, types, platforms, limit = 80, filters }: Fields): { query: Fields; body: Fields } {
  const filled = (list: unknown): string[] | undefined => (Array.isArray(list) && list.length > 0 ? list : undefined);
  const chosen = Object.entries({
    launchpad_platform: filled(platforms),
    quote_address_type: QUOTE_TYPES[String(chain)],
  });
  const search = {
    filters: ["offchain", "onchain"],
    launchpad_platform_v2: true,
    limit,
    ...(filters as Fields),
    ...Object.fromEntries(chosen.filter(([, value]) => value)),
  };
  return {
    query: { chain },
    body: { version: "v2", ...Object.fromEntries((filled(types) ?? STAGES).map((stage) => [stage, search])) },
  };
}

const { chain, text, count } = is;
const [extra, time] = [is.extra.optional(), z.int().nonnegative().optional()];
const [TOKEN, WALLET] = [
  ["chain", "address", "extra"],
  ["chain", "wallet_address", "extra"],
];

export const ROUTES = {
  getTokenInfo: route("GET /v1/token/info", "normal", TOKEN, [chain, text]),
  getTokenSecurity: route("GET /v1/token/security", "normal", TOKEN, [chain, text]),
  getTokenPoolInfo: route("GET /v1/token/pool_info", "normal", TOKEN, [chain, text]),
  getTokenTopHolders: route("GET /v1/market/token_top_holders", "normal", TOKEN, [chain, text, extra]),
  getTokenTopTraders: route("GET /v1/market/token_top_traders", "normal", TOKEN, [chain, text, extra]),
  /** The times are in milliseconds. */
  getTokenKline: route(
    "GET /v1/market/token_kline",
    "normal",
    ["chain", "address", "resolution", "from", "to"],
    [chain, text, text.regex(/^\d+[smhd]$/, "Has to be such as 1m, 4h or 1d"), time, time],
  ),
  getWalletHoldings: route("GET /v1/user/wallet_holdings", "signed", WALLET, [chain, text, extra]),
  getWalletActivity: route("GET /v1/user/wallet_activity", "normal", WALLET, [chain, text, extra]),
  getWalletStats: route(
    "GET /v1/user/wallet_stats",
    "normal",
    ["chain", "wallet_address", "period"],
    [chain, z.array(text).min(1), text.optional()],
    (fields) => ({ query: { ...fields, period: fields.period ?? "7d" } }),
  ),
  getWalletTokenBalance: route(
    "GET /v1/user/wallet_token_balance",
    "normal",
    ["chain", "wallet_address", "token_address"],
    [chain, text, text],
  ),
  getTrenches: route(
    "POST /v1/trenches",
    "normal",
    ["chain", "types", "platforms", "limit", "filters"],
    [chain, z.array(z.enum(STAGES)).optional(), z.array(text).optional(), count.optional(), extra],
    trenches,
  ),
  getTrendingSwaps: route(
    "GET /v1/market/rank",
    "normal",
    ["chain", "interval", "extra"],
    [chain, z.enum(["1m", "5m", "1h", "6h", "24h"]), extra],
  ),
  getTokenSignalV2: route(
    "POST /v1/market/token_signal",
    "normal",
    ["chain", "groups"],
    [chain, z.array(is.signalGroup).min(1)],
  ),
  getUserInfo: route("GET /v1/user/info", "normal", [], []),
  getFollowWallet: route("GET /v1/trade/follow_wallet", "signed", ["chain", "extra"], [chain, extra]),
  getKol: route("GET /v1/user/kol", "normal", ["chain", "limit"], [chain.optional(), count.optional()]),
  getSmartMoney: route("GET /v1/user/smartmoney", "normal", ["chain", "limit"], [chain.optional(), count.optional()]),
  getCreatedTokens: route("GET /v1/user/created_tokens", "normal", WALLET, [chain, text, extra]),
  quoteOrder: route(
    "GET /v1/trade/quote",
    "normal",
    ["chain", "from_address", "input_token", "output_token", "input_amount", "slippage"],
    [chain, text, text, text, is.units, is.percent],
  ),
  swap: route("POST /v1/trade/swap", "signed", ["params"], [is.swapParams]),
  multiSwap: route("POST /v1/trade/multi_swap", "signed", ["params"], [is.multiSwapParams]),
  queryOrder: route("GET /v1/trade/query_order", "signed", ["order_id", "chain"], [text, chain]),
  createStrategyOrder: route("POST /v1/trade/strategy/create", "signed", ["params"], [is.strategyCreateParams]),
  getStrategyOrders: route("GET /v1/trade/strategy/orders", "signed", ["chain", "extra"], [chain, extra]),
  cancelStrategyOrder: route("POST /v1/trade/strategy/cancel", "signed", ["params"], [is.strategyCancelParams]),
  getCookingStatistics: route("GET /v1/cooking/statistics", "normal", [], []),
  createToken: route("POST /v1/cooking/create_token", "signed", ["params"], [is.createTokenParams]),
};
