import { InvalidArgumentError, Option } from "commander";
import { DEFAULT_SLIPPAGE_BPS } from "../evm/quote.js";
import { formatPercent, parsePercent } from "../math/decimal.js";

export function integerFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

/** "0.5" or "0.5%", in basis points. */
export function percentage(text: string): number {
  if (/^\d{1,3}(\.\d{1,2})?%?$/.test(text) && parsePercent(text) <= 10_000) return parsePercent(text);
  throw new InvalidArgumentError("Give a percentage from 0 to 100, with at most two decimals.");
}

export function slippageOption(): Option {
  return new Option("--slippage <percent>", "how far the output may fall short of the quote")
    .argParser(percentage)
    .default(DEFAULT_SLIPPAGE_BPS, formatPercent(DEFAULT_SLIPPAGE_BPS));
}

export function dataOption(service: string): Option {
  return new Option("--data <dir>", "the store's folder, unless DATABASE_URL is set").default(`.gantry/${service}`);
}

export function portOption(standard?: number): Option {
  return new Option("--port <n>", "the port, or 0 for any free one")
    .env("PORT")
    .argParser(integerFrom(0, 65_535))
    .default(standard);
}

export function hostOption(): Option {
  return new Option("--host <address>", "the address to listen on").default("127.0.0.1");
}

export function envOption(): Option {
  return new Option("--env <file>", "read variables from a .env file; those already set win");
}
