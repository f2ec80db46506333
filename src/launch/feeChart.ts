import { shapeOf } from "../math/curve.js";
import { formatAmount } from "../math/decimal.js";
import { durationOf, rateByPrice, rateBySize, rateByTime, rateOfBps, rootOfPrice } from "../math/fees.js";
import type { Chart } from "./chart.js";
import type { LaunchPlan } from "./plan.js";
import { printable } from "./text.js";

const SAMPLES = 400;

/** A schedule's rate against what it depends on. Undefined for a flat fee. */
export function scheduleChart({ fees, curve, supply, raise, quote }: LaunchPlan): Chart | undefined {
  const { schedule } = fees;
  if (schedule.mode === "flat") return undefined;
  const floor = rateOfBps(fees.buyBps);
  const sample = (point: (part: bigint) => [number, bigint]): Chart["points"] =>
    Array.from({ length: SAMPLES + 1 }, (_, i) => point(BigInt(i))).map(([x, rate]) => [x, Number(rate) / 1e7]);
  const chart = (xLabel: string, points: Chart["points"], formatX: Chart["formatX"] = String): Chart => ({
    title: "Fee",
    yLabel: curve.shape === "flap" ? "part of the payment" : "on top of the curve's amount",
    xLabel,
    points,
    xMax: points.at(-1)?.[0] ?? 1,
    marks: [],
    formatX,
    formatY: (y) => `${y}%`,
  });
  const during = `in the first ${schedule.period} seconds`;

  if (schedule.mode === "sizeLimiter") {
    const points = sample((part) => {
      const size = (raise * part) / BigInt(SAMPLES);
      return [Number(formatAmount(size, quote.decimals)), rateBySize(schedule, floor, size)];
    });
    return chart(`size of a buy in ${printable(quote.symbol)}, ${during}`, points);
  }
  if (schedule.mode === "marketCap") {
    const root = (sold: bigint): bigint => rootOfPrice(shapeOf(curve).price(sold));
    const points = sample((part) => {
      const sold = (supply.sold * part) / BigInt(SAMPLES);
      return [Number(formatAmount(sold, 24)), rateByPrice(schedule, floor, root(0n), root(sold))];
    });
    return chart(`tokens sold, ${during}`, points, (x) => (x === 0 ? "0" : `${x}M`));
  }
  const points = sample((part) => {
    const seconds = (durationOf(schedule) * 1.2 * Number(part)) / SAMPLES;
    return [seconds, rateByTime(schedule, floor, seconds)];
  });
  return chart("seconds since buying opened", points);
}
