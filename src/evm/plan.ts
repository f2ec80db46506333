import { isAddress } from "ethers";
import { findNetwork } from "../launch/networks.js";
import { type LaunchSource, draftLaunch } from "../launch/parse.js";
import { type LaunchPlan, planDraft } from "../launch/plan.js";
import { type Market, NATIVE, type Terms } from "../launch/terms.js";
import { VENUES } from "../launch/venues.js";
import { readAsset } from "./assets.js";
import { type Connection, ledgerOf } from "./connect.js";
import { decoded } from "./errors.js";

/** `planLaunch` with the terms that the connected Portal offers now. */
export function planLaunchOnChain(gantry: Connection, source: LaunchSource): Promise<LaunchPlan> {
  return decoded(async () => {
    ledgerOf(gantry, "launch");
    const draft = draftLaunch(source);
    const [terms, block] = await Promise.all([readTerms(gantry, draft.file.quote), gantry.provider.getBlock("latest")]);
    return planDraft(draft, terms, Math.max(block?.timestamp ?? 0, Math.floor(Date.now() / 1000)));
  });
}

/** A symbol stands only for an address in the network table. What a token calls itself decides nothing. */
async function readTerms(gantry: Connection, quote: string): Promise<Terms> {
  const { portal, nativeSymbol } = gantry;
  const listed = findNetwork(gantry.chainId)?.markets ?? [{ address: NATIVE, symbol: nativeSymbol }];
  const candidates: { address: string; symbol?: string }[] = [...listed];
  if (isAddress(quote.toLowerCase())) candidates.push({ address: quote.toLowerCase() });

  const readMarket = async ({ address, symbol }: (typeof candidates)[number]): Promise<Market[]> => {
    const market = await portal.getMarket(address);
    if (market.r === 0n) return [];
    const name = symbol ?? (await readAsset(gantry, market.quote)).symbol;
    return [{ address: market.quote, symbol: name, decimals: Number(market.decimals), r: market.r, h: market.h }];
  };
  const [{ fees }, markets, adapters] = await Promise.all([
    portal.getSettings(),
    Promise.all(candidates.map(readMarket)),
    Promise.all(VENUES.map((_, i) => portal.adapterOf(i))),
  ]);
  return {
    nativeSymbol,
    fees: {
      buyBps: Number(fees.buyBps),
      sellBps: Number(fees.sellBps),
      treasuryBps: Number(fees.treasuryBps),
      referrerBps: Number(fees.referrerBps),
      creationFee: fees.creationFee,
    },
    markets: markets.flat(),
    venues: VENUES.filter((_, i) => adapters[i] !== NATIVE),
  };
}
