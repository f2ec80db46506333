import { ZeroAddress, isHexString } from "ethers";
import { GantryError } from "../errors.js";
import type { LaunchSource } from "../launch/parse.js";
import type { LaunchPlan } from "../launch/plan.js";
import { NATIVE } from "../launch/terms.js";
import { VENUES } from "../launch/venues.js";
import { parsePercent } from "../math/decimal.js";
import { type MineOptions, mineSalt } from "../vanity/mine.js";
import { allowPortal } from "./allowance.js";
import { requireBalance } from "./assets.js";
import { type Connection, signerOf } from "./connect.js";
import { decoded } from "./errors.js";
import { planLaunchOnChain } from "./plan.js";
import { type Sent, eventsOf, send, sentOf } from "./send.js";
import { type ExecuteOptions, type Graduation, graduationIn } from "./trade.js";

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
    const { portal } = gantry;
    const { file, quote } = plan;
    const creator = await signerOf(gantry).getAddress();
    const firstBuy = plan.firstBuy?.amountIn ?? 0n;
    await requireBalance(gantry, quote, creator, firstBuy);
    const salt = await saltFor(gantry, file.addressSuffix, creator, options);
    const { permitData, approvals } = await allowPortal(gantry, quote.address, firstBuy, options.permit);

    const recipients = file.fees.recipients ?? [{ address: creator, share: "100%" }];
    const terms = {
      quote: quote.address,
      threshold: plan.supply.sold,
      venue: VENUES.indexOf(plan.venue),
      startTime: file.sale.startTime ?? 0,
      referrer: file.fees.referrer ?? ZeroAddress,
      recipients: recipients.map(({ address, share }) => ({ account: address, bps: parsePercent(share) })),
    };
    const request = await portal.launch.populateTransaction(
      { name: file.name, symbol: file.symbol, meta: file.metadata, salt, terms, firstBuy, permitData },
      { value: plan.fees.creationFee + (quote.address === NATIVE ? firstBuy : 0n) },
    );
    const token = await portal.predictToken(salt);
    const receipt = await send(gantry, request);
    const [bought] = eventsOf(receipt, portal, portal.filters.TokenBought);
    return {
      token,
      salt,
      firstBuy: bought ? { amountIn: bought.eth, amountOut: bought.amount } : null,
      graduation: graduationIn(gantry, receipt, token),
      approvals,
      ...sentOf(receipt),
    };
  });
}

async function saltFor(gantry: Connection, suffix: string, creator: string, options: LaunchOptions): Promise<string> {
  const { salt, signal, onProgress } = options;
  if (salt === undefined) {
    const implementation = await gantry.portal.TOKEN_IMPLEMENTATION();
    return (await mineSalt({ suffix, creator, deployer: gantry.portalAddress, implementation, signal, onProgress }))
      .salt;
  }
  if (!isHexString(salt, 32)) throw new GantryError("InvalidSalt", "A salt is 0x and 64 hex digits. Copy it again.");
  const token = await gantry.portal.predictToken(salt);
  if (token.toLowerCase().endsWith(suffix)) return salt;
  const cause = `On this Portal the salt gives ${token}, which does not end in ${suffix}.`;
  throw new GantryError("InvalidSalt", `${cause} Mine it for this Portal, or change the file's addressSuffix.`);
}
