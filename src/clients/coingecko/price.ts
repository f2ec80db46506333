import { changedEnvelope, exchange, jsonOf } from "../http.js";

export const COINGECKO_URL = "https://api.coingecko.com/api/v3";

export interface CoinGecko {
  baseUrl: string;
  timeoutMs: number;
  apiKey?: string;
}

/** In dollars. `id` is CoinGecko's, such as "ethereum". */
export async function getUsdPrice({ baseUrl, timeoutMs, apiKey }: CoinGecko, id: string): Promise<number> {
  const url = `${baseUrl.replace(/\/+$/, "")}/simple/price?${new URLSearchParams({ ids: id, vs_currencies: "usd" })}`;
  const keyHeader = new URL(url).hostname.startsWith("pro-api.") ? "x-cg-pro-api-key" : "x-cg-demo-api-key";
  const answer = await exchange(url, {
    service: "CoinGecko",
    timeoutMs,
    headers: apiKey ? { [keyHeader]: apiKey } : {},
  });
  const price = (jsonOf(answer) as Record<string, { usd?: unknown } | null> | null)?.[id]?.usd;
  if (typeof price === "number" && Number.isFinite(price) && price > 0) return price;
  throw changedEnvelope(answer, `a price of ${id}`);
}
