import { LaunchToken__factory } from "../../../typechain-types/index.js";
import { LOT } from "../../math/fourmeme.js";
import { min, sum } from "../../math/integers.js";
import { deliver, findDelivery } from "../outbox/outbox.js";
import { type Bot, type OpenTrade, type Position, outboxKey, skip } from "./context.js";
import { type Order, orderSale } from "./venues.js";

export const approvalKey = (trade: OpenTrade): string => `${outboxKey(trade)}:approval`;

/** Sizes and quotes a sale, or throws why there is none. Undefined while its approval is under way. */
export async function orderSell(
  bot: Bot,
  trade: OpenTrade,
  position: Position | undefined,
): Promise<Order | undefined> {
  const { settings, venues, outbox } = bot;
  if (trade.cause === "copy" && !settings.followSells) throw skip("SellsOff", "FOLLOW_SELLS is false.");
  if (!position) throw skip("NoPosition", "Nothing of this token was bought after this leader.");
  const [token, account, held] = [
    LaunchToken__factory.connect(trade.token, outbox.provider),
    outbox.wallet.address,
    BigInt(position.tokens),
  ];
  const [share, balance] = await Promise.all([
    trade.cause === "copy" ? shareOf(bot, trade, held) : held,
    settings.dryRun ? held : token.balanceOf(account),
  ]);
  const amount = min(share, balance);
  if (balance === 0n) throw skip("NotHeld", "The account no longer has the token.");
  if (amount === 0n) throw skip("AmountTooSmall", "That part of the position is next to nothing.");
  // The leader's price sets no limit here: its own sale has moved the price, and a bound would keep the bot in.
  const order = await orderSale(venues, position, {
    account,
    amount,
    isAll: share === held,
    slippageBps: settings.slippageTolerance,
  });
  if (settings.dryRun || order.to === trade.token || (await token.allowance(account, order.to)) >= order.amountIn)
    return order;

  const key = approvalKey(trade);
  const data = token.interface.encodeFunctionData("approve", [order.to, order.amountIn]);
  const { status } =
    (await findDelivery(outbox, key)) ??
    (await deliver(outbox, { key, to: trade.token, data, expiresInMs: settings.maxTradeAgeSeconds * 1000 }));
  if (status === "pending") return undefined;
  // It may have been mined since the allowance was read.
  if ((await token.allowance(account, order.to)) >= order.amountIn) return order;
  throw skip("NotApproved", `The approval was ${status}, and the allowance is too small.`);
}

/** The part of `held` that the leader sold of its own balance. */
async function shareOf({ store, scope, outbox }: Bot, trade: OpenTrade, held: bigint): Promise<bigint> {
  const { leader, token, block_number, log_index } = trade;
  const [before, earlier] = await Promise.all([
    LaunchToken__factory.connect(token, outbox.provider).balanceOf(leader, { blockTag: Number(block_number) - 1 }),
    store
      .selectFrom("copy_trades")
      .select(["side", "leader_tokens"])
      .where((eb) => eb.and({ scope, leader, token, block_number }))
      .where("log_index", "<", log_index)
      .execute(),
  ]);
  const had =
    before + sum(earlier.map(({ side, leader_tokens }) => BigInt(leader_tokens ?? 0) * (side === "buy" ? 1n : -1n)));
  const sold = BigInt(trade.leader_tokens ?? 0);
  if (had - sold < LOT) return held;
  const share = (held * sold) / had;
  return share - (share % LOT);
}
