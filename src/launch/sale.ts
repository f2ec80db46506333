import type { Curve } from "../math/curve.js";
import { formatAmount, parseAmount, parsePercent } from "../math/decimal.js";
import { flapCurve, flapShape } from "../math/flap.js";
import { fourMemeCurve } from "../math/fourmeme.js";
import { BPS } from "../math/integers.js";
import { STANDARD_SALE, TOTAL_SUPPLY } from "../math/shape.js";
import type { Problem } from "./problems.js";
import type { LaunchFile } from "./schema.js";
import type { Market } from "./terms.js";

export interface SaleCurve {
  curve: Curve;
  threshold: bigint;
  /** The raise that the contract is given. Zero on the Portal, whose curves are their quote's. */
  nominalRaise: bigint;
}

/** The curve that a file asks for. What the contracts would refuse is added to `problems`. */
export function toCurve({ sale }: LaunchFile, market: Market, problems: Problem[]): SaleCurve {
  if (sale.kind === "curve") {
    const curve = flapCurve(market.r, market.h, market.decimals);
    const threshold = (TOTAL_SUPPLY * BigInt(parsePercent(sale.graduateAt ?? "80%"))) / BPS;
    const raise = flapShape(curve).reserve(threshold);
    if (raise < 100n || raise > 1n << 100n) {
      const message = `Raises ${raise} of the quote's smallest unit. A pool needs from 100 to 2^100.`;
      problems.push({ field: "sale.graduateAt", message });
    }
    return { curve, threshold, nominalRaise: 0n };
  }

  const isFourMeme = sale.kind === "fourmeme";
  if (market.decimals !== 18)
    problems.push({ field: "quote", message: `A ${sale.kind} sale needs one with 18 decimals.` });
  const raise = raiseOf(sale.raise, market.r, isFourMeme ? 10n ** 26n : 10n ** 24n, problems);
  const curve: Curve = isFourMeme ? fourMemeCurve(raise) : { shape: "quadratic", raise };
  return { curve, threshold: STANDARD_SALE, nominalRaise: raise };
}

function raiseOf(written: string | undefined, standard: bigint, most: bigint, problems: Problem[]): bigint {
  const least = 10n ** 15n;
  try {
    const raise = written === undefined ? standard : parseAmount(written, 18);
    if (raise >= least && raise <= most) return raise;
    const [from, to, given] = [least, most, raise].map((value) => formatAmount(value, 18));
    problems.push({ field: "sale.raise", message: `Has to be from ${from} to ${to}, not ${given}.` });
  } catch (error) {
    problems.push({ field: "sale.raise", message: (error as Error).message });
  }
  return standard;
}
