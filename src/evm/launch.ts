import { type TransactionRequest, ZeroAddress, isHexString } from "ethers";
import { Portal__factory, QuadraticFactory__factory, TokenManager__factory } from "../../typechain-types/index.js";
import { GantryError } from "../errors.js";
import { KIND_FACTS, QUADRATIC_KINDS } from "../launch/kinds.js";
import type { LaunchSource } from "../launch/parse.js";
import type { LaunchPlan } from "../launch/plan.js";
import { lockSeconds } from "../launch/rules.js";
import { NATIVE } from "../launch/terms.js";
import { VENUES } from "../launch/venues.js";
import { parsePercent } from "../math/decimal.js";
import { MODES } from "../math/fees.js";
import { type MineOptions, mineSalt } from "../vanity/mine.js";
import { predictTokenAddress } from "../vanity/salt.js";
import { allow } from "./allowance.js";
import { requireBalance } from "./assets.js";
import { type Connection, signerOf } from "./connect.js";
import { decoded } from "./errors.js";
import { findLaunchpad } from "./launchpads.js";
import { planLaunchOnChain } from "./plan.js";
import { type Graduation, curveTradeIn, graduationIn } from "./receipts.js";
import { type Sent, send, sentOf } from "./send.js";
import type { ExecuteOptions } from "./trade.js";

export interface LaunchOptions extends ExecuteOptions, Pick<MineOptions, "signal" | "onProgress"> {
  /** A salt mined beforehand. Without one, a marked salt is mined for the file's `addressSuffix`. */
  salt?: string;
}

export interface LaunchResult extends Sent {
  token: string;
  salt: string;
  firstBuy: { amountIn: bigint; amountOut: bigint } | null;
  /** Set if the first buy filled the curve. */
  graduation: Graduation | null;
  approvals: Sent[];
}

/** Validates a launch file against the Portal's terms, mines its salt and launches it. */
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
    const { file, quote } = plan;
    const creator = await signerOf(gantry).getAddress();
    const firstBuy = plan.firstBuy?.maxAmountIn ?? 0n;
    await requireBalance(gantry, quote, creator, firstBuy);
    const deployer = await (await findLaunchpad(gantry, KIND_FACTS[plan.kind].launchpad)).getAddress();
    const implementation = await implementationFor(gantry, deployer, plan);
    const salt = await saltFor({ ...options, suffix: file.addressSuffix, creator, deployer, implementation });
    const { permitData, approvals } = await allow(gantry, quote.address, deployer, firstBuy, options.permit !== false);

    const value = plan.fees.creationFee + (quote.address === NATIVE ? firstBuy : 0n);
    const receipt = await send(gantry, { ...launchRequest(plan, { creator, salt, permitData }), to: deployer, value });
    const token = predictTokenAddress(deployer, implementation, salt);
    const bought = curveTradeIn(receipt, QUADRATIC_KINDS.includes(plan.kind) ? token : deployer);
    return {
      token,
      salt,
      firstBuy: bought ? { amountIn: bought.amountIn, amountOut: bought.amountOut } : null,
      graduation: graduationIn(receipt, deployer, token),
      approvals,
      ...sentOf(receipt),
    };
  });
}

function launchRequest(
  plan: LaunchPlan,
  { creator, salt, permitData }: Record<"creator" | "salt" | "permitData", string>,
): TransactionRequest {
  const { file, fees, kind, nominalRaise: raise } = plan;
  const recipients = file.fees.recipients ?? [{ address: creator, share: "100%" }];
  const terms = {
    quote: plan.quote.address,
    threshold: plan.supply.sold,
    venue: VENUES.indexOf(plan.venue),
    startTime: file.sale.startTime ?? 0,
    referrer: file.fees.referrer ?? ZeroAddress,
    recipients: recipients.map(({ address, share }) => ({ account: address, bps: parsePercent(share) })),
  };
  const firstBuy = plan.firstBuy?.maxAmountIn ?? 0n;
  const params = { name: file.name, symbol: file.symbol, meta: file.metadata, salt, terms, firstBuy, permitData };
  const schedule = { ...fees.schedule, mode: MODES.indexOf(fees.schedule.mode) };

  if (kind === "fourmeme")
    return { data: TokenManager__factory.createInterface().encodeFunctionData("launch", [params, schedule, raise]) };
  if (kind !== "curve") {
    const shape = {
      kind: QUADRATIC_KINDS.indexOf(kind) + 1,
      raise,
      lockTime: lockSeconds(file.sale.lockTime ?? file.sale.creatorLock),
    };
    return {
      data: QuadraticFactory__factory.createInterface().encodeFunctionData("launch", [params, schedule, shape]),
    };
  }
  const portal = Portal__factory.createInterface();
  const isPlain = schedule.mode === 0 && !schedule.volatility && schedule.floorBps === 0 && fees.taxBps === 0;
  return {
    data: isPlain
      ? portal.encodeFunctionData("launch", [params])
      : portal.encodeFunctionData("launchWith", [params, schedule, fees.taxBps]),
  };
}

function implementationFor({ provider }: Connection, launchpad: string, { kind, fees }: LaunchPlan): Promise<string> {
  if (QUADRATIC_KINDS.includes(kind)) {
    return QuadraticFactory__factory.connect(launchpad, provider).implementationOf(QUADRATIC_KINDS.indexOf(kind) + 1);
  }
  const portal = Portal__factory.connect(launchpad, provider);
  return fees.taxBps ? portal.TAX_TOKEN_IMPLEMENTATION() : portal.TOKEN_IMPLEMENTATION();
}

async function saltFor(options: MineOptions & { salt?: string }): Promise<string> {
  const { salt, suffix, deployer, implementation } = options;
  if (salt === undefined) return (await mineSalt(options)).salt;
  if (!isHexString(salt, 32)) throw new GantryError("InvalidSalt", "A salt is 0x and 64 hex digits. Copy it again.");
  const token = predictTokenAddress(deployer, implementation, salt);
  if (token.toLowerCase().endsWith(suffix)) return salt;
  const cause = `The salt gives ${token}, which does not end in ${suffix}.`;
  const cure = `Mine it for the deployer ${deployer} and the implementation ${implementation}, or change addressSuffix.`;
  throw new GantryError("InvalidSalt", `${cause} ${cure}`);
}
