import { Command, Option } from "commander";
import { GantryError } from "../../errors.js";
import { quoteTrade } from "../../evm/quote.js";
import { getToken } from "../../evm/token.js";
import { TOKEN_DECIMALS } from "../../math/curve.js";
import { parseAmount } from "../../math/decimal.js";
import { slippageOption } from "../arguments.js";
import { quoteRows } from "../describe.js";
import { print, section } from "../output.js";
import { type ChainOptions, openReader, withChainOptions } from "../session.js";

interface Flags extends ChainOptions {
  buy?: string;
  sell?: string;
  slippage: number;
}

export const quote = withChainOptions(new Command("quote"))
  .description("show what a trade would give, to the last unit")
  .argument("<token>", "its address")
  .addOption(new Option("--buy <amount>", "whole units of the quote asset to spend").conflicts("sell"))
  .option("--sell <amount>", "whole tokens to sell")
  .addOption(slippageOption())
  .action(async (token: string, flags: Flags) => {
    const written = flags.buy ?? flags.sell;
    if (written === undefined) throw new GantryError("Usage", "Name the trade with --buy AMOUNT or --sell AMOUNT.");
    const side = flags.buy === undefined ? "sell" : "buy";
    const gantry = await openReader(flags);
    const amount = parseAmount(
      written,
      side === "buy" ? (await getToken(gantry, token)).quote.decimals : TOKEN_DECIMALS,
    );
    const result = await quoteTrade(gantry, { token, side, amount, slippageBps: flags.slippage });
    const title = `${side === "buy" ? "Buy" : "Sell"} ${result.stage === "curve" ? "on the curve" : "in the pool"}`;
    print(flags, result, section(title, quoteRows(result)));
  });
