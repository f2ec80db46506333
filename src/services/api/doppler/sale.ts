// Doppler's three auctions, as the sale and the fees of a launch file.
import type { LaunchInput } from "../../../launch/schema.js";
import type { Venue } from "../../../launch/venues.js";
import { MAX_V3_POSITIONS } from "../../../math/bands.js";
import { WAD } from "../../../math/integers.js";
import { ApiError } from "../../rest/errors.js";
import type { AuctionOf, DopplerRequest } from "./request.js";
import type { EffectiveConfig } from "./results.js";
import { broken, feeOf, percentsOf, positive } from "./units.js";

const CONFIG = "auction.curveConfig";
const MAX_STEPS = 65_535;
/** Market caps in dollars. */
const STATIC_PRESETS = { low: [7500, 30_000], medium: [50_000, 150_000], high: [250_000, 750_000] } as const;
const STATIC_SHARE = (35n * WAD) / 100n;

export interface Market {
  /** Dollars as whole units of the quote. */
  cap(usd: number): string;
  v3Venue: Venue;
}

export interface Sale extends Required<Pick<LaunchInput, "sale" | "fees">> {
  /** Fields of the request that have no effect here. */
  unused: string[];
  initializer?: EffectiveConfig["initializer"];
}

/** It needs no chain and no price, so it is checked first. */
export function checkMigration({ auction, migration: { type } }: DopplerRequest): void {
  if (type === "uniswapV3") throw new ApiError(501, "MIGRATION_NOT_IMPLEMENTED", "Nothing migrates to Uniswap V3.");
  if ((auction.type === "dynamic") === (type !== "noOp")) return;
  const wanted = auction.type === "dynamic" ? '"uniswapV2" or "uniswapV4"' : '"noOp"';
  throw broken("migration.type", `Has to be ${wanted} for a ${auction.type} launch`, "MIGRATION_MODE_UNSUPPORTED");
}

export function saleOf({ auction, migration }: DopplerRequest, market: Market): Sale {
  const { fee } = auction.curveConfig;
  const sale =
    auction.type === "multicurve"
      ? multicurve(auction, market)
      : auction.type === "static"
        ? fixed(auction, market)
        : dynamic(auction, migration, market);
  return { ...sale, fees: { floor: fee === undefined ? undefined : feeOf(`${CONFIG}.fee`, fee), ...sale.fees } };
}

function multicurve(
  { curveConfig: config, initializer = { type: "standard" } }: AuctionOf<"multicurve">,
  { cap }: Market,
): Sale {
  const sale: Sale["sale"] = { kind: "multicurve", venue: "uniswapV4", tickSpacing: config.tickSpacing };
  if (config.type === "ranges") {
    const wads = config.curves.map(({ sharesWad }, i) => positive(`${CONFIG}.curves[${i}].sharesWad`, sharesWad));
    const shares = percentsOf(`${CONFIG}.curves`, wads);
    sale.curves = config.curves.map(({ marketCapStartUsd: start, marketCapEndUsd: end, numPositions }, i) => ({
      marketCapStart: cap(start),
      marketCapEnd: end === "max" ? end : cap(end),
      positions: numPositions,
      share: shares[i] as string,
    }));
  } else if (config.presets?.length) {
    sale.presets = config.presets;
  }

  if (initializer.type === "standard") return { sale, fees: {}, unused: [], initializer };
  if (initializer.type === "scheduled")
    return { sale: { ...sale, startTime: initializer.startTime }, fees: {}, unused: [], initializer };
  if (initializer.type === "decay") {
    const { startFee, durationSeconds, startTime = 0 } = initializer;
    const stepSeconds = Math.ceil(durationSeconds / MAX_STEPS);
    const peak = feeOf("auction.initializer.startFee", startFee);
    return {
      sale: { ...sale, startTime: startTime || undefined },
      fees: { schedule: { kind: "linear", peak, steps: Math.ceil(durationSeconds / stepSeconds), stepSeconds } },
      unused: [],
      initializer: { ...initializer, startTime, endFee: config.fee ?? 10_000 },
    };
  }
  const { config: hook } = initializer;
  const wads = [
    hook.assetBuybackPercentWad,
    hook.numeraireBuybackPercentWad,
    hook.beneficiaryPercentWad,
    hook.lpPercentWad,
  ];
  const [tokenBuyback, quoteBuyback, recipients, liquidity] = percentsOf(
    "auction.initializer.config",
    wads.map(BigInt),
  );
  const fee = feeOf("auction.initializer.config.customFee", hook.customFee);
  const rehype = { fee, tokenBuyback, quoteBuyback, recipients, liquidity, buybackTo: hook.buybackDestination };
  const unused = ["hookAddress", "graduationCalldata", "graduationMarketCap", "numerairePrice", "farTick"].filter(
    (field) => field in hook,
  );
  return {
    sale,
    fees: hook.customFee === 0 ? {} : { rehype },
    unused: unused.map((field) => `auction.initializer.config.${field}`),
    initializer: { type: "rehype" },
  };
}

/** The range has its share of the tokens, and one more position holds the rest above it. */
function fixed({ curveConfig: config }: AuctionOf<"static">, { cap, v3Venue }: Market): Sale {
  const field = `${CONFIG}.maxShareToBeSoldWad`;
  const [start, end] =
    config.type === "preset" ? STATIC_PRESETS[config.preset] : [config.marketCapStartUsd, config.marketCapEndUsd];
  const sold = config.maxShareToBeSoldWad ? positive(field, config.maxShareToBeSoldWad) : STATIC_SHARE;
  if (sold > WAD) throw broken(field, `Cannot exceed ${WAD}`);
  const [share, rest] = percentsOf(field, [sold, WAD - sold]) as [string, string];
  const curves = [
    {
      marketCapStart: cap(start),
      marketCapEnd: cap(end),
      positions: config.numPositions ?? MAX_V3_POSITIONS - 1,
      share,
    },
    ...(sold < WAD ? [{ marketCapStart: cap(end), marketCapEnd: "max", share: rest }] : []),
  ];
  return { sale: { kind: "multicurve", venue: v3Venue, curves }, fees: {}, unused: [] };
}

function dynamic(
  { curveConfig: config }: AuctionOf<"dynamic">,
  migration: DopplerRequest["migration"],
  { cap }: Market,
): Sale {
  const sale: Sale["sale"] = {
    kind: "auction",
    graduateTo: migration.type === "uniswapV4" ? "uniswapV4" : "uniswapV2",
    marketCapStart: cap(config.marketCapStartUsd),
    marketCapMin: cap(config.marketCapMinUsd),
    minProceeds: config.minProceeds,
    maxProceeds: config.maxProceeds,
    duration: config.durationSeconds,
    epochLength: config.epochLengthSeconds,
    gamma: config.gamma,
    lookahead: config.numPdSlugs,
  };
  // An auction's pool has no ticks to space, and every graduation to V4 opens the same tier.
  const unused = [
    config.tickSpacing && `${CONFIG}.tickSpacing`,
    migration.type === "uniswapV4" && migration.fee !== 10_000 && "migration.fee",
    migration.type === "uniswapV4" && migration.tickSpacing !== 200 && "migration.tickSpacing",
  ];
  return { sale, fees: {}, unused: unused.filter((field) => typeof field === "string") };
}
