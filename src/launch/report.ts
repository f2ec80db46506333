import { shapeOf } from "../math/curve.js";
import { formatAmount } from "../math/decimal.js";
import { type Chart, drawChart, escapeHtml } from "./chart.js";
import { scheduleChart } from "./feeChart.js";
import { KIND_FACTS } from "./kinds.js";
import type { LaunchPlan } from "./plan.js";
import { type Section, summarize } from "./summary.js";
import { printable } from "./text.js";
import { VENUE_FACTS } from "./venues.js";

const SAMPLES = 100;

const STYLE = `
:root { color-scheme: light dark; --ink: #1c2330; --soft: #566173; --rule: #dde2ea; --accent: #1f62d6; --paper: #fff }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e8ecf3; --soft: #a3adbd; --rule: #333b49; --accent: #79a9ff; --paper: #151920 }
}
body { margin: 0 auto; max-width: 1120px; padding: 24px; font: 14px/1.5 system-ui, sans-serif; color: var(--ink);
  background: var(--paper); overflow-wrap: anywhere }
main { display: grid; gap: 28px 48px; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); margin-top: 24px }
h1 { margin: 0; font-size: 28px } h2 { margin: 0; font-size: 17px; color: var(--ink) }
p, figcaption, th, h1 small { color: var(--soft); font-weight: 400 } figure { margin: 0 }
.warning { border-left: 4px solid #d98e04; padding-left: 12px; color: var(--ink) }
table { width: 100%; border-collapse: collapse; margin-top: 6px; font-variant-numeric: tabular-nums }
th, td { padding: 6px 0; border-top: 1px solid var(--rule); text-align: left; vertical-align: top } th { width: 30% }
svg text { fill: var(--soft); font-size: 12px } .grid { stroke: var(--rule) } .mark { stroke: var(--soft); stroke-dasharray: 4 4 }
.line { fill: none; stroke: var(--accent); stroke-width: 2.5 } .area { fill: var(--accent); opacity: .1 }`;

/** A plan as one HTML page that loads nothing and runs nothing. */
export function renderPlanHtml(plan: LaunchPlan): string {
  const [name, symbol] = [plan.name, plan.symbol].map(safe);
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${name}: launch plan</title><style>${STYLE}</style></head>
<body><h1><bdi>${name}</bdi> <small><bdi>${symbol}</bdi></small></h1>
<p>Sold for ${safe(plan.quote.symbol)} on ${KIND_FACTS[plan.kind].title}, then locked in ${VENUE_FACTS[plan.venue].title} at the curve's last price.</p>
${plan.warnings.map((warning) => `<p class="warning">${safe(warning)}</p>`).join("\n")}
<main>
${chartsOf(plan).map(drawChart).join("\n")}
${summarize(plan).map(table).join("\n")}
</main></body></html>
`;
}

function safe(text: string): string {
  return escapeHtml(printable(text));
}

function table({ title, rows }: Section): string {
  const body = rows.map(([label, value]) => `<tr><th scope="row">${safe(label)}</th><td>${safe(value)}</td></tr>`);
  return `<section><h2>${safe(title)}</h2><table>${body.join("")}</table></section>`;
}

/** Floating point is for drawing alone. Every figure in the tables is exact before it is rounded for display. */
function chartsOf(plan: LaunchPlan): Chart[] {
  const { curve, supply, quote, fees, firstBuy, raise, costToFill } = plan;
  const { reserve, price } = shapeOf(curve);
  const millions = (tokens: bigint): number => Number(formatAmount(tokens, 24));
  const supplies = Array.from({ length: SAMPLES + 1 }, (_, i) => (supply.sold * BigInt(i)) / BigInt(SAMPLES));
  const graduation = { x: millions(supply.sold), label: "graduation" };
  const symbol = printable(quote.symbol);
  const axes = {
    xLabel: "tokens sold",
    xMax: graduation.x,
    marks: firstBuy ? [graduation, { x: millions(firstBuy.amountOut), label: "first buy" }] : [graduation],
    formatX: (x: number): string => (x === 0 ? "0" : `${x}M`),
    formatY: (y: number): string => y.toLocaleString("en-US", { maximumSignificantDigits: 4 }),
  };
  const feesPaid = (sold: bigint): number =>
    Number(formatAmount((reserve(sold) * (costToFill - raise)) / raise, quote.decimals));
  return [
    {
      ...axes,
      title: "Price",
      yLabel: `${symbol} for one token`,
      points: supplies.map((sold) => [millions(sold), Number(formatAmount(price(sold), 18))]),
    },
    scheduleChart(plan) ?? {
      ...axes,
      title: "Fees",
      yLabel: `${symbol} paid in buy fees so far, at a flat ${fees.buyBps / 100}%, if nobody sells`,
      points: supplies.map((sold) => [millions(sold), feesPaid(sold)]),
    },
  ];
}
