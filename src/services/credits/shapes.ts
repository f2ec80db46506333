// What the API answers, for its OpenAPI document and for the dashboard's types. Money is in decimal strings.
import { z } from "zod";
import { FEE_SOURCES, MODES, PERIODS, PHASES } from "../store/creditTables.js";

const [text, amount, time] = [z.string(), z.string().regex(/^-?\d+(\.\d+)?$/), z.iso.datetime()];

export const strategyShape = z.object({
  id: text,
  name: text,
  tokenMint: text,
  ownerWallet: text,
  feeSource: z.enum(FEE_SOURCES),
  thresholdSol: amount,
  slippageBps: z.int(),
  distributionMode: z.enum(MODES),
  distributionTopN: z.int(),
  minBalance: amount,
  excludedWallets: z.array(text),
  /** Left out of lists. */
  customList: z.array(z.object({ wallet: text, weight: amount })).optional(),
  keyLimitUsd: amount,
  keyLimitReset: z.enum(PERIODS).nullable(),
  cronExpression: text,
  enabled: z.boolean(),
  nextRunAt: time.nullable(),
  lastRunId: text.nullable(),
  createdAt: time,
  updatedAt: time,
});

export const runShape = z.object({
  id: text,
  strategyId: text,
  strategyName: text,
  phase: z.enum(PHASES),
  status: z.enum(["RUNNING", "COMPLETE", "FAILED"]),
  dryRun: z.boolean(),
  scheduled: z.boolean(),
  claimedSol: amount,
  swappedUsdc: amount,
  allocatedUsd: amount,
  holders: z.int(),
  keysProvisioned: z.int(),
  keysUpdated: z.int(),
  claimTx: text.nullable(),
  swapTx: text.nullable(),
  note: text.nullable(),
  errorMessage: text.nullable(),
  startedAt: time,
  completedAt: time.nullable(),
});

export const eventShape = z.object({
  id: z.int(),
  runId: text.nullable(),
  phase: z.enum(PHASES).nullable(),
  action: text,
  details: z.record(text, z.unknown()),
  txSignature: text.nullable(),
  createdAt: time,
});

export const allocationShape = z.object({ wallet: text, weight: amount, allocatedUsd: amount });

export const keyShape = z.object({
  wallet: text,
  strategyId: text,
  strategyName: text,
  /** A key is `ready` until its holder collects it, and `waiting` while there is nothing to spend. */
  status: z.enum(["waiting", "ready", "active", "revoked"]),
  hash: text.nullable(),
  limitUsd: amount,
  remainingUsd: amount,
  carriedUsd: amount,
  totalAllocatedUsd: amount,
  totalUsedUsd: amount,
  createdAt: time.nullable(),
  lastSyncedAt: time.nullable(),
});

export const usageShape = z.object({
  totalUsd: amount,
  dailyUsd: amount,
  weeklyUsd: amount,
  monthlyUsd: amount,
  /** The last 30 UTC days. */
  days: z.array(z.object({ day: text, usd: amount })),
});

export const holderShape = z.object({
  wallet: text,
  keys: z.array(keyShape),
  ownAccount: z.object({ usageUsd: amount, lastSyncedAt: time.nullable() }).nullable(),
});

export const poolShape = z.object({
  balanceUsd: amount,
  reserveUsd: amount,
  promisedUsd: amount,
  availableUsd: amount,
  carriedUsd: amount,
  totalAllocatedUsd: amount,
  /** The mean of the last seven days, or of those since the first spending. */
  dailyUseUsd: amount,
  runwayDays: z.int().nullable(),
  checkedAt: time.nullable(),
});

export const poolPointShape = z.object({ at: time, boughtUsd: amount, balanceUsd: amount, promisedUsd: amount });

export const statsShape = z.object({
  strategies: z.int(),
  runs: z.int(),
  failedRuns: z.int(),
  holders: z.int(),
  activeKeys: z.int(),
  totalClaimedSol: amount,
  totalConvertedUsdc: amount,
  totalAllocatedUsd: amount,
  totalProvisionedUsd: amount,
  totalUsedUsd: amount,
  signer: text,
  paused: z.boolean(),
  dryRun: z.boolean(),
});

export type StrategyView = z.output<typeof strategyShape>;
export type RunView = z.output<typeof runShape>;
export type EventView = z.output<typeof eventShape>;
export type AllocationView = z.output<typeof allocationShape>;
export type KeyView = z.output<typeof keyShape>;
export type UsageView = z.output<typeof usageShape>;
export type HolderView = z.output<typeof holderShape>;
export type PoolView = z.output<typeof poolShape>;
export type PoolPoint = z.output<typeof poolPointShape>;
export type StatsView = z.output<typeof statsShape>;

export interface Page<Item> {
  items: Item[];
  total: number;
  nextOffset: number | null;
}
