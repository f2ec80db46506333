import { z } from "zod";
import { GantryError } from "../../errors.js";
import { fieldName } from "../../launch/problems.js";

const link = z.url({ protocol: /^https?$/ }).optional();
const rate = z.int().min(0).max(100);

const tax = z
  .strictObject({
    feeRate: z.literal([1, 3, 5, 10]),
    burnRate: rate,
    divideRate: rate,
    liquidityRate: rate,
    recipientRate: rate,
    recipientAddress: z.string().regex(/^(0x[0-9a-fA-F]{40})?$/, "Has to be an address, or empty"),
    minSharing: z.int().nonnegative(),
  })
  .refine(
    (t) => t.burnRate + t.divideRate + t.liquidityRate + t.recipientRate === 100,
    "The four rates have to add up to 100",
  )
  .refine((t) => t.recipientRate === 0 || t.recipientAddress !== "", "A recipientRate needs a recipientAddress");

const token = z.strictObject({
  name: z.string().trim().min(1),
  /** The ticker. */
  shortName: z.string().trim().min(1),
  desc: z.string().min(1),
  label: z
    .enum(["Meme", "AI", "Defi", "Games", "Infra", "De-Sci", "Social", "Depin", "Charity", "Others"])
    .default("Meme"),
  /** What the creator buys in the launch, in whole units of the quote, before the fee. */
  preSale: z
    .string()
    .regex(/^\d{1,18}(\.\d{1,18})?$/, 'Has to be an amount such as "0.1"')
    .default("0"),
  /** The quote, by its symbol in four.meme's config. */
  symbol: z.string().default("BNB"),
  /** In milliseconds. The default is now. */
  launchTime: z.int().min(1e12, "Has to be in milliseconds").optional(),
  onlyMPC: z.boolean().default(false),
  /** The anti-sniper fee. */
  feePlan: z.boolean().default(false),
  webUrl: link,
  twitterUrl: link,
  telegramUrl: link,
  tokenTaxInfo: tax.optional(),
});

export type NewToken = z.input<typeof token>;

export function checkToken(input: NewToken): z.output<typeof token> {
  const { data, error } = token.safeParse(input);
  if (data) return data;
  throw new GantryError(
    "InvalidToken",
    error.issues.map(({ path, message }) => `${fieldName(path) || "The token"}: ${message}.`).join(" "),
  );
}
