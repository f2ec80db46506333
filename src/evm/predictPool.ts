import { AbiCoder, getCreate2Address, keccak256, zeroPadValue } from "ethers";
import {
  AuctionLaunchpad__factory,
  MulticurveLaunchpad__factory,
  V3Adapter__factory,
} from "../../typechain-types/index.js";
import type { LaunchPlan } from "../launch/planTypes.js";
import { NATIVE } from "../launch/terms.js";
import { VENUE_FACTS } from "../launch/venues.js";
import type { Connection } from "./connect.js";
import type { PreparedLaunch } from "./launch.js";

const DYNAMIC_FEE = 0x80_00_00;
const AUCTION_SPACING = 32_767;

export interface PredictedPool {
  /** A V3 pool, or a V4 pool's hook. */
  address: string;
  /** V4's id, or a V3 pool's address as 32 bytes. */
  id: string;
  /** The quote as the pool has it: on V3 the native coin is wrapped. */
  currency: string;
}

/** The pool that a launch opens at once. Null for a curve, which has none yet, and on Ramses, which chooses the address. */
export async function predictPool(
  { provider }: Connection,
  plan: LaunchPlan,
  { deployer, token }: PreparedLaunch,
): Promise<PredictedPool | null> {
  const [coder, quote] = [AbiCoder.defaultAbiCoder(), plan.quote.address];
  const sorted = (other: string): string[] => (BigInt(token) < BigInt(other) ? [token, other] : [other, token]);
  const onV4 = (fee: number, spacing: number, hook: string): PredictedPool => {
    const key = coder.encode(
      ["address", "address", "uint24", "int24", "address"],
      [...sorted(quote), fee, spacing, hook],
    );
    return { address: hook, id: keccak256(key), currency: quote };
  };
  if (plan.form === "auction")
    return onV4(0, AUCTION_SPACING, await AuctionLaunchpad__factory.connect(deployer, provider).AUCTIONS());
  if (plan.form === "curve" || plan.venue === "ramses") return null;

  const [launchpad, { schedule, buyBps }] = [MulticurveLaunchpad__factory.connect(deployer, provider), plan.fees];
  if (plan.kind === "multicurve" && plan.venue === "uniswapV4") {
    const changes = schedule.mode !== "flat" || schedule.volatility;
    return onV4(changes ? DYNAMIC_FEE : buyBps * 100, plan.tickSpacing, await launchpad.HOOK());
  }
  const adapter = await launchpad.adapterOf(VENUE_FACTS[plan.venue].id);
  if (plan.venue === "uniswapV4") return onV4(buyBps * 100, plan.tickSpacing, adapter);
  const v3 = V3Adapter__factory.connect(adapter, provider);
  const [poolDeployer, codeHash, currency] = await Promise.all([
    v3.POOL_DEPLOYER(),
    v3.POOL_CODE_HASH(),
    quote === NATIVE ? v3.WRAPPED_NATIVE() : quote,
  ]);
  const salt = keccak256(coder.encode(["address", "address", "uint24"], [...sorted(currency), buyBps * 100]));
  const address = getCreate2Address(poolDeployer, salt, codeHash);
  return { address, id: zeroPadValue(address, 32), currency };
}
