import { type Curve, type CurveQuote, type CurveState, quoteCurveBuy, shapeOf } from "../math/curve.js";
import { displayAmount, formatAmount, formatPercent, parseAmount, parsePercent } from "../math/decimal.js";
import type { Schedule } from "../math/fees.js";
import { splitAtGraduation } from "../math/graduation.js";
import { BPS } from "../math/integers.js";
import { TOTAL_SUPPLY } from "../math/shape.js";
import { KIND_FACTS, type Kind } from "./kinds.js";
import { getNetwork, termsOf } from "./networks.js";
import { type Draft, type LaunchSource, draftLaunch } from "./parse.js";
import { LaunchFileError, type Problem } from "./problems.js";
import { toCurve } from "./sale.js";
import { toSchedule } from "./schedule.js";
import type { LaunchFile } from "./schema.js";
import { type Asset, type FeeTerms, type Terms, findMarket } from "./terms.js";
import { VENUE_FACTS, type Venue } from "./venues.js";

const MAX_START_DELAY = 365 * 24 * 60 * 60;

export interface FeeShare {
  role: "creator" | "recipient" | "referrer" | "treasury";
  /** Null for the creator and the treasury, whom a file does not name. */
  address: string | null;
  /** Part of every fee, out of 100,000,000. */
  share: number;
}

/** Amounts are in their asset's smallest unit. Prices are whole units of quote for a whole token, with 18 decimals. */
export interface LaunchPlan {
  name: string;
  symbol: string;
  kind: Kind;
  file: LaunchFile;
  quote: Asset;
  nativeSymbol: string;
  curve: Curve;
  venue: Venue;
  /** The reserve of the full curve. */
  raise: bigint;
  /** The raise that was asked for, which four.meme's rounding falls a little short of. Zero for the kind "curve". */
  nominalRaise: bigint;
  /** The raise and its buy fee, at the floor. */
  costToFill: bigint;
  startPrice: bigint;
  endPrice: bigint;
  supply: { total: bigint; sold: bigint; pool: bigint; burned: bigint };
  /** Where the raise goes: beside the pool's tokens, into bids under its price (on V4 for a V2 pool), or to the fee recipients. */
  graduation: { poolQuote: bigint; bids: bigint; fee: bigint };
  /** `buyBps` and `sellBps` are the floor of `schedule`. */
  fees: FeeTerms & { schedule: Schedule; taxBps: number; poolBps: number; shares: FeeShare[] };
  firstBuy: CurveQuote | null;
  warnings: string[];
}

export interface PlanOptions {
  /** A name from `NETWORKS`, whose standard terms are assumed. The default is "local". */
  network?: string;
  /** Seconds since 1970, to judge a start time by. */
  now?: number;
}

/** Validates and simulates a launch with no chain. Throws a `LaunchFileError` with every problem found. */
export function planLaunch(source: LaunchSource, options: PlanOptions = {}): LaunchPlan {
  const draft = draftLaunch(source);
  const terms = termsOf(getNetwork(options.network ?? "local"), KIND_FACTS[draft.file.sale.kind].launchpad);
  return planDraft(draft, terms, options.now ?? Math.floor(Date.now() / 1000));
}

export function planDraft({ file, problems: earlier }: Draft, terms: Terms, now: number): LaunchPlan {
  const problems = [...earlier, ...checkSale(file, terms, now)];
  const { kind, graduateTo: venue } = file.sale;
  const market = findMarket(terms.markets, file.quote);
  if (!market) {
    const symbols = terms.markets.map(({ symbol }) => symbol).join(", ");
    const message = `${file.quote} is not a quote asset of this ${KIND_FACTS[kind].launchpad}.${symbols && ` It has ${symbols}.`}`;
    throw new LaunchFileError([...problems, { field: "quote", message }]);
  }

  const quote = { address: market.address, symbol: market.symbol, decimals: market.decimals };
  const { curve, threshold: sold, nominalRaise } = toCurve(file, market, problems);
  const shape = shapeOf(curve);
  const raise = shape.reserve(sold);
  const leastBps = Math.max(terms.fees.buyBps, terms.fees.sellBps);
  const schedule = toSchedule(file, { leastBps, raise, decimals: quote.decimals }, problems);
  const [buyBps, sellBps] = [schedule.floorBps || terms.fees.buyBps, schedule.floorBps || terms.fees.sellBps];
  const state: CurveState = { curve, supply: 0n, threshold: sold, buyFeeBps: buyBps, sellFeeBps: sellBps };
  const firstBuy = simulateFirstBuy(file, state, quote, problems);
  if (problems.length > 0) throw new LaunchFileError(problems);

  const { poolTokens, poolQuote, spareTokens, spareQuote, v2Fee } = splitAtGraduation(curve, sold);
  const fee = venue === "uniswapV2" ? v2Fee : 0n;
  const taxBps = file.fees.tax ? parsePercent(file.fees.tax) : 0;
  const shares = sharesOf(file, terms.fees);
  const plan: LaunchPlan = {
    name: file.name,
    symbol: file.symbol,
    kind,
    file,
    quote,
    nativeSymbol: terms.nativeSymbol,
    curve,
    venue,
    raise,
    nominalRaise,
    costToFill: quoteCurveBuy(state, raise * 2n).amountIn,
    startPrice: shape.price(0n),
    endPrice: shape.price(sold),
    supply: { total: TOTAL_SUPPLY, sold, pool: poolTokens, burned: spareTokens },
    graduation: { poolQuote, bids: spareQuote - fee, fee },
    fees: { ...terms.fees, buyBps, sellBps, schedule, taxBps, poolBps: VENUE_FACTS[venue].poolFeeBps, shares },
    firstBuy,
    warnings: [],
  };
  return { ...plan, warnings: warningsOf(plan, now) };
}

function checkSale({ sale, fees }: LaunchFile, { venues, taxTokens }: Terms, now: number): Problem[] {
  const problems: Problem[] = [];
  if (!venues.includes(sale.graduateTo)) {
    const message = `${sale.graduateTo} is not a venue of this launchpad. It has ${venues.join(", ") || "none"}.`;
    problems.push({ field: "sale.graduateTo", message });
  }
  if (fees.tax && sale.kind === "curve" && !taxTokens)
    problems.push({ field: "fees.tax", message: "This Portal takes no tax tokens. Leave it out." });
  if ((sale.startTime ?? 0) > now + MAX_START_DELAY) {
    problems.push({ field: "sale.startTime", message: "Is more than 365 days ahead. Choose an earlier time." });
  }
  return problems;
}

function simulateFirstBuy(
  file: LaunchFile,
  state: CurveState,
  { decimals }: Asset,
  problems: Problem[],
): CurveQuote | null {
  try {
    const amount = parseAmount(file.firstBuy, decimals);
    if (amount === 0n) return null;
    const quote = quoteCurveBuy(state, amount);
    const least = state.curve.shape === "quadratic" && file.sale.kind === "refundable" ? state.curve.raise / 4000n : 0n;
    if (amount < least) throw new RangeError(`Is under this curve's least buy of ${formatAmount(least, decimals)}.`);
    if (quote.amountOut > 0n) return quote;
    problems.push({
      field: "firstBuy",
      message: "Is too small to buy anything after the fee. Raise it or leave it out.",
    });
  } catch (error) {
    problems.push({ field: "firstBuy", message: (error as Error).message });
  }
  return null;
}

function sharesOf({ fees: { recipients, referrer } }: LaunchFile, { treasuryBps, referrerBps }: FeeTerms): FeeShare[] {
  const creatorsBps = 10_000 - treasuryBps;
  const shares: FeeShare[] = recipients?.map(({ address, share }) => ({
    role: "recipient",
    address,
    share: parsePercent(share) * creatorsBps,
  })) ?? [{ role: "creator", address: null, share: 10_000 * creatorsBps }];
  if (referrer) shares.push({ role: "referrer", address: referrer, share: 10_000 * referrerBps });
  shares.push({ role: "treasury", address: null, share: 10_000 * (treasuryBps - (referrer ? referrerBps : 0)) });
  return shares;
}

function warningsOf({ file, quote, raise, graduation, firstBuy }: LaunchPlan, now: number): string[] {
  const warnings: string[] = [];
  if (graduation.fee * 10n > raise) {
    const part = formatPercent((graduation.fee * BPS) / raise);
    warnings.push(`On Uniswap V2, ${part} of this raise is paid out as a graduation fee. V3 and V4 lock all of it.`);
  }
  if (firstBuy?.graduates) {
    const cost = `${displayAmount(firstBuy.amountIn, quote.decimals)} ${quote.symbol}`;
    warnings.push(`The first buy takes the whole curve, for ${cost}. The token graduates as it launches.`);
  }
  if (file.sale.startTime && file.sale.startTime <= now)
    warnings.push("The start time has passed, so buying opens at once.");
  return warnings;
}
