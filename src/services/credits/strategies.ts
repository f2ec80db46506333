import { randomBytes } from "node:crypto";
import { PublicKey } from "@solana/web3.js";
import type { Updateable } from "kysely";
import { z } from "zod";
import { findHidden } from "../../launch/text.js";
import { formatAmount } from "../../math/decimal.js";
import { saleAddresses } from "../../solana/addresses.js";
import { decimalsOf } from "../../solana/spl.js";
import { ApiError, malformed, notFound, refusal } from "../rest/errors.js";
import { solanaAddress } from "../rest/signIn.js";
import { decimal, flag, list } from "../settings.js";
import type { Store } from "../store/store.js";
import type { Tables } from "../store/tables.js";
import { type Credits, type Strategy, audit } from "./context.js";
import { nextTime, requireSchedule } from "./cron.js";
import { readCustomList } from "./customList.js";
import { dollars, feeSource, mode, period, slippage, sol, topN } from "./settings.js";
import { isWallet } from "./wallets.js";

const address = z.string().trim().pipe(solanaAddress);

export const strategyFields = z
  .strictObject({
    name: z
      .string()
      .trim()
      .min(1)
      .max(80)
      .refine((text) => findHidden(text).length === 0, "Has hidden characters"),
    tokenMint: address,
    ownerWallet: address,
    feeSource,
    thresholdSol: sol,
    slippageBps: slippage,
    distributionMode: mode,
    distributionTopN: topN,
    minBalance: decimal(9, "a number of tokens").transform((value) => formatAmount(value, 9)),
    excludedWallets: list(address).refine((all) => all.length <= 1000, "Can have 1,000 at most"),
    customList: z.unknown(),
    keyLimitUsd: dollars,
    keyLimitReset: period.nullable(),
    cronExpression: z.string().trim().max(100),
    enabled: flag,
  })
  .partial();

export type StrategyFields = z.output<typeof strategyFields>;
type Columns = Updateable<Tables["credit_strategies"]>;

export function newId(): string {
  return randomBytes(16).toString("hex");
}

/** With `lock`, in a transaction, no run of it starts meanwhile. */
export async function getStrategy(store: Store, id: string, { lock = false } = {}): Promise<Strategy> {
  const query = store.selectFrom("credit_strategies").selectAll().where("id", "=", id).where("deleted_at", "is", null);
  const strategy = await (lock ? query.forNoKeyUpdate() : query).executeTakeFirst();
  if (!strategy) throw notFound("STRATEGY_NOT_FOUND", "There is no such strategy.");
  return strategy;
}

export async function createStrategy(credits: Credits, given: StrategyFields): Promise<Strategy> {
  const { settings, store, signer } = credits;
  const tokenMint = given.tokenMint ?? settings.distributionTokenMint;
  if (!tokenMint) throw malformed("tokenMint", "Missing, and DISTRIBUTION_TOKEN_MINT is not set");
  const isOwn = await isGantryLaunch(credits, tokenMint);
  const columns = columnsOf(credits, {
    name: `${tokenMint.slice(0, 8)} credits`,
    tokenMint,
    ownerWallet: signer.publicKey.toBase58(),
    feeSource: settings.feeSource ?? (isOwn ? "GANTRY" : "CLAIMABLE_POSITIONS"),
    thresholdSol: settings.feeThresholdSol,
    slippageBps: settings.swapSlippageBps,
    distributionMode: given.customList ? "CUSTOM_LIST" : settings.distributionMode,
    distributionTopN: settings.distributionTopN,
    minBalance: "0",
    excludedWallets: [],
    customList: [],
    keyLimitUsd: settings.defaultKeyLimitUsd,
    keyLimitReset: settings.keyLimitReset,
    cronExpression: settings.cronExpression,
    enabled: true,
    ...given,
  });
  return store.transaction().execute(async (trx) => {
    const values = { ...(columns as Required<Columns>), id: newId() };
    const strategy = await trx.insertInto("credit_strategies").values(values).returningAll().executeTakeFirstOrThrow();
    requireSound(strategy, isOwn);
    await audit(trx, "STRATEGY_CREATED", values);
    return strategy;
  });
}

export async function updateStrategy(credits: Credits, id: string, given: StrategyFields): Promise<Strategy> {
  const { store } = credits;
  const [before, columns] = [await getStrategy(store, id), columnsOf(credits, given)];
  const isOwn =
    given.tokenMint || given.feeSource ? await isGantryLaunch(credits, given.tokenMint ?? before.token_mint) : true;
  // Times that passed while it was disabled are not made up for.
  if (given.enabled && !before.enabled) columns.next_run_at ??= nextTime(before.cron, new Date());
  return store.transaction().execute(async (trx) => {
    const update = trx.updateTable("credit_strategies").set({ ...columns, updated_at: new Date() });
    const strategy = await update.where("id", "=", id).returningAll().executeTakeFirstOrThrow();
    if (strategy.token_mint !== before.token_mint) await requireNothingUnderWay(trx, id);
    requireSound(strategy, isOwn);
    await audit(trx, "STRATEGY_UPDATED", { id, ...columns });
    return strategy;
  });
}

/** Its records stay, and so does its holders' credit. */
export function deleteStrategy({ store }: Credits, id: string): Promise<void> {
  return store.transaction().execute(async (trx) => {
    await getStrategy(trx, id, { lock: true });
    await requireNothingUnderWay(trx, id);
    await trx
      .updateTable("credit_strategies")
      .set({ enabled: false, deleted_at: new Date() })
      .where("id", "=", id)
      .execute();
    await audit(trx, "STRATEGY_DELETED", { id });
  });
}

/** A failed run that has moved no money is no obstacle. */
async function requireNothingUnderWay(trx: Store, id: string): Promise<void> {
  const run = await trx
    .selectFrom("credit_runs as r")
    .select("id")
    .where((eb) => eb.and({ strategy_id: id, is_dry: false }))
    .where("status", "<>", "COMPLETE")
    .where(({ eb, exists, selectFrom }) =>
      eb("status", "=", "RUNNING").or(
        exists(
          selectFrom("credit_steps as s")
            .select("number")
            .whereRef("run_id", "=", "r.id")
            .where("s.status", "in", ["sent", "landed"]),
        ),
      ),
    )
    .executeTakeFirst();
  if (run)
    throw new ApiError(
      409,
      "RUN_UNFINISHED",
      `Run ${run.id} may hold this token's fees. Let it finish, or resume it, first.`,
    );
}

/** Throws unless it is a mint. */
async function isGantryLaunch({ outbox: { gantry } }: Credits, mint: string): Promise<boolean> {
  const keys = [new PublicKey(mint), saleAddresses(gantry.programId, mint).sale];
  const [info, sale] = await gantry.connection.getMultipleAccountsInfo(keys);
  if (decimalsOf(info) === undefined) throw unsound("tokenMint", "Is not a token's mint on this cluster");
  return Boolean(sale?.owner.equals(gantry.programId));
}

function requireSound({ mode: name, custom_list, fee_source, owner_wallet }: Strategy, isOwn: boolean): void {
  if (name === "CUSTOM_LIST" && custom_list.length === 0)
    throw unsound("customList", "Needs a wallet with a weight above zero");
  if (fee_source === "GANTRY" && !isOwn)
    throw unsound("feeSource", "The token was not launched by this Gantry program. Check GANTRY_PROGRAM");
  const unfit = "is a program's or a burn address, which cannot sign in";
  if (name === "OWNER_ONLY" && !isWallet(owner_wallet)) throw unsound("ownerWallet", `It ${unfit}`);
  const odd = custom_list.find(({ wallet }) => !isWallet(wallet));
  if (odd) throw unsound("customList", `${odd.wallet} ${unfit}`);
}

function unsound(field: string, message: string): ApiError {
  return refusal(422, "INVALID_STRATEGY", [{ field, message }]);
}

/** Those of the fields that are given. */
function columnsOf({ settings }: Credits, fields: StrategyFields): Columns {
  const { cronExpression: cron, customList, excludedWallets, keyLimitUsd } = fields;
  if (cron !== undefined) requireSchedule(cron, settings.minCronIntervalHours);
  return {
    name: fields.name,
    token_mint: fields.tokenMint,
    owner_wallet: fields.ownerWallet,
    fee_source: fields.feeSource,
    threshold: fields.thresholdSol?.toString(),
    slippage_bps: fields.slippageBps,
    mode: fields.distributionMode,
    top_n: fields.distributionTopN,
    min_balance: fields.minBalance,
    excluded: excludedWallets && JSON.stringify(excludedWallets),
    custom_list: customList === undefined ? undefined : JSON.stringify(readCustomList(customList)),
    key_limit: keyLimitUsd?.toString(),
    key_limit_reset: fields.keyLimitReset,
    cron,
    next_run_at: cron === undefined ? undefined : nextTime(cron, new Date()),
    enabled: fields.enabled,
  };
}
