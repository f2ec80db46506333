import { Contract, ZeroHash } from "ethers";
import { IDexAdapter__factory, LaunchToken__factory } from "../../typechain-types/index.js";
import { GantryError } from "../errors.js";
import { requireAddress } from "../launch/address.js";
import type { Asset } from "../launch/terms.js";
import { VENUES, type Venue } from "../launch/venues.js";
import { type CurveState, curveOf, priceAt, progressAt, reserveUp } from "../math/curve.js";
import { WAD, unit } from "../math/integers.js";
import { readAsset, readText } from "./assets.js";
import type { Connection } from "./connect.js";
import { decoded } from "./errors.js";

interface TokenBase {
  token: string;
  name: string;
  symbol: string;
  metadata: string;
  quote: Asset;
  /** Where it graduates to, or did. Null on Flap's own Portal. */
  venue: Venue | null;
  /** Seconds since 1970, or zero. */
  startTime: number;
  /** The part of the raise that is in, with 18 decimals. */
  progress: bigint;
}

/** Pass it to `quoteCurveBuy` and `quoteCurveSell` for exact quotes with no further requests. */
export interface CurveToken extends TokenBase, CurveState {
  stage: "curve";
  /** Whole units of quote for a whole token, with 18 decimals. */
  price: bigint;
  reserve: bigint;
  /** The reserve at which it graduates. */
  raise: bigint;
}

export interface PoolToken extends TokenBase {
  stage: "pool";
  /** Null on Flap's own Portal, which does not report it. */
  price: bigint | null;
  /** On Uniswap V4, the PoolManager. */
  pool: string;
  poolId: string | null;
}

export type TokenState = CurveToken | PoolToken;

type Described = "token" | "name" | "symbol" | "metadata";
type Sale = Omit<CurveToken, Described> | Omit<PoolToken, Described>;

const STAGE = { curve: 1n, backupPool: 3n };
const FLAP_STATUS = { tradable: 1n, dex: 4n };
const FLAP_LENS = [
  "function enableTaxOnBondingCurve() view returns (bool)",
  `function getTokenV8Safe(address) view returns ((uint8 status, uint256 reserve, uint256 circulatingSupply,
    uint256 price, uint8 tokenVersion, uint256 r, uint256 h, uint256 k, uint256 dexSupplyThresh,
    address quoteTokenAddress, bool nativeToQuoteSwapEnabled, bytes32 extensionID, uint256 buyTaxRate,
    uint256 sellTaxRate, address pool, uint256 progress, uint8 lpFeeProfile, uint8 dexId))`,
];

export function getToken(gantry: Connection, address: string): Promise<TokenState> {
  return decoded(async () => {
    const token = requireAddress(address, "token");
    const sale = await (gantry.ledger ? readSale : readFlapSale)(gantry, token);
    const contract = LaunchToken__factory.connect(token, gantry.provider);
    const [name = "", symbol = token, metadata = ""] = await Promise.all(
      [contract.name(), contract.symbol(), contract.metaURI()].map(readText),
    );
    return { token, name, symbol, metadata, ...sale };
  });
}

async function readSale(gantry: Connection, token: string): Promise<Sale> {
  const sale = await gantry.portal.getSale(token);
  const quote = await readAsset(gantry, sale.quote);
  const venue = sale.stage === STAGE.backupPool ? "uniswapV4" : (VENUES[Number(sale.venue)] ?? null);
  const common = { quote, venue, startTime: Number(sale.startTime) };
  if (sale.stage === STAGE.curve) {
    return onCurve(common, {
      curve: curveOf(sale.curve.r, sale.curve.h, Number(sale.curve.decimals)),
      supply: sale.supply,
      threshold: sale.threshold,
      buyFeeBps: Number(sale.buyBps),
      sellFeeBps: Number(sale.sellBps),
    });
  }
  const { pool, poolId, priceX128 } = await IDexAdapter__factory.connect(sale.adapter, gantry.provider).poolOf(token);
  const price = ((priceX128 * WAD * WAD) / unit(quote.decimals)) >> 128n;
  return { ...common, stage: "pool", progress: WAD, price, pool, poolId: poolId === ZeroHash ? null : poolId };
}

/** The fee comes from `getFeeRate`: the per-token rate in Flap's newer lens is not the one that its trades use. */
async function readFlapSale(gantry: Connection, token: string): Promise<Sale> {
  const lens = new Contract(gantry.portalAddress, FLAP_LENS, gantry.provider);
  const [state, fees] = await Promise.all([lens.getFunction("getTokenV8Safe")(token), gantry.portal.getFeeRate()]);
  const quote = await readAsset(gantry, state.quoteTokenAddress);
  const common = { quote, venue: null, startTime: 0 };
  if (state.status === FLAP_STATUS.dex) {
    return { ...common, stage: "pool", progress: WAD, price: null, pool: state.pool, poolId: null };
  }
  if (state.status !== FLAP_STATUS.tradable) {
    throw new GantryError(
      "TokenNotTradable",
      `Flap gives ${token} the status ${state.status}, in which it does not trade.`,
    );
  }
  const taxed = state.buyTaxRate + state.sellTaxRate > 0n && (await lens.getFunction("enableTaxOnBondingCurve")());
  return onCurve(common, {
    curve: { r: state.r, h: state.h, k: state.k, decimals: quote.decimals },
    supply: state.circulatingSupply,
    threshold: state.dexSupplyThresh,
    buyFeeBps: Number(fees.buyFeeRate),
    sellFeeBps: Number(fees.sellFeeRate),
    buyTaxBps: taxed ? Number(state.buyTaxRate) : 0,
    sellTaxBps: taxed ? Number(state.sellTaxRate) : 0,
  });
}

function onCurve(common: Pick<TokenBase, "quote" | "venue" | "startTime">, state: CurveState): Sale {
  const { curve, supply, threshold } = state;
  return {
    ...common,
    stage: "curve",
    price: priceAt(curve, supply),
    reserve: reserveUp(curve, supply),
    raise: reserveUp(curve, threshold),
    progress: progressAt(curve, supply, threshold),
    ...state,
  };
}
