import { LaunchToken__factory } from "../../../typechain-types/index.js";
import { ifSupported } from "../../evm/errors.js";
import { LOT } from "../../math/fourmeme.js";
import { min, sum } from "../../math/integers.js";
import { deliver, findDelivery } from "../outbox/outbox.js";
import { type Bot, type OpenTrade, type Position, outboxKey, skip } from "./context.js";
import { retriesOf } from "./retry.js";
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
    onPaper: settings.dryRun,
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
async function shareOf(bot: Bot, trade: OpenTrade, held: bigint): Promise<bigint> {
  const [kept, sold] = [await keptAfter(bot, trade), BigInt(trade.leader_tokens ?? 0)];
  if (kept < LOT) return held;
  const share = (held * sold) / (kept + sold);
  return share - (share % LOT);
}

/** The leader's balance after its sale. */
export async function keptAfter({ store, scope, outbox }: Bot, sale: OpenTrade): Promise<bigint> {
  const { leader, token, block_number, log_index } = sale;
  const contract = LaunchToken__factory.connect(token, outbox.provider);
  // By the time of a retry, only an archive node would have the sale's block.
  if (retriesOf(sale) > 0) return contract.balanceOf(leader);
  const [before = 0n, trades] = await Promise.all([
    // Before the block of its launch, a token has no code.
    ifSupported(contract.balanceOf(leader, { blockTag: Number(block_number) - 1 })),
    store
      .selectFrom("copy_trades")
      .select(["side", "leader_tokens"])
      .where((eb) => eb.and({ scope, leader, token, block_number }))
      .where("log_index", "<=", log_index)
      .execute(),
  ]);
  return (
    before + sum(trades.map(({ side, leader_tokens }) => BigInt(leader_tokens ?? 0) * (side === "buy" ? 1n : -1n)))
  );
}
