import { Command } from "commander";
import { type Claimable, getClaimable } from "../../evm/claim.js";
import { type TokenState, getToken } from "../../evm/token.js";
import { type Row, showAmount, showTime } from "../../launch/summary.js";
import { VENUE_FACTS } from "../../launch/venues.js";
import { TOKEN_DECIMALS } from "../../math/curve.js";
import { displayAmount, formatAmount, formatPercent } from "../../math/decimal.js";
import { BPS, WAD } from "../../math/integers.js";
import { print, sections } from "../output.js";
import { type ChainOptions, openReader, withChainOptions } from "../session.js";

export const status = withChainOptions(new Command("status"))
  .description("show a token's stage, price, progress and unclaimed fees")
  .argument("<token>", "its address")
  .action(async (token: string, flags: ChainOptions) => {
    const gantry = await openReader(flags);
    const state = await getToken(gantry, token);
    const claimable = gantry.ledger ? await getClaimable(gantry, token) : [];
    const parts = [{ title: `${state.name} (${state.symbol})`, rows: stateRows(state) }];
    if (gantry.ledger) parts.push({ title: "Unclaimed fees", rows: claimable.map((due) => claimableRow(state, due)) });
    print(flags, { ...state, claimable }, sections(parts));
  });

function stateRows(state: TokenState): Row[] {
  const { quote, price } = state;
  const venue = state.venue ? VENUE_FACTS[state.venue].title : "a DEX";
  const rows: Row[] = [
    ["Token", state.token],
    ["Stage", state.stage === "curve" ? `on the curve, bound for ${venue}` : `graduated to ${venue}`],
  ];
  if (state.metadata) rows.push(["Metadata", state.metadata]);
  if (price !== null) rows.push(["Price", showAmount(price, { ...quote, decimals: 18 })]);
  if (state.stage === "pool") {
    rows.push(["Pool", state.pool]);
    return state.poolId ? [...rows, ["Pool id", state.poolId]] : rows;
  }
  const raised = `${displayAmount(state.reserve, quote.decimals)} of ${showAmount(state.raise, quote)}`;
  rows.push(
    ["Raised", `${raised} (${formatPercent((state.progress * BPS) / WAD)})`],
    ["Sold", `${displayAmount(state.supply, TOKEN_DECIMALS)} of ${displayAmount(state.threshold, TOKEN_DECIMALS)}`],
    ["Fee", `${formatPercent(state.buyFeeBps)} of buys, ${formatPercent(state.sellFeeBps)} of sells`],
  );
  const { buyTaxBps = 0, sellTaxBps = 0 } = state;
  if (buyTaxBps || sellTaxBps)
    rows.push(["Tax", `${formatPercent(buyTaxBps)} of buys, ${formatPercent(sellTaxBps)} of sells`]);
  if (state.startTime) rows.push(["Buying opens", showTime(state.startTime)]);
  return rows;
}

function claimableRow({ quote, symbol }: TokenState, { account, share, tokenAmount, quoteAmount }: Claimable): Row {
  const tokens = tokenAmount > 0n ? ` and ${showAmount(tokenAmount, { symbol, decimals: TOKEN_DECIMALS })}` : "";
  return [`${account} ${formatAmount(BigInt(share), 6)}%`, showAmount(quoteAmount, quote) + tokens];
}
