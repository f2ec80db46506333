import { z } from "zod";
import { GantryError } from "../../errors.js";
import { withBackoff } from "../backoff.js";
import { changedEnvelope, exchange, jsonOf } from "../http.js";

const [PAGE, MAX_PAGES] = [1000, 2000];

const answerSchema = z.object({
  error: z.object({ message: z.string() }).optional(),
  result: z
    .object({
      cursor: z.string().nullish(),
      token_accounts: z.array(
        z.object({ address: z.string(), owner: z.string(), amount: z.string().transform(BigInt) }),
      ),
    })
    .optional(),
});

export function heliusUrl(network: "mainnet-beta" | "devnet", apiKey: string): string {
  return `https://${network === "devnet" ? "devnet" : "mainnet"}.helius-rpc.com/?api-key=${encodeURIComponent(apiKey)}`;
}

/** Every token account of a mint, each once, from the DAS API's `getTokenAccounts`. */
export async function getTokenAccounts(url: string, mint: string): Promise<{ owner: string; amount: bigint }[]> {
  const accounts = new Map<string, { owner: string; amount: bigint }>();
  for (let [page, cursor]: [number, string?] = [0]; page < MAX_PAGES; page++) {
    const params = { mint, limit: PAGE, cursor };
    const answer = await withBackoff(
      async () => {
        const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "getTokenAccounts", params });
        const got = await exchange(url, {
          service: "Helius",
          method: "POST",
          headers: { "content-type": "application/json" },
          body,
        });
        if (got.status !== 429) return got;
        throw new GantryError("RateLimited", `${got.from} keeps answering HTTP 429. Try again later.`);
      },
      (error) => ((error as GantryError).code === "RateLimited" ? null : undefined),
    );
    // Amounts come as JSON numbers, of more digits than a float holds.
    const text = answer.text.replace(/("amount"\s*:\s*)(\d+)/g, '$1"$2"');
    const { error, result } = answerSchema.safeParse(jsonOf({ ...answer, text })).data ?? {};
    if (error) throw new GantryError("Refused", `${answer.from} refused getTokenAccounts: ${error.message}`);
    if (!result) throw changedEnvelope(answer, "token accounts");
    for (const { address, ...account } of result.token_accounts) accounts.set(address, account);
    if (!result.cursor || result.token_accounts.length === 0) return [...accounts.values()];
    cursor = result.cursor;
  }
  throw new GantryError("TooManyHolders", `The token has more than ${PAGE * MAX_PAGES} accounts.`);
}
