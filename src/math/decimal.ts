import { GantryError } from "../errors.js";
import { unit } from "./integers.js";

/** Digits with an optional point. No sign, exponent or grouping, which people read in different ways. */
export const DECIMAL = /^(?:\d{1,40}(?:\.\d{0,40})?|\.\d{1,40})$/;

/** "1.5" as an integer of `decimals` places. A digit that does not fit is an error, never rounded away. */
export function parseAmount(text: string, decimals: number): bigint {
  const trimmed = text.trim();
  if (!DECIMAL.test(trimmed)) {
    throw new GantryError("InvalidAmount", `"${text}" is not an amount. Write digits with a point, such as 0.25.`);
  }
  const [whole = "", written = ""] = trimmed.split(".");
  const fraction = written.replace(/0+$/, "");
  if (fraction.length > decimals) {
    throw new GantryError(
      "InvalidAmount",
      `${trimmed} has ${fraction.length} decimal places. Use at most ${decimals}.`,
    );
  }
  return BigInt(`0${whole}${fraction.padEnd(decimals, "0")}`);
}

/** The exact inverse of `parseAmount`. */
export function formatAmount(value: bigint, decimals: number): string {
  if (value < 0n) return `-${formatAmount(-value, decimals)}`;
  const fraction = (value % unit(decimals)).toString().padStart(decimals, "0").replace(/0+$/, "");
  return `${value / unit(decimals)}${fraction && `.${fraction}`}`;
}

/** For people: thousands grouped, and the fraction rounded to `digits` significant digits. */
export function displayAmount(value: bigint, decimals: number, digits = 6): string {
  const step = unit(Math.min(decimals, Math.max(0, value.toString().length - digits)));
  const [whole = "", fraction] = formatAmount(((value + step / 2n) / step) * step, decimals).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
}

/** "12.5%" as 1,250 basis points. */
export function parsePercent(text: string): number {
  return Number(parseAmount(text.replace(/%\s*$/, ""), 2));
}

export function formatPercent(bps: number | bigint): string {
  return `${formatAmount(BigInt(bps), 2)}%`;
}
