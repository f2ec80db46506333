import { type ErrorDescription, type ErrorFragment, Interface, type JsonFragment, type Result, isError } from "ethers";
import {
  AIVault__factory,
  FlapAIProvider__factory,
  SplitVault__factory,
  VaultFactory__factory,
  AuctionHook__factory,
  AuctionLaunchpad__factory,
  Governors__factory,
  LaunchHook__factory,
  MulticurveLaunchpad__factory,
  TokenLaunchpad__factory,
  UIHelper__factory,
  V4Adapter__factory,
  Vesting__factory,
  FeeLedger__factory,
  FeePhases__factory,
  LockingToken__factory,
  QuadraticFactory__factory,
  RefundableToken__factory,
  TokenManager__factory,
  TokenManagerHelper__factory,
  TokenManagerLauncher__factory,
  IDexAdapter__factory,
  LaunchToken__factory,
  PortalLauncher__factory,
  Portal__factory,
} from "../../typechain-types/index.js";
import { GantryError } from "../errors.js";
import { showTime } from "../launch/show.js";
import { printable } from "../launch/text.js";

/** Errors that only Flap's own Portal raises. */
const FLAP_ERRORS = [
  "error FeatureDisabled()",
  "error TradeDisabled()",
  "error TokenNotTradable(address token)",
  "error TokenNotDEXed(address token)",
  "error TransferFromFailed(address token, address from, uint256 amount)",
  "error NFTGatedOnly(address token)",
  "error BuyCapExceeded(address token, uint256 amount, uint256 cap)",
];

/** How Uniswap V4 passes on the refusal of a hook or a token. */
const WRAPPED_ERROR = "error WrappedError(address target, bytes4 selector, bytes reason, bytes details)";

const ADVICE: Record<string, (args: Result) => string> = {
  SlippageTooHigh: ([actual, least]) =>
    `The price moved: the trade would give ${actual} units, under the limit of ${least}. Quote again or allow more slippage.`,
  TokenNotFound: ([token]) => `${token} was not launched on this launchpad. Check the address and the network.`,
  NoConversionPath: () => "A token trades only against its own quote asset. Swap to that first.",
  ProtocolDisabled: () => "Launches and buys are paused. Selling and claiming still work.",
  SaleNotStarted: ([, time]) => `Buying opens at ${showTime(Number(time))}. Try again then.`,
  TradingNotStarted: ([time]) => `Trading opens at ${showTime(Number(time))}. Try again then.`,
  AuctionOver: () => 'The auction is over. If it met its minimum, "gantry graduate" opens its pool. Then quote again.',
  AuctionNotOver: ([time]) =>
    `The auction runs until ${showTime(Number(time))}, or until it has its maximum. Try again then.`,
  NotEnoughForSale: () => "This epoch has no more tokens on offer. Buy less, or wait for the next.",
  UnsupportedPool: ([fee, spacing]) =>
    `The venue has no pool with a fee of ${fee} millionths and a tick spacing of ${spacing}. Choose another fee.`,
  PoolObstructed: ([pool]) =>
    `Someone has made the pool ${pool} first, with bids above the opening price. Launch again, with a new salt or on Uniswap V4.`,
  InputTooHigh: ([needed, most]) =>
    `The price moved: the trade would take ${needed} units, over the limit of ${most}. Quote again.`,
  ExactOutputWhileLimited: ([time]) =>
    `Until ${showTime(Number(time))} a buy has to name what it pays. Use an exact input.`,
  AggregatorNotAllowed: ([aggregator]) => `${aggregator} is not on the helper's list of aggregators. Use one that is.`,
  MinimumRequired: () => "Every leg of a trade through the helper needs a minimum output above zero. Set one.",
  AmountTooSmall: () => "The amount is too small to get anything back. Trade more.",
  AmountExceedsSupply: () => "That is more than the sale has sold. Sell a smaller amount.",
  CallerNotBeneficiary: ([caller, first]) =>
    `${caller} has no share of this token's fees. Claim from a recipient, such as ${first}.`,
  SaltBelongsToAnother: ([creator]) => `The salt was mined for ${creator}. Launch from that account or mine a new one.`,
  SaltAlreadyUsed: ([, token]) => `The salt has already launched ${token}. Mine a new one.`,
  QuoteTokenNotAllowed: ([quote]) => `${quote} is not a quote asset of this launchpad. Choose an enabled one.`,
  InvalidRecipient: ([account]) => `${account} could never use fees sent to it. Name another address.`,
  NativeTransferFailed: ([to]) => `${to} refused the native coin. Use an account that accepts it.`,
  ShortDelivery: ([asset]) =>
    `${asset} delivered another amount than was sent. Tokens that take a fee cannot be a quote.`,
  QuoteMissing: ([quote, amount]) =>
    `The launchpad has lost ${amount} units of ${quote}, to a rebase or its issuer, and takes no launches or buys in it. Selling still works.`,
  PermitRejected: ([token]) => `${token} refused the permit. Approve the launchpad instead.`,
  ERC20InsufficientBalance: ([account, balance, needed]) =>
    `${account} holds ${balance} units and needs ${needed}. Use a smaller amount.`,
  PoolLocked: ([pool]) => `${pool} is the token's pool, which cannot receive it before graduation.`,
  AccountLocked: ([account, until]) => `${account} is locked until ${showTime(Number(until))}. Try again then.`,
  AlreadyRefunded: ([account]) => `${account} has taken its refund, and cannot trade on this curve again.`,
  BelowMinimumBuy: ([, least]) => `The least buy on this curve is ${least} wei. Buy more.`,
  CurveCompleted: () => "The token has just graduated. Quote again, to trade in its pool.",
  VoteNotOpen: () => "The vote opens once 450,000,000 tokens are sold.",
  BalanceTooLowToVote: () => "A voter has to hold at least 1,000,000 tokens.",
  TransfersStartAtGraduation: () => "This token cannot be sent until it graduates.",
  RouterNotApproved: ([seller, router]) =>
    `${seller} has not let ${router} sell that much. It has to call approveRouter.`,
  PoolExhausted: () => "The pool cannot take that much. Trade less.",
  StepNotDue: ([time]) => `The next step is due at ${showTime(Number(time))}.`,
  BuybacksStartAtGraduation: () => "Buybacks of this kind of sale start once it has graduated.",
  CoolingDown: ([time]) => `The next question is due at ${showTime(Number(time))}.`,
  RequestPending: ([id]) => `Request ${id} has not been answered. Check that "gantry oracle" is running.`,
  OracleFeeTooHigh: ([fee, most]) => `The oracle asks ${fee} wei, and the vault pays at most ${most}.`,
  OracleFeeNotFunded: ([held, fee]) => `The oracle costs ${fee} wei, and the vault has ${held}. Send it the rest.`,
  FlapAIProviderModelNotRegistered: ([id]) => `The oracle has no model ${id}. Choose another.`,
  TermOutOfRange: ([name, value, least, most]) => `A vault's ${name} is ${value}. Make it from ${least} to ${most}.`,
  StakeLocked: ([time]) => `The stake is locked until ${showTime(Number(time))}. Try again then.`,
  AmountExceedsStake: ([amount, staked]) => `${amount} units is more than the stake of ${staked}. Unstake less.`,
  NotEnoughGasToGraduate: ([, needed]) => `This buy graduates the token. Give it a gas limit well over ${needed}.`,
};

/** four.meme's revert strings, which are their own codes. */
const FOUR_MEME_ADVICE = new Map([
  ["GW", "The token amount has to be a multiple of 1,000,000,000 wei. Round it down."],
  ["ZA", "The recipient cannot be the zero address."],
  ["TO", "The recipient cannot be the token's pool."],
  ["Slippage", "The price moved past the limit. Quote again or allow more slippage."],
  ["More BNB", "The value sent does not cover the cost and the fee. Quote again."],
  ["FR", "A router's fee is at most 5%."],
  ["SO", "The order is no larger than its fee. Trade more."],
  ["A", "Only Binance's MPC wallets can buy this token. Wait until it graduates."],
  ["Disabled", "The token has left the curve. Quote again, to trade in its pool."],
]);

let known: Interface | undefined;

function knownErrors(): Interface {
  const factories: { abi: readonly JsonFragment[] }[] = [
    Portal__factory,
    PortalLauncher__factory,
    FeeLedger__factory,
    LaunchToken__factory,
    IDexAdapter__factory,
    FeePhases__factory,
    LockingToken__factory,
    QuadraticFactory__factory,
    RefundableToken__factory,
    TokenManager__factory,
    TokenManagerHelper__factory,
    TokenManagerLauncher__factory,
    AuctionHook__factory,
    AuctionLaunchpad__factory,
    Governors__factory,
    LaunchHook__factory,
    MulticurveLaunchpad__factory,
    TokenLaunchpad__factory,
    UIHelper__factory,
    V4Adapter__factory,
    Vesting__factory,
    AIVault__factory,
    FlapAIProvider__factory,
    SplitVault__factory,
    VaultFactory__factory,
  ];
  known ??= new Interface([
    ...factories.flatMap(({ abi }) => [...abi].filter(({ type }) => type === "error")),
    ...FLAP_ERRORS,
    WRAPPED_ERROR,
  ]);
  return known;
}

/** Turns what ethers throws into a `GantryError`. A contract's error gives its name as the code. */
export function decodeError(error: unknown): GantryError {
  if (error instanceof GantryError) return error;
  const [code, message] = explain(error);
  return new GantryError(code, printable(message), { cause: error });
}

export async function decoded<T>(action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw decodeError(error);
  }
}

/** For a request that is started before it is known to be needed: its failure counts only where it is awaited. */
export function early<T>(request: Promise<T>): Promise<T> {
  request.catch(() => undefined);
  return request;
}

/** Undefined if the contract has no such function. A failure of the node is still thrown. */
export async function ifSupported<T>(call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isError(error, "BAD_DATA") || isRevert(error)) return undefined;
    throw error;
  }
}

/** Whether a contract refused a call or an estimate, as against the node failing to run it. */
export function isRevert(error: unknown): boolean {
  return revertData(error) !== undefined;
}

/** ethers reports every refused `eth_call` as a revert, a rate limit included. The node's own words tell which it was. */
function revertData(error: unknown): string | undefined {
  const { data, code } = error as { data?: unknown; code?: unknown };
  if (typeof data === "string" && data.startsWith("0x")) return data;
  return code === "CALL_EXCEPTION" && /revert|invalid ?(fe)?opcode/i.test(nodeMessage(error) ?? "") ? "0x" : undefined;
}

function nodeMessage(error: unknown): string | undefined {
  const { info, error: inner } = error as { info?: { error?: Error }; error?: Error };
  return info?.error?.message ?? inner?.message;
}

function explain(error: unknown): [code: string, message: string] {
  // `shortMessage` leaves out the request, whose URL often holds an API key.
  const { shortMessage, message } = error as { shortMessage?: string; message?: string };
  const words = nodeMessage(error) ?? shortMessage ?? message ?? String(error);
  if (isError(error, "INSUFFICIENT_FUNDS") || /insufficient funds|OutOfFunds/i.test(words)) {
    return ["InsufficientFunds", "The account cannot cover the amount and the gas. Fund it or use a smaller amount."];
  }
  if (isError(error, "ACTION_REJECTED")) return ["Rejected", "The wallet declined. Nothing was sent."];
  if (isError(error, "CALL_EXCEPTION") && error.receipt) {
    return ["Reverted", `Transaction ${error.receipt.hash} failed on chain, and only its gas was spent. Try again.`];
  }
  const data = revertData(error);
  if (data === undefined) return ["RequestFailed", `The request failed: ${words}. Check the node and try again.`];

  const parsed = parseError(data);
  if (!parsed)
    return ["Reverted", `The contract refused the call${data === "0x" ? "" : ` with ${data.slice(0, 10)}`}.`];
  const reason = parsed.name === "Error" ? String(parsed.args[0]) : "";
  const fourMeme = FOUR_MEME_ADVICE.get(reason);
  if (fourMeme) return [reason, fourMeme];
  const advice = ADVICE[parsed.name]?.(parsed.args);
  return [parsed.name, advice ?? `The contract refused the call with ${signature(parsed.fragment, parsed.args)}.`];
}

function parseError(data: string): ErrorDescription | null {
  const parsed = data.length >= 10 ? knownErrors().parseError(data) : null;
  return parsed?.name === "WrappedError" ? (parseError(parsed.args.reason) ?? parsed) : parsed;
}

function signature({ name, inputs }: ErrorFragment, args: Result): string {
  return `${name}(${inputs.map((input, i) => `${input.name ? `${input.name}: ` : ""}${args[i]}`).join(", ")})`;
}
