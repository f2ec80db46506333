import type { CpAmm, PoolState } from "@meteora-ag/cp-amm-sdk";
import { Keypair, type PublicKey, type Signer, type Transaction } from "@solana/web3.js";
import type BN from "bn.js";
import { GantryError } from "../../errors.js";
import { formatAmount } from "../../math/decimal.js";
import { toKey } from "../addresses.js";
import type { SolanaConnection } from "../connect.js";
import { ACCOUNT } from "../spl.js";
import { getClock } from "../token.js";
import * as amounts from "./pair.js";
import { type MeteoraSdk, loadMeteora } from "./peers.js";
import type { Deposit, Facts, NewPool, PoolStep, Scope, Verbs } from "./types.js";

type TokenInfo = Parameters<CpAmm["getDepositQuote"]>[0]["inputTokenInfo"];
type Range = Pick<PoolState, "sqrtPrice" | "sqrtMinPrice" | "sqrtMaxPrice" | "collectFeeMode">;
type Depth = Pick<PoolState, "tokenAAmount" | "tokenBAmount" | "liquidity">;

interface Venue {
  sdk: MeteoraSdk;
  amm: CpAmm;
  pair: amounts.Pair;
  infos: [TokenInfo, TokenInfo];
}

export interface Damm extends Venue {
  pool: PublicKey;
  state: PoolState;
  /** The slot or the time, whichever the pool counts. */
  now: BN;
  keys: Record<`token${"A" | "B"}${"Mint" | "Vault" | "Program"}` | "pool" | "owner", PublicKey>;
}

export function stepOf(transactions: Transaction[], facts: Facts = {}, signers: Signer[] = []): PoolStep {
  return { instructions: transactions.flatMap(({ instructions }) => instructions), signers, facts };
}

export async function getDamm(scope: Pick<Scope, "gantry" | "owner" | "quote">, pool: PublicKey): Promise<Damm> {
  const sdk = await loadMeteora();
  const state = await new sdk.CpAmm(scope.gantry.connection).fetchPoolState(pool);
  const { tokenAMint, tokenBMint, tokenAVault, tokenBVault, activationType } = state;
  const venue = await getVenue(scope.gantry, await amounts.getPair(scope, tokenAMint, tokenBMint));
  const { slot, timestamp } = await getClock(scope.gantry);
  const [tokenAProgram, tokenBProgram] = [venue.pair.a.program, venue.pair.b.program];
  const keys = {
    pool,
    owner: scope.owner,
    tokenAMint,
    tokenBMint,
    tokenAVault,
    tokenBVault,
    tokenAProgram,
    tokenBProgram,
  };
  return {
    ...venue,
    pool,
    state,
    keys,
    now: amounts.bn(activationType === sdk.ActivationType.Slot ? slot : timestamp),
  };
}

/** The liquidity that a deposit adds, and what it takes of A and B. */
export function quoteDeposit({ amm, pair, infos }: Venue, state: Range & Depth, deposit: Deposit): [BN, [BN, BN]] {
  const { isA, amount } = amounts.depositOf(pair, deposit);
  if (isA ? state.sqrtPrice.gte(state.sqrtMaxPrice) : state.sqrtPrice.lte(state.sqrtMinPrice))
    throw amounts.offRange("The price is at the end of the pool's range, where it takes only the other asset.");
  const { liquidityDelta, outputAmount } = amm.getDepositQuote({
    ...state,
    minSqrtPrice: state.sqrtMinPrice,
    maxSqrtPrice: state.sqrtMaxPrice,
    inAmount: amount,
    isTokenA: isA,
    inputTokenInfo: infos[isA ? 0 : 1],
    outputTokenInfo: infos[isA ? 1 : 0],
  });
  if (liquidityDelta.isZero()) throw amounts.tooSmall();
  return [liquidityDelta, isA ? [amount, outputAmount] : [outputAmount, amount]];
}

/** What reaches the owner of A and B. */
export function quoteWithdrawal({ amm, infos, state }: Damm, liquidityDelta: BN): [BN, BN] {
  if (liquidityDelta.isZero()) return [liquidityDelta, liquidityDelta];
  const range = { minSqrtPrice: state.sqrtMinPrice, maxSqrtPrice: state.sqrtMaxPrice };
  const [tokenATokenInfo, tokenBTokenInfo] = infos;
  const quote = amm.getWithdrawQuote({ ...state, ...range, liquidityDelta, tokenATokenInfo, tokenBTokenInfo });
  return [quote.outAmountA, quote.outAmountB];
}

/** The arguments that Meteora's two ways of adding liquidity share. */
export function depositing(
  scope: Scope,
  damm: Damm,
  deposit: Deposit,
): [Omit<Parameters<CpAmm["addLiquidity"]>[0], "position" | "positionNftAccount">, Facts] {
  const [liquidityDelta, taken] = quoteDeposit(damm, damm.state, deposit);
  const [a, b] = amounts.atMost(scope, taken);
  const limits = { maxAmountTokenA: a, maxAmountTokenB: b, tokenAAmountThreshold: a, tokenBAmountThreshold: b };
  const facts = { ...amounts.amountFacts(damm.pair, taken), ...amounts.amountFacts(damm.pair, [a, b], "max") };
  return [{ ...damm.keys, ...limits, liquidityDelta }, facts];
}

export async function dammPool(scope: Scope): Promise<Partial<Verbs>> {
  const damm = await getDamm(scope, scope.address);
  const { sdk, amm, pair, infos, pool, state, keys, now } = damm;
  const { owner } = scope;
  return {
    show: async () => ({
      ...amounts.mintFacts(pair),
      price: amounts.showPrice(pair, sdk.getPriceFromSqrtPrice(state.sqrtPrice, pair.a.decimals, pair.b.decimals)),
      ...amounts.amountFacts(pair, quoteWithdrawal(damm, state.liquidity)),
    }),
    list: async () =>
      (await amm.getUserPositionByPool(pool, owner)).map(({ position }) => ({ address: String(position) })),

    async swap(trade) {
      const { isA, amount } = amounts.tradeOf(pair, trade);
      const [input, output] = isA ? [pair.a, pair.b] : [pair.b, pair.a];
      const order = {
        inputTokenMint: input.mint,
        swapMode: sdk.SwapMode.ExactIn,
        amountIn: amount,
        poolState: state,
      } as const;
      const { minimumAmountOut = amounts.bn(0) } = amm.getQuote2({
        ...order,
        slippage: 0,
        currentPoint: now,
        inputTokenInfo: infos[isA ? 0 : 1],
        outputTokenInfo: infos[isA ? 1 : 0],
        tokenADecimal: pair.a.decimals,
        tokenBDecimal: pair.b.decimals,
        hasReferral: false,
      });
      const rest = { ...keys, ...order, payer: owner, outputTokenMint: output.mint, referralTokenAccount: null };
      return amounts.swapOf(scope, pair, { isA, amount, output: minimumAmountOut }, async (limit) =>
        stepOf([await amm.swap2({ ...rest, minimumAmountOut: limit })]),
      );
    },

    async open({ minPrice, maxPrice, ...deposit }) {
      if (minPrice !== undefined || maxPrice !== undefined)
        throw new GantryError("InvalidOption", "On Meteora a position has its pool's range. Leave the prices out.");
      const [[params, facts], nft] = [depositing(scope, damm, deposit), Keypair.generate()];
      const transaction = await amm.createPositionAndAddLiquidity({ ...params, positionNft: nft.publicKey });
      return stepOf([transaction], { position: String(sdk.derivePositionAddress(nft.publicKey)), ...facts }, [nft]);
    },

    /** A pool's creator has its first reward. The other is Meteora's to set up. */
    async reward({ mint, amount: written, duration }) {
      const [asset, [current]] = [await amounts.getAsset(scope.gantry, toKey(mint, "mint")), state.rewardInfos];
      const amount = amounts.unitsOf(asset, written);
      const shared = { pool, amount, rewardIndex: 0, rewardMint: asset.mint, rewardMintProgram: asset.program };
      const facts = { mint: String(asset.mint), amount: formatAmount(amounts.big(amount), asset.decimals) };
      if (!(current?.initialized ? current.funder : state.creator).equals(owner)) throw amounts.notOwned(scope);
      if (current?.initialized) {
        if (!current.mint.equals(asset.mint) || (duration !== undefined && !current.rewardDuration.eqn(duration)))
          throw new GantryError(
            "InvalidOption",
            `The reward is ${current.mint}, over ${current.rewardDuration} seconds.`,
          );
        const funding = { ...shared, funder: owner, rewardVault: current.vault, carryForward: true };
        return stepOf([await amm.fundReward(funding)], facts);
      }
      if (!duration || duration < sdk.MIN_REWARD_DURATION || duration > sdk.MAX_REWARD_DURATION)
        throw new GantryError("InvalidOption", "A new reward needs a duration, from a day to 365 days.");
      const setup = {
        ...shared,
        creator: owner,
        payer: owner,
        rewardDuration: amounts.bn(duration),
        carryForward: true,
      };
      return stepOf([await amm.initializeAndFundReward(setup)], facts);
    },
  };
}

/** Over the whole range, with the owner's first position. */
export async function createDammPool(
  gantry: SolanaConnection,
  pair: amounts.Pair,
  options: NewPool,
): Promise<PoolStep> {
  const { feeBps = 25, tokenAmount, feeIn, tier } = options;
  if (feeIn === "token" || tier !== undefined || tokenAmount === undefined)
    throw new GantryError(
      "InvalidOption",
      "A pool on Meteora needs an amount of the token, has no tier, and cannot take all fees in the token.",
    );
  const [venue, owner, nft] = [await getVenue(gantry, pair), toKey(options.owner, "owner"), Keypair.generate()];
  const { sdk, amm } = venue;
  const sqrtPrice = sdk.getSqrtPriceFromPrice(
    amounts.parsePrice(options.price).toFixed(),
    pair.a.decimals,
    pair.b.decimals,
  );
  if (sqrtPrice.lte(sdk.MIN_SQRT_PRICE) || sqrtPrice.gte(sdk.MAX_SQRT_PRICE))
    throw amounts.offRange(`No pool of these assets can have the price ${options.price}.`);
  if (
    await gantry.connection
      .getAccountInfo(sdk.deriveCustomizablePoolAddress(pair.a.mint, pair.b.mint))
      .then((info) => info?.data.length)
  )
    throw new GantryError(
      "PoolExists",
      `The pair has a pool, ${sdk.deriveCustomizablePoolAddress(pair.a.mint, pair.b.mint)}.`,
    );
  const collectFeeMode = feeIn ? sdk.CollectFeeMode.OnlyB : sdk.CollectFeeMode.BothToken;
  const range = { sqrtPrice, sqrtMinPrice: sdk.MIN_SQRT_PRICE, sqrtMaxPrice: sdk.MAX_SQRT_PRICE, collectFeeMode };
  const empty = { tokenAAmount: amounts.bn(0), tokenBAmount: amounts.bn(0), liquidity: amounts.bn(0) };
  const [liquidityDelta, taken] = quoteDeposit(venue, { ...range, ...empty }, { tokenAmount });
  const baseFee = sdk.getBaseFeeParams({
    baseFeeMode: sdk.BaseFeeMode.FeeTimeSchedulerLinear,
    feeTimeSchedulerParam: { startingFeeBps: feeBps, endingFeeBps: feeBps, numberOfPeriod: 0, totalDuration: 0 },
  });
  const dynamicFee = options.dynamicFee ? sdk.getDynamicFeeParams(feeBps) : null;
  const { tx, pool, position } = await amm.createCustomPool({
    ...range,
    payer: owner,
    creator: owner,
    positionNft: nft.publicKey,
    tokenAMint: pair.a.mint,
    tokenBMint: pair.b.mint,
    tokenAProgram: pair.a.program,
    tokenBProgram: pair.b.program,
    tokenAAmount: taken[0],
    tokenBAmount: taken[1],
    liquidityDelta,
    initSqrtPrice: sqrtPrice,
    poolFees: { baseFee, dynamicFee, compoundingFeeBps: 0, padding: 0 },
    hasAlphaVault: false,
    activationType: sdk.ActivationType.Timestamp,
    activationPoint: null,
  });
  return stepOf([tx], { pool: String(pool), position: String(position), ...amounts.amountFacts(pair, taken) }, [nft]);
}

async function getVenue({ connection }: SolanaConnection, pair: amounts.Pair): Promise<Venue> {
  const [sdk, { epoch }] = await Promise.all([loadMeteora(), connection.getEpochInfo()]);
  // Of a mint, the package reads only the extensions.
  const infoOf = ({ data }: amounts.Asset): TokenInfo =>
    ({ mint: { tlvData: data.subarray(ACCOUNT.size + 1) }, currentEpoch: epoch }) as TokenInfo;
  return { sdk, amm: new sdk.CpAmm(connection), pair, infos: [infoOf(pair.a), infoOf(pair.b)] };
}
