import { TOKEN_DECIMALS } from "../math/shape.js";
import { displayAmount, formatAmount, formatPercent } from "../math/decimal.js";
import { durationOf } from "../math/fees.js";
import { BPS, WAD } from "../math/integers.js";
import type { LaunchPlan } from "./plan.js";
import type { Asset } from "./terms.js";
import { VENUE_FACTS } from "./venues.js";

export type Row = [label: string, value: string];

export interface Section {
  title: string;
  rows: Row[];
}

export function showAmount(value: bigint, { symbol, decimals }: Omit<Asset, "address">): string {
  return `${displayAmount(value, decimals)} ${symbol}`;
}

export function showTime(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace(".000", "");
}

/** A plan in words, for the terminal and the page alike. */
export function summarize(plan: LaunchPlan): Section[] {
  const { file, supply, graduation, fees, firstBuy } = plan;
  const quote = (value: bigint): string => showAmount(value, plan.quote);
  const wad = (value: bigint): string => showAmount(value, { ...plan.quote, decimals: 18 });
  const cap = (price: bigint): string => wad((price * supply.total) / WAD);
  const tokens = (value: bigint): string => {
    const whole = displayAmount((value + WAD / 2n) / WAD, 0);
    return `${whole} (${formatPercent((value * BPS + supply.total / 2n) / supply.total)})`;
  };

  const sale: Row[] = [
    ["Raise", quote(plan.raise)],
    ["Cost to fill", `${quote(plan.costToFill)} with the fee`],
    ["Start price", wad(plan.startPrice)],
    ["End price", wad(plan.endPrice)],
    ["Market cap", `${cap(plan.startPrice)}, rising to ${cap(plan.endPrice)}`],
    ["Buying opens", file.sale.startTime ? showTime(file.sale.startTime) : "at launch"],
  ];
  if (firstBuy) sale.push(["First buy", `${quote(firstBuy.amountIn)} for ${tokens(firstBuy.amountOut)}`]);
  sale.push(...kindRows(plan));
  const onV2 = plan.venue === "uniswapV2";
  const placed: Row[] = [["Paired with tokens", `${quote(graduation.poolQuote)}, locked`]];
  if (!onV2 || graduation.bids > 0n) {
    placed.push(["Bids under the price", `${quote(graduation.bids)}, locked${onV2 ? " in Uniswap V4" : ""}`]);
  }
  if (onV2) placed.push(["Graduation fee", `${quote(graduation.fee)}, shared like other fees`]);
  return [
    { title: "Sale", rows: sale },
    {
      title: `Supply of ${displayAmount(supply.total, TOKEN_DECIMALS)}`,
      rows: [
        ["Sold on the curve", tokens(supply.sold)],
        ["Locked in the pool", tokens(supply.pool)],
        ["Burned", tokens(supply.burned)],
      ],
    },
    {
      title: `Graduation to ${VENUE_FACTS[plan.venue].title}`,
      rows: placed,
    },
    {
      title: "Fees",
      rows: [
        ["Creation", showAmount(fees.creationFee, { symbol: plan.nativeSymbol, decimals: 18 })],
        ["On the curve", `${formatPercent(fees.buyBps)} of buys, ${formatPercent(fees.sellBps)} of sells`],
        ...scheduleRows(plan),
        ["In the pool", `${formatPercent(fees.poolBps)} of swaps`],
        ...(fees.taxBps
          ? [["Tax", `${formatPercent(fees.taxBps)} of pool trades for 30 days, all to the recipients`] as Row]
          : []),
        ...fees.shares.map(({ role, address, share }): Row => {
          return [`To the ${role}`, `${formatAmount(BigInt(share), 6)}%${address ? ` ${address}` : ""}`];
        }),
      ],
    },
  ];
}

function kindRows({ kind, file: { sale } }: LaunchPlan): Row[] {
  if (kind === "refundable") return [["Selling", "none; a buyer can refund once, for what the curve got less the fee"]];
  if (kind === "degen") return [["Creator's lock", sale.creatorLock ?? "none"]];
  if (kind !== "locking") return [];
  return [
    ["Locks", `${sale.lockTime} for the first buyer, less as the curve fills`],
    ["Early graduation", "from 450,000,000 sold, by five voters who hold a fifth of that"],
  ];
}

function scheduleRows({ fees: { schedule }, file, quote }: LaunchPlan): Row[] {
  const { mode, holdSteps, steps, period, changeBps, referenceAmount } = schedule;
  const peak = formatPercent(schedule.peakBps);
  const held = holdSteps ? `${peak} for ${holdSteps * period} s, then` : `from ${peak}`;
  const words = {
    flat: "",
    linear: `${held} down to the floor at ${durationOf(schedule)} s, in ${steps} even steps`,
    exponential: `${held} down to the floor at ${durationOf(schedule)} s, by ${formatPercent(changeBps)} of itself a step`,
    marketCap: `${held} down to the floor at ${file.fees.schedule?.multiple} times the market cap, or after ${period} s`,
    sizeLimiter: `${formatPercent(changeBps)} more for each further ${showAmount(referenceAmount, quote)} of a buy, up to ${peak}, for ${period} s`,
  }[mode];
  const rows: Row[] = words ? [["Schedule", words]] : [];
  return schedule.volatility ? [...rows, ["Volatility", "adds up to a fifth of the floor"]] : rows;
}
