import { Contract } from "ethers";
import { GantryError } from "../../errors.js";
import { WAD } from "../../math/integers.js";
import { readAsset } from "../assets.js";
import type { Connection } from "../connect.js";
import { ifSupported } from "../errors.js";
import type { Sale, SaleHeading } from "../state.js";
import { onCurve } from "./curve.js";

const STATUS = { invalid: 0n, tradable: 1n, dex: 4n };
const LENS = [
  "function getFeeRate() view returns (uint256 buy, uint256 sell)",
  "function enableTaxOnBondingCurve() view returns (bool)",
  `function getTokenV8Safe(address) view returns ((uint8 status, uint256 reserve, uint256 circulatingSupply,
    uint256 price, uint8 tokenVersion, uint256 r, uint256 h, uint256 k, uint256 dexSupplyThresh,
    address quoteTokenAddress, bool nativeToQuoteSwapEnabled, bytes32 extensionID, uint256 buyTaxRate,
    uint256 sellTaxRate, address pool, uint256 progress, uint8 lpFeeProfile, uint8 dexId))`,
];

/** The fee comes from `getFeeRate`: the per-token rate in Flap's newer lens is not the one that its trades use. */
export async function readFlapSale(gantry: Connection, portal: string, token: string): Promise<Sale | undefined> {
  const lens = new Contract(portal, LENS, gantry.provider);
  const state = await ifSupported(lens.getFunction("getTokenV8Safe")(token));
  if (!state || state.status === STATUS.invalid) return undefined;
  const [fees, quote] = await Promise.all([
    lens.getFunction("getFeeRate")(),
    readAsset(gantry, state.quoteTokenAddress),
  ]);
  const heading: SaleHeading = { platform: "flap", kind: "curve", launchpad: portal, quote, venue: null, startTime: 0 };
  if (state.status === STATUS.dex) {
    return { ...heading, stage: "pool", progress: WAD, price: null, adapter: null, pool: state.pool, poolId: null };
  }
  if (state.status !== STATUS.tradable) {
    throw new GantryError(
      "TokenNotTradable",
      `Flap gives ${token} the status ${state.status}, in which it does not trade.`,
    );
  }
  const taxed = state.buyTaxRate + state.sellTaxRate > 0n && (await lens.getFunction("enableTaxOnBondingCurve")());
  return onCurve(heading, {
    curve: { shape: "flap", r: state.r, h: state.h, k: state.k, decimals: quote.decimals },
    supply: state.circulatingSupply,
    threshold: state.dexSupplyThresh,
    buyFeeBps: Number(fees.buy),
    sellFeeBps: Number(fees.sell),
    buyTaxBps: taxed ? Number(state.buyTaxRate) : 0,
    sellTaxBps: taxed ? Number(state.sellTaxRate) : 0,
  });
}
