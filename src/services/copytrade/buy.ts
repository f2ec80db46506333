import { CHAIN_NAMES } from "../../clients/gmgn/params.js";
import { quoteWith } from "../../evm/quote.js";
import { getToken } from "../../evm/token.js";
import { showAmount } from "../../launch/show.js";
import { NATIVE } from "../../launch/terms.js";
import { LOT } from "../../math/fourmeme.js";
import { BPS, WAD, ceilDiv, max, min, sum } from "../../math/integers.js";
import { describe } from "../log.js";
import { type Bot, type OpenTrade, type Position, type Trade, skip } from "./context.js";
import { keptAfter } from "./sell.js";
import { type Order, connectionOf, orderOf } from "./venues.js";

/** Where GMGN's own guide calls a token dangerous. */
const SCREEN = { buy_tax: 0.1, sell_tax: 0.1, rug_ratio: 0.3 };

/** The books, at one moment. */
export interface Holdings {
  positions: Position[];
  /** Sent, and not yet settled. */
  underWay: Trade[];
}

/** Sizes and quotes a copy of a buy, or throws why there is none. */
export async function orderBuy(
  bot: Bot,
  trade: OpenTrade,
  { positions, underWay }: Holdings,
): Promise<Order & { symbol: string }> {
  const { settings, venues, outbox } = bot;
  const { token, leader } = trade;
  const [gantry, paid, got] = [
    connectionOf(venues, trade.venue),
    BigInt(trade.leader_quote ?? 0),
    BigInt(trade.leader_tokens ?? 0),
  ];
  const coins = (wei: bigint): string => showAmount(wei, { symbol: gantry.nativeSymbol, decimals: 18 });
  if (settings.tokenDenyList.includes(token)) throw skip("Denied", "The token is in TOKEN_DENY_LIST.");
  if (settings.tokenAllowList.length > 0 && !settings.tokenAllowList.includes(token))
    throw skip("NotAllowed", "The token is not in TOKEN_ALLOW_LIST.");

  const [state] = await Promise.all([getToken(gantry, token), requireCurrent(bot, trade)]);
  if (state.quote.address !== NATIVE) throw skip("QuoteNotNative", `The token is sold for ${state.quote.address}.`);
  if (state.stage === "pool") throw skip("Graduated", "The token has left its curve.");
  if (paid < settings.minCopyTradeAmount)
    throw skip(
      "BelowMinimum",
      `The leader paid ${coins(paid)}, and the minimum is ${coins(settings.minCopyTradeAmount)}.`,
    );
  const buys = underWay.filter(({ side }) => side === "buy");
  if (
    state.kind === "refundable" &&
    [...positions, ...buys].some((other) => other.token === token && other.leader !== leader)
  )
    throw skip(
      "HeldForAnother",
      "A refund takes the whole balance, so only one leader can be followed into this token.",
    );
  const room =
    settings.maxTotalExposure -
    sum([...positions.map(({ cost }) => cost), ...buys.map(({ amount_in }) => amount_in ?? 0)].map(BigInt));
  if (room <= 0n) throw skip("ExposureLimit", `Open positions have cost ${coins(settings.maxTotalExposure)} or more.`);
  const multiplier = settings.leaders.get(leader) ?? settings.copyTradeMultiplier;
  const amount = [(paid * multiplier) / WAD, settings.maxTradeAmount, room].reduce(min);
  if (amount === 0n) throw skip("AmountTooSmall", "The copy would be of nothing.");

  await screen(bot, token);
  const quote = await quoteWith(
    gantry,
    { token, side: "buy", amount, slippageBps: settings.slippageTolerance },
    () => state,
  );
  // Like the leader's figure, it has the fee only on the Portal.
  const spent = quote.amountIn - (quote.route === "portal" ? 0n : (quote.fee ?? 0n));
  // Tokens at the leader's average price, less the tolerance.
  const bound = ceilDiv(spent * got * (BPS - BigInt(settings.slippageTolerance)), paid * BPS);
  if (quote.amountOut < bound) {
    const fewer = 100n - (100n * quote.amountOut * paid) / (spent * got);
    throw skip(
      "PriceMoved",
      `It would get ${fewer}% fewer tokens than at the leader's price, which is past SLIPPAGE_TOLERANCE.`,
    );
  }
  return {
    ...orderOf({ ...quote, minAmountOut: max(quote.minAmountOut, bound) }, outbox.wallet.address),
    symbol: state.symbol,
  };
}

/**
 * Deliveries can come out of order, and a buy whose sale has been passed over would never be sold. One that the leader
 * has already sold whole would only pay the fees twice.
 */
async function requireCurrent(bot: Bot, { leader, token, block_number, log_index }: OpenTrade): Promise<void> {
  const later = (await bot.store
    .selectFrom("copy_trades")
    .selectAll()
    .where((eb) => eb.and({ scope: bot.scope, leader, token, side: "sell", cause: "copy" }))
    .where("reason", "is distinct from", "NotSentByLeader")
    .where((eb) => eb(eb.refTuple("block_number", "log_index"), ">", eb.tuple(block_number, log_index)))
    .execute()) as OpenTrade[];
  for (const sale of later) {
    if (sale.status !== "new" || (await keptAfter(bot, sale)) < LOT)
      throw skip("Superseded", "The leader has sold since.");
  }
}

/** With no verdict there is no buy. */
async function screen({ gmgn, outbox }: Bot, token: string): Promise<void> {
  if (!gmgn) return;
  const security: Record<string, unknown> = Object(
    await gmgn
      .getTokenSecurity(CHAIN_NAMES[outbox.chainId] ?? "bsc", token)
      .catch((error: unknown) => Promise.reject(skip("NotScreened", describe(error)))),
  );
  if (!["is_honeypot", ...Object.keys(SCREEN)].some((field) => field in security))
    throw skip("NotScreened", "GMGN has no verdict on the token.");
  if (/^(yes|true|1)$/i.test(String(security.is_honeypot))) throw skip("Unsafe", "GMGN calls the token a honeypot.");
  for (const [field, most] of Object.entries(SCREEN)) {
    if (Number(security[field]) > most)
      throw skip("Unsafe", `GMGN gives a ${field} of ${Number(security[field])}, and the most is ${most}.`);
  }
}
