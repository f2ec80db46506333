import { z } from "zod";
import { formatPercent } from "../math/decimal.js";
import { address, amount, bpsOf, choice, instant, object, pattern, percent, text } from "./fields.js";
import type { Venue } from "./venues.js";
import { VENUES } from "./venues.js";

const MAX_RECIPIENTS = 10;

export interface Recipient {
  address: string;
  /** Such as "12.5%". */
  share: string;
}

/** A launch file as it is written. */
export interface LaunchInput {
  $schema?: string;
  name: string;
  symbol: string;
  metadata?: string;
  chain?: "evm";
  quote?: string;
  sale?: { kind?: "curve"; graduateTo?: Venue; graduateAt?: string; startTime?: string | number };
  fees?: { recipients?: Recipient[]; referrer?: string };
  firstBuy?: string | number;
  addressSuffix?: string;
}

/** A launch file that has been checked, with its defaults filled in. It is valid input again. */
export interface LaunchFile extends LaunchInput {
  metadata: string;
  chain: "evm";
  quote: string;
  sale: { kind: "curve"; graduateTo: Venue; graduateAt: string; startTime?: number };
  fees: { recipients?: Recipient[]; referrer?: string };
  firstBuy: string;
  addressSuffix: string;
}

const recipients = z
  .array(object({ address: address(), share: percent(1, 10_000) }), "Has to be a list of {address, share}.")
  .min(1, "Is empty. Leave it out to give the creator all of it.")
  .max(MAX_RECIPIENTS, `Has too many entries. The most is ${MAX_RECIPIENTS}.`)
  // Also runs when an entry is wrong in some other way, so that both problems are told at once.
  .superRefine(checkShares, { when: ({ value }) => Array.isArray(value) });

function checkShares(list: (Partial<Recipient> | null)[], context: z.RefinementCtx): void {
  const seen = new Set<unknown>();
  list.forEach((entry, i) => {
    if (typeof entry?.address === "string" && seen.has(entry.address)) {
      context.addIssue({ code: "custom", path: [i, "address"], message: "Is listed twice. Merge its shares." });
    }
    seen.add(entry?.address);
  });
  const total = list.reduce((sum, entry) => sum + (bpsOf(entry?.share) ?? Number.NaN), 0);
  if (total > 0 && total !== 10_000) context.addIssue(`The shares add up to ${formatPercent(total)}. Make that 100%.`);
}

export const launchSchema: z.ZodType<LaunchFile, LaunchInput> = object({
  $schema: z.string("Has to be text.").optional(),
  name: text(1, 128).describe("The token's name, in any language."),
  symbol: text(1, 48).describe("The token's ticker."),
  metadata: text(0, 512).default("").describe("A URI or IPFS CID, which the token returns from metaURI()."),
  chain: choice(["evm"]).default("evm"),
  quote: pattern(/^(?:0x[0-9a-fA-F]{40}|[A-Za-z][\w.]{0,15})$/, '"native", a symbol such as "USDC", or an address')
    .default("native")
    .describe("The asset that the token is sold for."),
  sale: object({
    kind: choice(["curve"]).default("curve"),
    graduateTo: choice(VENUES).default("uniswapV4").describe("Where the liquidity is locked."),
    graduateAt: percent(100, 9500).default("80%").describe("The part of the supply that the curve sells."),
    startTime: instant().optional().describe("When others may start to buy, at most 365 days ahead."),
  }).prefault({}),
  fees: object({
    recipients: recipients.optional().describe("Who shares the creators' part of the fees. By default the creator."),
    referrer: address().optional().describe("Gets a part of the protocol's share."),
  }).prefault({}),
  firstBuy: amount()
    .prefault("0")
    .describe("What the creator spends in the launch itself, in whole units of the quote."),
  addressSuffix: pattern(/^[0-9a-fA-F]{0,6}$/, "up to six hex digits, in quotes", (value) => value.toLowerCase())
    .default("8888")
    .describe("How the token's address ends. Each digit takes 16 times as long to mine."),
});

export function launchJsonSchema(): object {
  return { ...z.toJSONSchema(launchSchema, { io: "input" }), title: "Gantry launch file" };
}
