// The shape of Doppler's request. Its rules are in economics.ts and sale.ts.
import { z } from "zod";

const address = z.string().regex(/^0x[0-9a-fA-F]{40}$/, "Has to be an address, 0x and 40 hex digits");
const digits = z.string().regex(/^\d{1,78}$/, "Has to be a whole number, as a string of digits");
const decimal = z.string().regex(/^\d{1,40}(\.\d{1,40})?$/, 'Has to be a decimal string, such as "0.25"');
const [count, seconds, dollars] = [z.int().positive(), z.int().nonnegative(), z.number().positive()];
const preset = z.enum(["low", "medium", "high"]);
const tier = { fee: count.optional().describe("In millionths."), tickSpacing: count.optional() };

const initializer = z.discriminatedUnion("type", [
  z.object({ type: z.literal("standard") }),
  z.object({ type: z.literal("scheduled"), startTime: count }),
  z.object({ type: z.literal("decay"), startFee: seconds, durationSeconds: count, startTime: seconds.optional() }),
  z.object({
    type: z.literal("rehype"),
    config: z.object({
      hookAddress: address,
      buybackDestination: address,
      customFee: seconds,
      assetBuybackPercentWad: digits,
      numeraireBuybackPercentWad: digits,
      beneficiaryPercentWad: digits,
      lpPercentWad: digits,
      graduationCalldata: z
        .string()
        .regex(/^0x[0-9a-fA-F]*$/, "Has to be hex")
        .optional(),
      graduationMarketCap: dollars.optional(),
      numerairePrice: dollars.optional(),
      farTick: z.int().optional(),
    }),
  }),
]);

const band = z.object({
  marketCapStartUsd: dollars,
  marketCapEndUsd: z.union([dollars, z.literal("max")], 'Has to be a number above zero, or "max"'),
  numPositions: count,
  sharesWad: digits,
});
const multicurve = z.object({
  type: z.literal("multicurve"),
  curveConfig: z.discriminatedUnion("type", [
    z.object({ type: z.literal("preset"), presets: z.array(preset).optional(), ...tier }),
    z.object({ type: z.literal("ranges"), curves: z.array(band).min(1), ...tier }),
  ]),
  initializer: initializer.optional(),
});

const layout = { fee: tier.fee, numPositions: count.optional(), maxShareToBeSoldWad: digits.optional() };
const fixed = z.object({
  type: z.literal("static"),
  curveConfig: z.discriminatedUnion("type", [
    z.object({ type: z.literal("preset"), preset, ...layout }),
    z.object({ type: z.literal("range"), marketCapStartUsd: dollars, marketCapEndUsd: dollars, ...layout }),
  ]),
});

const dynamic = z.object({
  type: z.literal("dynamic"),
  curveConfig: z.object({
    type: z.literal("range"),
    marketCapStartUsd: dollars,
    marketCapMinUsd: dollars,
    minProceeds: decimal,
    maxProceeds: decimal,
    durationSeconds: count.optional(),
    epochLengthSeconds: count.optional(),
    gamma: count.optional(),
    numPdSlugs: count.optional(),
    ...tier,
  }),
});

export const AUCTIONS = { multicurve, static: fixed, dynamic };

export const dopplerRequest = z.object({
  chainId: count.optional(),
  userAddress: address,
  integrationAddress: address.optional(),
  tokenMetadata: z.object({ name: z.string().min(1), symbol: z.string().min(1), tokenURI: z.string().min(1) }),
  economics: z.object({
    totalSupply: digits,
    tokensForSale: digits.optional(),
    allocations: z
      .strictObject({
        recipientAddress: address.optional(),
        recipients: z
          .array(z.object({ address, amount: digits }))
          .max(10)
          .optional(),
        mode: z.enum(["vest", "unlock", "vault"]).optional(),
        durationSeconds: seconds.optional(),
        cliffDurationSeconds: seconds.optional(),
      })
      .optional(),
  }),
  pairing: z.object({ numeraireAddress: address.optional() }).optional(),
  pricing: z.object({ numerairePriceUsd: dollars.optional() }).optional(),
  feeBeneficiaries: z
    .array(z.object({ address, sharesWad: digits }))
    .max(10)
    .optional(),
  governance: z
    .union(
      [z.boolean(), z.object({ enabled: z.boolean(), mode: z.enum(["noOp", "default"]).optional() })],
      "Has to be true, false or { enabled, mode }",
    )
    .optional(),
  migration: z.discriminatedUnion("type", [
    z.object({ type: z.enum(["noOp", "uniswapV2", "uniswapV3"]) }),
    z.object({ type: z.literal("uniswapV4"), fee: seconds, tickSpacing: count }),
  ]),
  auction: z.discriminatedUnion("type", [multicurve, fixed, dynamic]),
});

export type DopplerRequest = z.output<typeof dopplerRequest>;
export type AuctionOf<Type> = Extract<DopplerRequest["auction"], { type: Type }>;

export const EXAMPLE: DopplerRequest = {
  userAddress: "0x70997970C51812dc3A010C7d01b50e0d17dc79C8",
  tokenMetadata: { name: "Example", symbol: "EXM", tokenURI: "ipfs://example" },
  economics: { totalSupply: "1000000000000000000000000000" },
  pricing: { numerairePriceUsd: 3000 },
  migration: { type: "noOp" },
  auction: { type: "multicurve", curveConfig: { type: "preset" } },
};
