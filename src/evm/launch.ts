import { isHexString } from "ethers";
import { Portal__factory, QuadraticFactory__factory } from "../../typechain-types/index.js";
import { GantryError } from "../errors.js";
import { KIND_FACTS, QUADRATIC_KINDS } from "../launch/kinds.js";
import type { LaunchSource } from "../launch/parse.js";
import type { LaunchPlan } from "../launch/planTypes.js";
import { NATIVE } from "../launch/terms.js";
import { type MineOptions, mineSalt } from "../vanity/mine.js";
import { predictTokenAddress } from "../vanity/salt.js";
import { governorsOf } from "./allocations.js";
import { allow } from "./allowance.js";
import { requireBalance } from "./assets.js";
import { type Connection, signerOf } from "./connect.js";
import { decoded } from "./errors.js";
import { launchCalldata } from "./launchCall.js";
import { findLaunchpad } from "./launchpads.js";
import { planLaunchOnChain } from "./plan.js";
import { type Graduation, curveTradeIn, graduationIn, swapIn } from "./receipts.js";
import { type Sent, send, sentOf } from "./send.js";
import type { ExecuteOptions } from "./trade.js";
import { type VaultOrders, orderVaults } from "./vaults/orders.js";

export interface LaunchOptions extends ExecuteOptions, Pick<MineOptions, "signal" | "onProgress"> {
  /** A salt mined beforehand. Without one, a marked salt is mined for the file's `addressSuffix`. */
  salt?: string;
}

export interface LaunchResult extends Sent {
  token: string;
  salt: string;
  /** Null with no governance. */
  governor: string | null;
  /** Their addresses, by kind. */
  vaults: VaultOrders["addresses"];
  firstBuy: { amountIn: bigint; amountOut: bigint } | null;
  /** Set if the first buy ended the sale. */
  graduation: Graduation | null;
  approvals: Sent[];
}

export interface PreparedLaunch extends Pick<LaunchResult, "token" | "salt" | "governor" | "vaults"> {
  /** The launchpad. */
  deployer: string;
  call(permitData?: string): { to: string; value: bigint; data: string };
}

/** Validates a launch file against its launchpad's terms, mines its salt and launches it. */
export async function launchToken(
  gantry: Connection,
  source: LaunchSource,
  options?: LaunchOptions,
): Promise<LaunchResult> {
  return executeLaunch(gantry, await planLaunchOnChain(gantry, source), options);
}

export function executeLaunch(
  gantry: Connection,
  plan: LaunchPlan,
  options: LaunchOptions = {},
): Promise<LaunchResult> {
  return decoded(async () => {
    const creator = await signerOf(gantry).getAddress();
    const firstBuy = plan.firstBuy?.maxAmountIn ?? 0n;
    await requireBalance(gantry, plan.quote, creator, firstBuy);
    const { deployer, token, salt, governor, vaults, call } = await prepareLaunch(gantry, plan, creator, options);
    const { permitData, approvals } = await allow(
      gantry,
      plan.quote.address,
      deployer,
      firstBuy,
      options.permit !== false,
    );
    const receipt = await send(gantry, call(permitData));
    const bought =
      plan.form === "curve"
        ? curveTradeIn(receipt, QUADRATIC_KINDS.includes(plan.kind) ? token : deployer)
        : swapIn(receipt, token);
    return {
      token,
      salt,
      governor,
      vaults,
      firstBuy: bought ? { amountIn: bought.amountIn, amountOut: bought.amountOut } : null,
      graduation: plan.form === "pool" ? null : graduationIn(receipt, deployer, token),
      approvals,
      ...sentOf(receipt),
    };
  });
}

/** Mines the salt, and works out every address. It sends nothing. */
export async function prepareLaunch(
  gantry: Connection,
  plan: LaunchPlan,
  creator: string,
  options: LaunchOptions = {},
): Promise<PreparedLaunch> {
  const deployer = await (await findLaunchpad(gantry, KIND_FACTS[plan.kind].launchpad)).getAddress();
  const implementation = await implementationFor(gantry, deployer, plan);
  const salt = await saltFor({ ...options, suffix: plan.file.addressSuffix, creator, deployer, implementation });
  const token = predictTokenAddress(deployer, implementation, salt);
  const governor = plan.governance && (await (await governorsOf(gantry, deployer)).governorOf(token));
  const { addresses: vaults, wrap } = await orderVaults(gantry, plan.vaults, { launchpad: deployer, token, governor });
  const value = plan.fees.creationFee + (plan.quote.address === NATIVE ? (plan.firstBuy?.maxAmountIn ?? 0n) : 0n);
  const call: PreparedLaunch["call"] = (permitData = "0x") => ({
    to: deployer,
    value,
    data: wrap(launchCalldata(plan, { creator, salt, permitData, named: { ...vaults, governor } })),
  });
  return { deployer, token, salt, governor, vaults, call };
}

async function implementationFor(gantry: Connection, launchpad: string, plan: LaunchPlan): Promise<string> {
  const { kind, fees } = plan;
  if (plan.governance) return (await governorsOf(gantry, launchpad)).TOKEN_IMPLEMENTATION();
  if (QUADRATIC_KINDS.includes(kind)) {
    return QuadraticFactory__factory.connect(launchpad, gantry.provider).implementationOf(
      QUADRATIC_KINDS.indexOf(kind) + 1,
    );
  }
  const portal = Portal__factory.connect(launchpad, gantry.provider);
  return fees.taxBps ? portal.TAX_TOKEN_IMPLEMENTATION() : portal.TOKEN_IMPLEMENTATION();
}

async function saltFor(
  options: MineOptions & { suffix: string; implementation: string; salt?: string },
): Promise<string> {
  const { salt, suffix, deployer, implementation } = options;
  if (salt === undefined) return (await mineSalt(options)).salt;
  if (!isHexString(salt, 32)) throw new GantryError("InvalidSalt", "A salt is 0x and 64 hex digits. Copy it again.");
  const token = predictTokenAddress(deployer, implementation, salt);
  if (token.toLowerCase().endsWith(suffix)) return salt;
  const cause = `The salt gives ${token}, which does not end in ${suffix}.`;
  const cure = `Mine it for the deployer ${deployer} and the implementation ${implementation}, or change addressSuffix.`;
  throw new GantryError("InvalidSalt", `${cause} ${cure}`);
}
