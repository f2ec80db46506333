import { Command } from "commander";
import { claimFees } from "../../evm/claim.js";
import { getToken } from "../../evm/token.js";
import { TOKEN_DECIMALS } from "../../math/curve.js";
import { exactAmount, sentRows } from "../describe.js";
import { print, section } from "../output.js";
import { type SpendOptions, openSession, withSpendOptions } from "../session.js";

export const claim = withSpendOptions(new Command("claim"))
  .description("collect a token's fees and withdraw your share")
  .argument("<token>", "its address")
  .action(async (address: string, flags: SpendOptions) => {
    const session = await openSession(flags);
    const { token, symbol, quote } = await getToken(session.gantry, address);
    await session.confirm(section(`Claim this account's share of the fees of ${symbol}`, [["Token", token]]));
    const result = await claimFees(session.gantry, token);
    const text = section(`Paid to ${result.account}`, [
      ["Quote", exactAmount(result.quoteAmount, quote)],
      ["Tokens", exactAmount(result.tokenAmount, { symbol, decimals: TOKEN_DECIMALS })],
      ...sentRows(result),
    ]);
    print(flags, result, text);
  });
