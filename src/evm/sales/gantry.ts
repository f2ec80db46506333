import { ZeroAddress, decodeBytes32String } from "ethers";
import {
  DegenToken__factory,
  FeePhases__factory,
  Launchpad__factory,
  LockingToken__factory,
  QuadraticFactory__factory,
  TaxToken__factory,
  TokenManager__factory,
} from "../../../typechain-types/index.js";
import { type Kind, QUADRATIC_KINDS } from "../../launch/kinds.js";
import { NATIVE } from "../../launch/terms.js";
import { TAXED_VENUE, type Venue, venueOfId } from "../../launch/venues.js";
import type { Curve } from "../../math/curve.js";
import { MODES, type Phases } from "../../math/fees.js";
import { flapCurve } from "../../math/flap.js";
import { STANDARD_SALE } from "../../math/shape.js";
import { readAsset } from "../assets.js";
import { type Connection, ledgerOf } from "../connect.js";
import { early } from "../errors.js";
import type { Sale, SaleHeading } from "../state.js";
import { onCurve } from "./curve.js";
import { inPool, readAuction, readMulticurve, readRanges } from "./pool.js";

const STAGE = { curve: 1n, backupPool: 3n };
const POOL_READERS: Record<string, typeof readRanges> = {
  TokenLaunchpad: readRanges,
  MulticurveLaunchpad: readMulticurve,
  AuctionHook: readAuction,
};

/** What every launchpad keeps of a sale, in one form. */
interface Books {
  kind: Kind;
  launchpad: string;
  quote: string;
  curve: Curve;
  stage: bigint;
  venue: bigint;
  adapter: string;
  supply: bigint;
  threshold: bigint;
  startTime: bigint;
  buyBps: bigint;
  sellBps: bigint;
  phasesAt: string;
}

/** The ledger knows only tokens that its launchers made, so what such a token says of its launchpad can be believed. */
export async function readGantrySale(gantry: Connection, token: string): Promise<Sale | undefined> {
  const named = early(DegenToken__factory.connect(token, gantry.provider).launchpad());
  if (!(await ledgerOf(gantry, "read it").isOpen(token))) return undefined;
  const seller = await named;
  const name =
    seller === token
      ? ""
      : decodeBytes32String(await Launchpad__factory.connect(seller, gantry.provider).launchpadName());
  const readPool = POOL_READERS[name];
  if (readPool) return readPool(gantry, seller, token);
  const books = await (seller === token ? readClone(gantry, token) : readListed(gantry, seller, name, token));
  const { kind, launchpad, adapter, curve, supply, threshold } = books;
  const quote = await readAsset(gantry, books.quote);
  const heading: SaleHeading = {
    platform: "gantry",
    kind,
    launchpad,
    quote,
    venue: venueOf(books),
    startTime: Number(books.startTime),
  };
  if (Number(books.venue) === TAXED_VENUE) heading.tax = await readTax(gantry, token);

  if (books.stage !== STAGE.curve) return inPool(gantry, heading, adapter, token);
  const phases = await readPhases(gantry, books.phasesAt, token);
  const fees = { buyFeeBps: Number(books.buyBps), sellFeeBps: Number(books.sellBps), ...(phases && { phases }) };
  const sale = onCurve(heading, { curve, supply, threshold, ...fees });
  if (kind !== "locking") return sale;
  const locking = LockingToken__factory.connect(token, gantry.provider);
  const [next, { voters, weight }] = await Promise.all([locking.calculateNextLockTime(), locking.tally()]);
  return { ...sale, locking: { nextLockTime: Number(next), voters: Number(voters), weight } };
}

/** The Portal and the TokenManager have the same `getSale`. */
async function readListed({ provider }: Connection, launchpad: string, name: string, token: string): Promise<Books> {
  const contract = TokenManager__factory.connect(launchpad, provider);
  const [sale, phasesAt] = await Promise.all([contract.getSale(token), contract.PHASES()]);
  const { quote, stage, venue, adapter, supply, threshold, startTime, buyBps, sellBps } = sale;
  const common = { launchpad, quote, stage, venue, adapter, supply, threshold, startTime, buyBps, sellBps, phasesAt };
  if (name === "Portal") {
    return { ...common, kind: "curve", curve: flapCurve(sale.curve.r, sale.curve.h, Number(sale.curve.decimals)) };
  }
  return { ...common, kind: "fourmeme", curve: { shape: "fourmeme", k: (await contract._tokenInfos(token)).K } };
}

async function readClone({ provider }: Connection, token: string): Promise<Books> {
  const clone = DegenToken__factory.connect(token, provider);
  const [{ terms, books }, adapter, phasesAt] = await Promise.all([clone.getCurve(), clone.adapter(), clone.PHASES()]);
  const kind =
    QUADRATIC_KINDS[Number(await QuadraticFactory__factory.connect(terms.factory, provider).kindOf(token)) - 1];
  return {
    kind: kind as Kind,
    launchpad: terms.factory,
    quote: NATIVE,
    curve: { shape: "quadratic", raise: terms.raise },
    stage: books.stage,
    venue: terms.venue,
    adapter,
    supply: books.sold,
    threshold: STANDARD_SALE,
    startTime: books.startTime,
    buyBps: terms.buyBps,
    sellBps: terms.sellBps,
    phasesAt,
  };
}

function venueOf({ stage, venue }: Books): Venue {
  return stage === STAGE.backupPool ? "uniswapV4" : venueOfId(venue);
}

async function readTax({ provider }: Connection, token: string): Promise<SaleHeading["tax"]> {
  const contract = TaxToken__factory.connect(token, provider);
  const [rate, endsAt, unconverted] = await Promise.all([
    contract.taxRate(),
    contract.taxEndsAt(),
    contract.balanceOf(token),
  ]);
  return { rateBps: Number(rate), endsAt: Number(endsAt), unconverted };
}

async function readPhases({ provider }: Connection, phasesAt: string, token: string): Promise<Phases | undefined> {
  const {
    schedule: s,
    seller,
    startsAt,
    sqrtStart,
    tracker,
  } = await FeePhases__factory.connect(phasesAt, provider).phasesOf(token);
  if (seller === ZeroAddress) return undefined;
  // The pending block's time is the soonest that a trade can have. Not every node has such a block.
  const pending = await provider.getBlock("pending").catch(() => null);
  const now = (pending ?? (await provider.getBlock("latest")))?.timestamp ?? 0;
  return {
    schedule: {
      mode: MODES[Number(s.mode)] ?? "flat",
      volatility: s.volatility,
      floorBps: Number(s.floorBps),
      peakBps: Number(s.peakBps),
      holdSteps: Number(s.holdSteps),
      steps: Number(s.steps),
      period: Number(s.period),
      changeBps: Number(s.changeBps),
      referenceAmount: s.referenceAmount,
    },
    startsAt: Number(startsAt),
    sqrtStart,
    tracker: {
      sqrtReference: tracker.sqrtReference,
      carried: tracker.carried,
      refreshedAt: Number(tracker.refreshedAt),
    },
    now,
  };
}
