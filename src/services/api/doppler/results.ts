import { z } from "zod";

const text = z.string();
const heading = { launchId: text, chainId: z.union([z.int(), z.literal("solana")]), txHash: text };

const effectiveConfig = z.object({
  tokensForSale: text,
  allocationAmount: text,
  allocationRecipient: text,
  allocationRecipients: z.array(z.object({ address: text, amount: text })),
  allocationLockMode: z.enum(["none", "vest", "unlock", "vault"]),
  allocationLockDurationSeconds: z.int(),
  numeraireAddress: text.describe("As the pool has it. On Uniswap V4 the native coin is the zero address."),
  numerairePriceUsd: z.number(),
  feeBeneficiariesSource: z.enum(["default", "request"]),
  initializer: z.looseObject({ type: text }).optional(),
});

export const launched = z.object({
  ...heading,
  statusUrl: text,
  predicted: z.object({ tokenAddress: text, poolId: text.nullable(), gasEstimate: text.optional() }),
  effectiveConfig: effectiveConfig.optional().describe("For a request in Doppler's form."),
  launchFile: z.looseObject({}).describe("What was launched."),
  warnings: z.array(text),
});

export const launchStatus = z.object({
  ...heading,
  status: z.enum(["pending", "confirmed", "reverted"]),
  confirmations: z.int(),
  result: z
    .object({ tokenAddress: text, poolOrHookAddress: text.nullable(), poolId: text.nullable(), blockNumber: text })
    .optional(),
  error: z.object({ code: text, message: text }).optional(),
});

export type EffectiveConfig = z.output<typeof effectiveConfig>;
export type Launched = z.output<typeof launched>;
export type LaunchStatus = z.output<typeof launchStatus>;
