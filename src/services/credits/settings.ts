import { isIP } from "node:net";
import { z } from "zod";
import { BAGS_URL } from "../../clients/bags/bags.js";
import { OPENROUTER_URL } from "../../clients/openai/model.js";
import {
  decimal,
  flag,
  list,
  logLevel,
  oneOf,
  percent,
  readSettings as read,
  secret,
  solanaKey,
  url,
  whole,
} from "../settings.js";
import { FEE_SOURCES, MODES, PERIODS } from "../store/creditTables.js";

export const sol = decimal(
  9,
  "an amount of SOL above 0 and up to a million",
  (value) => value > 0n && value <= 10n ** 15n,
);
export const dollars = decimal(
  6,
  "a number of dollars above 0 and up to a million",
  (value) => value > 0n && value <= 10n ** 12n,
);
export const slippage = whole(1, 1000);
export const topN = whole(1, 1_000_000);
export const feeSource = oneOf(...FEE_SOURCES);
/** The last is TOP_N_HOLDERS, for a hundred unless a number is given. */
export const mode = oneOf(...MODES, "TOP_100_HOLDERS").transform((name) =>
  name === "TOP_100_HOLDERS" ? "TOP_N_HOLDERS" : name,
);
export const period = oneOf(...PERIODS, "none", "null").transform((name) =>
  name === "none" || name === "null" ? null : name,
);

const network = z.string().refine((text) => {
  const [address = "", bits = "0", ...rest] = text.split("/");
  return (
    isIP(address) > 0 && rest.length === 0 && /^\d+$/.test(bits) && Number(bits) <= (isIP(address) === 4 ? 32 : 128)
  );
}, "IP addresses, or ranges such as 10.0.0.0/8");

const shape = {
  apiAuthToken: secret.optional(),
  apiIpAllowlist: list(network).default([]),
  port: whole(0, 65_535).optional(),
  publicUrl: url.optional(),
  trustedProxies: whole(0, 10).default(0),
  rateLimitMax: whole(1, 1e9).default(600),
  databaseUrl: z.string().optional(),
  logLevel,

  solanaNetwork: oneOf("mainnet-beta", "devnet").default("mainnet-beta"),
  solanaRpcUrl: url.optional(),
  gantryProgram: solanaKey.optional(),
  heliusApiKey: secret.optional(),
  heliusRpcUrl: url.optional(),
  signerPrivateKey: z.string().optional(),
  bagsApiKey: secret.optional(),
  bagsApiUrl: url.default(BAGS_URL),
  bagsAgentJwt: secret.optional(),
  bagsAgentWalletAddress: solanaKey.optional(),
  openrouterManagementKey: secret.optional(),
  openrouterBaseUrl: url.default(OPENROUTER_URL),

  // What a new strategy has, unless it says otherwise.
  distributionTokenMint: solanaKey.optional(),
  feeSource: feeSource.optional(),
  feeThresholdSol: sol.default(5n * 10n ** 9n),
  swapSlippageBps: slippage.default(50),
  distributionMode: mode.default("TOP_N_HOLDERS"),
  distributionTopN: topN.default(100),
  defaultKeyLimitUsd: dollars.default(10n ** 7n),
  keyLimitReset: period.default("monthly"),
  cronExpression: z
    .string()
    .transform((text) => text.replace(/^(["'])(.*)\1$/, "$2"))
    .default("0 */6 * * *"),

  minCronIntervalHours: whole(0, 8760).default(1),
  dryRun: flag.default(false),
  executionKillSwitch: flag.default(false),
  maxDailyRuns: whole(1, 100_000).default(4),
  maxClaimableSolPerRun: sol.default(100n * 10n ** 9n),
  minSolPriceUsd: dollars.default(10n ** 7n),
  creditPoolReservePct: percent(0, 10_000).default(1000),
  maxKeyLimitUsd: dollars.default(500n * 10n ** 6n),
  keyExpiryDays: whole(0, 36_500).default(365),
  keyRotationDays: whole(0, 36_500).default(90),
  usagePollIntervalMin: whole(1, 1440).default(15),
};

export type Settings = z.output<z.ZodObject<typeof shape>>;

export function readSettings(env: NodeJS.ProcessEnv): Settings {
  return read(shape, env);
}

export function secretsIn(settings: Settings): (string | undefined)[] {
  const { apiAuthToken, heliusApiKey, signerPrivateKey, bagsApiKey, bagsAgentJwt, openrouterManagementKey } = settings;
  const urls = [settings.databaseUrl, settings.solanaRpcUrl, settings.heliusRpcUrl];
  return [apiAuthToken, heliusApiKey, signerPrivateKey, bagsApiKey, bagsAgentJwt, openrouterManagementKey, ...urls];
}
