import { COINGECKO_URL, getUsdPrice } from "../../../clients/coingecko/price.js";
import { type Asset, NATIVE } from "../../../launch/terms.js";
import { describe } from "../../log.js";
import { ApiError } from "../../rest/errors.js";
import type { Api, EvmChain } from "../context.js";
import { broken } from "./units.js";

const IDS: Record<string, string> = { ETH: "ethereum", BNB: "binancecoin", USDC: "usd-coin", USDT: "tether" };

export interface Prices {
  enabled: boolean;
  /** Of a quote from the network's table, in dollars. */
  of(chain: EvmChain, quote: Asset): Promise<number>;
}

/** A devnet asks no outside service unless it is told to. */
export function openPrices({ settings, chains }: Api): Prices {
  const { priceBaseUrl: baseUrl, priceTimeoutMs: timeoutMs, priceApiKey: apiKey, priceCacheTtlMs } = settings;
  const enabled = settings.priceEnabled ?? (baseUrl !== COINGECKO_URL || chains.some(({ onDevnet }) => !onDevnet));
  const cache = new Map<string, { price: Promise<number>; until: number }>();
  return {
    enabled,
    async of(chain, { address, symbol }) {
      const field = "pricing.numerairePriceUsd";
      if (!enabled) throw broken(field, "Missing, and this service has no price provider", "PRICE_REQUIRED");
      const id = (address === NATIVE && chain.settings.priceCoingeckoAssetId) || IDS[symbol];
      if (!id)
        throw broken(
          field,
          "Missing, and the price provider does not know this numeraire",
          "PRICE_UNSUPPORTED_NUMERAIRE",
        );
      let known = cache.get(id);
      if (!known || known.until <= Date.now()) {
        known = { price: getUsdPrice({ baseUrl, timeoutMs, apiKey }, id), until: Date.now() + priceCacheTtlMs };
        cache.set(id, known);
      }
      return known.price.catch((error: unknown) => {
        cache.delete(id);
        throw new ApiError(502, "PRICE_FETCH_FAILED", describe(error));
      });
    },
  };
}
