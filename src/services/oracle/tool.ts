import { isAddress } from "ethers";
import type { GMGNClient } from "../../clients/gmgn/client.js";
import { GMGNAPIError } from "../../clients/gmgn/errors.js";
import { CHAIN_NAMES } from "../../clients/gmgn/params.js";
import type { Tool } from "../../clients/openai/model.js";
import { GantryError } from "../../errors.js";
import type { Connection } from "../../evm/connect.js";
import { type MarketData, getMarketData } from "../../evm/market/market.js";
import { printable } from "../../launch/text.js";
import { formatAmount } from "../../math/decimal.js";

/** Flap's documents give the one tool both names. */
const NAMES = ["ave_token_tool", "ave_token_info"];
const MAX_TEXT = 64;
const WINDOWS = ["5m", "1h", "6h", "24h"];

export const TOOLS: Tool[] = NAMES.map((name) => ({
  type: "function",
  function: {
    name,
    description:
      "A launchpad token's price, market cap, price change, volume, holders and liquidity, read from the chain.",
    parameters: {
      type: "object",
      properties: { address: { type: "string", description: "The token's address: 0x and 40 hex digits." } },
      required: ["address"],
    },
  },
}));

/** The result for the model, as JSON. A mistake of the model's is told to it, and a failure of the node is thrown. */
export async function runTool(
  { gantry, gmgn }: { gantry: Connection; gmgn?: GMGNClient },
  name: unknown,
  args: unknown,
): Promise<string> {
  if (!NAMES.includes(String(name))) return JSON.stringify({ error: `The only tool is ${NAMES[0]}.` });
  // Models name the argument as they like.
  const address = /0x[0-9a-f]{40}(?![0-9a-f])/.exec(JSON.stringify(args ?? "").toLowerCase())?.[0];
  if (!isAddress(address)) return JSON.stringify({ error: 'Pass the token as {"address": "0x…"}.' });
  try {
    return JSON.stringify(inWholeUnits(await getMarketData(gantry, address)));
  } catch (error) {
    if (!(error instanceof GantryError) || !["TokenNotFound", "TokenNotTradable"].includes(error.code)) throw error;
    const outside = gmgn && (await askGmgn(gmgn, gantry.chainId, address));
    return JSON.stringify(outside ?? { error: `${address} is not a token that trades on a known launchpad.` });
  }
}

/** Only figures are passed on, and the two names as untrusted. Undefined if GMGN does not know the chain or the token. */
async function askGmgn(gmgn: GMGNClient, chainId: number, address: string): Promise<object | undefined> {
  const chain = CHAIN_NAMES[chainId];
  const refused = (error: unknown): undefined => {
    if (error instanceof GMGNAPIError && error.status !== 429 && error.status < 500) return undefined;
    throw error;
  };
  const info = chain && ((await gmgn.getTokenInfo(chain, address).catch(refused)) as Record<string, any> | null);
  const figure = (value: unknown): number | null =>
    value !== "" && Number.isFinite(Number(value ?? NaN)) ? Number(value) : null;
  const price = figure(info?.price?.price);
  if (!info || !price) return undefined;
  const each = (read: (window: string) => number | null): object =>
    Object.fromEntries(WINDOWS.map((window) => [window, read(window)]));
  const supply = figure(info.circulating_supply);
  return {
    address,
    source: "GMGN, as the worker reports; not read from the chain",
    untrustedName: short(String(info.name ?? "")),
    untrustedSymbol: short(String(info.symbol ?? "")),
    amountsIn: "USD",
    price,
    marketCap: supply && supply * price,
    priceChangePercent: each((window) => {
      const then = figure(info.price[`price_${window}`]);
      return then ? Number(((price / then - 1) * 100).toFixed(2)) : null;
    }),
    volume: each((window) => figure(info.price[`volume_${window}`])),
    holders: figure(info.holder_count),
    liquidity: figure(info.liquidity),
  };
}

function short(text: string): string {
  return printable([...text].slice(0, MAX_TEXT).join(""));
}

function inWholeUnits(market: MarketData): object {
  const show = (value: bigint | null, decimals = market.quote.decimals): string | null =>
    value === null ? null : formatAmount(value, decimals);
  const each = (values: MarketData["volume"], decimals?: number): object =>
    Object.fromEntries(Object.entries(values).map(([window, value]) => [window, show(value, decimals)]));
  return {
    address: market.token,
    untrustedName: short(market.name),
    untrustedSymbol: short(market.symbol),
    stage: market.stage,
    amountsIn: short(market.quote.symbol),
    price: show(market.price, 18),
    marketCap: show(market.marketCap),
    priceChangePercent: each(market.change, 2),
    volume: each(market.volume),
    holders: market.holders,
    liquidity: show(market.liquidity),
    block: market.blockNumber,
  };
}
