import { Command } from "commander";
import { type Claimable, getClaimable } from "../../evm/claim.js";
import type { CurveToken, TokenState } from "../../evm/state.js";
import { getToken } from "../../evm/token.js";
import { KIND_FACTS } from "../../launch/kinds.js";
import { type Row, showAmount, showTime } from "../../launch/summary.js";
import { VENUE_FACTS } from "../../launch/venues.js";
import { TOKEN_DECIMALS } from "../../math/shape.js";
import { feeRate } from "../../math/curve.js";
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
    const claimable = await getClaimable(gantry, token);
    const parts = [{ title: `${state.name} (${state.symbol})`, rows: stateRows(state) }];
    if (claimable.length > 0)
      parts.push({ title: "Unclaimed fees", rows: claimable.map((due) => claimableRow(state, due)) });
    print(flags, { ...state, claimable }, sections(parts));
  });

function stateRows(state: TokenState): Row[] {
  const { quote, price, tax } = state;
  const venue = state.venue ? VENUE_FACTS[state.venue].title : "a DEX";
  const stage =
    state.stage === "pool" ? `graduated to ${venue}` : `on ${KIND_FACTS[state.kind].title}, bound for ${venue}`;
  const rows: Row[] = [
    ["Token", state.token],
    ["Stage", stage],
  ];
  if (state.metadata) rows.push(["Metadata", state.metadata]);
  if (price !== null) rows.push(["Price", showAmount(price, { ...quote, decimals: 18 })]);
  if (tax) {
    const span = tax.endsAt ? `until ${showTime(tax.endsAt)}` : "for 30 days from graduation";
    rows.push(["Tax", `${formatPercent(tax.rateBps)} of pool trades ${span}`]);
    if (tax.unconverted)
      rows.push(["Tax to convert", showAmount(tax.unconverted, { ...state, decimals: TOKEN_DECIMALS })]);
  }
  if (state.stage === "pool") {
    if (state.pool) rows.push(["Pool", state.pool]);
    return state.poolId ? [...rows, ["Pool id", state.poolId]] : rows;
  }
  const raised = `${displayAmount(state.reserve, quote.decimals)} of ${showAmount(state.raise, quote)}`;
  rows.push(
    ["Raised", `${raised} (${formatPercent((state.progress * BPS) / WAD)})`],
    ["Sold", `${displayAmount(state.supply, TOKEN_DECIMALS)} of ${displayAmount(state.threshold, TOKEN_DECIMALS)}`],
  );
  if (state.startTime) rows.push(["Buying opens", showTime(state.startTime)]);
  if (state.stage === "curve") return [...rows, ...curveRows(state)];
  return [...rows, ["Manager", `four.meme's V${state.version}${state.mpcOnly ? ", for MPC wallets only" : ""}`]];
}

function curveRows(state: CurveToken): Row[] {
  const { buyTaxBps = 0, sellTaxBps = 0, phases, locking } = state;
  const sides = (buys: string, sells: string): string => `${buys} of buys, ${sells} of sells`;
  const now = (side: "buy" | "sell"): string => `${displayAmount(feeRate(state, side), 7, 4)}%`;
  const rows: Row[] = [["Fee", sides(now("buy"), now("sell"))]];
  if (phases) rows.push(["Schedule", `${phases.schedule.mode}, with a floor of ${formatPercent(state.buyFeeBps)}`]);
  if (buyTaxBps || sellTaxBps) rows.push(["Tax", sides(formatPercent(buyTaxBps), formatPercent(sellTaxBps))]);
  if (!locking) return rows;
  const voters = `${locking.voters}, with ${displayAmount(locking.weight, TOKEN_DECIMALS)} tokens`;
  return [...rows, ["Next buyer's lock", `${locking.nextLockTime} s`], ["Voters", voters]];
}

function claimableRow({ quote, symbol }: TokenState, { account, share, tokenAmount, quoteAmount }: Claimable): Row {
  const tokens = tokenAmount > 0n ? ` and ${showAmount(tokenAmount, { symbol, decimals: TOKEN_DECIMALS })}` : "";
  return [`${account} ${formatAmount(BigInt(share), 6)}%`, showAmount(quoteAmount, quote) + tokens];
}
