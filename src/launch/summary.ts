import { TOKEN_DECIMALS } from "../math/curve.js";
import { displayAmount, formatAmount, formatPercent } from "../math/decimal.js";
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
        ["In the pool", `${formatPercent(fees.poolBps)} of swaps`],
        ...fees.shares.map(({ role, address, share }): Row => {
          return [`To the ${role}`, `${formatAmount(BigInt(share), 6)}%${address ? ` ${address}` : ""}`];
        }),
      ],
    },
  ];
}
