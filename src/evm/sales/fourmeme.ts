import {
  type TokenManagerHelper,
  TokenManagerHelper__factory,
  TokenManager__factory,
} from "../../../typechain-types/index.js";
import { WAD } from "../../math/integers.js";
import { readAsset } from "../assets.js";
import type { Connection } from "../connect.js";
import { ifSupported } from "../errors.js";
import type { Sale, SaleHeading } from "../state.js";

/** The bit of a token's template that marks X Mode. */
const MPC_ONLY = 1n << 16n;

/** Gantry's own helper has the ABI of four.meme's, so its bindings serve. */
export function helperOf({ fourMemeHelper, provider }: Connection): TokenManagerHelper | undefined {
  return fourMemeHelper ? TokenManagerHelper__factory.connect(fourMemeHelper, provider) : undefined;
}

export async function readFourMemeSale(gantry: Connection, token: string): Promise<Sale | undefined> {
  const helper = helperOf(gantry);
  const info = helper && (await ifSupported(helper.getTokenInfo(token)));
  if (!info || (info.version !== 1n && info.version !== 2n)) return undefined;
  const heading: SaleHeading = {
    platform: "fourmeme",
    kind: "fourmeme",
    launchpad: info.tokenManager,
    quote: await readAsset(gantry, info.quote),
    venue: null,
    startTime: Number(info.launchTime),
  };
  if (info.liquidityAdded) {
    return { ...heading, stage: "pool", progress: WAD, price: null, adapter: null, pool: null, poolId: null };
  }
  const version = info.version === 1n ? 1 : 2;
  const manager = TokenManager__factory.connect(info.tokenManager, gantry.provider);
  return {
    ...heading,
    stage: "fourmemeCurve",
    version,
    mpcOnly: version === 2 && ((await manager._tokenInfos(token)).template & MPC_ONLY) !== 0n,
    price: info.lastPrice,
    reserve: info.funds,
    raise: info.maxFunds,
    supply: info.maxOffers - info.offers,
    threshold: info.maxOffers,
    progress: (info.funds * WAD) / (info.maxFunds || 1n),
  };
}
