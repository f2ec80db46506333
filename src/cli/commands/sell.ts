import { Command } from "commander";
import { GantryError } from "../../errors.js";
import { balanceOf } from "../../evm/assets.js";
import { getToken } from "../../evm/token.js";
import { TOKEN_DECIMALS } from "../../math/curve.js";
import { parseAmount, parsePercent } from "../../math/decimal.js";
import { BPS } from "../../math/integers.js";
import { slippageOption } from "../arguments.js";
import { type Session, openSession, withSpendOptions } from "../session.js";
import { type TradeFlags, trade } from "../trading.js";

export const sell = withSpendOptions(new Command("sell"))
  .description("sell a token, on its curve or in its pool")
  .argument("<token>", "its address")
  .argument("<amount>", 'whole tokens, a part of the balance such as "50%", or "all"')
  .addOption(slippageOption())
  .option("--no-permit", "send an approval where a permit would be signed")
  .action(async (token: string, amount: string, flags: TradeFlags) => {
    const session = await openSession(flags);
    await trade(session, "sell", token, await tokensMeant(session, token, amount.replace(/^all$/i, "100%")), flags);
  });

async function tokensMeant({ gantry, account }: Session, address: string, amount: string): Promise<bigint> {
  if (!amount.endsWith("%")) return parseAmount(amount, TOKEN_DECIMALS);
  const bps = BigInt(parsePercent(amount));
  if (bps > BPS) throw new GantryError("InvalidAmount", `${amount} is more than the balance. Use at most 100%.`);
  const { token } = await getToken(gantry, address);
  const balance = await balanceOf(gantry, token, account);
  if (balance === 0n)
    throw new GantryError("InsufficientFunds", `${account} holds none of ${token}. Check the account.`);
  return (balance * bps) / BPS;
}
