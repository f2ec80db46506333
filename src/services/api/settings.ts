import { z } from "zod";
import { COINGECKO_URL } from "../../clients/coingecko/price.js";
import { GantryError } from "../../errors.js";
import { decodeText } from "../../launch/decode.js";
import { parseJson } from "../../launch/json.js";
import { LaunchFileError, type Problem } from "../../launch/problems.js";
import * as is from "../settings.js";

const DAY_MS = 86_400_000;

const chain = z.strictObject(
  {
    rpcUrl: is.url,
    portal: is.evmAddress.optional(),
    confirmations: is.whole(0, 100).optional(),
    protocolOwner: is.evmAddress.optional(),
    defaultNumeraireAddress: is.evmAddress.optional(),
    priceCoingeckoAssetId: z.string("text").optional(),
  },
  "an object with an rpcUrl",
);

const inFile = {
  ...chain.partial().shape,
  chains: z.array(chain, "a list").default([]),
  defaultChainId: is.whole(1, Number.MAX_SAFE_INTEGER).optional(),
  port: is.whole(0, 65_535).default(3000),
  logLevel: is.logLevel,
  corsOrigins: is.list(z.string("an origin")).default([]),
  trustedProxies: is.whole(0, 10).default(0),
  rateLimitMax: is.whole(1, 1_000_000_000).optional(),
  rateLimitWindowMs: is.whole(100, DAY_MS).default(60_000),
  readyRpcTimeoutMs: is.whole(10, 60_000).default(2000),
  idempotencyRequireKey: is.flag.default(false),
  idempotencyTtlMs: is.whole(1000, 365 * DAY_MS).default(DAY_MS),
  maxFeeGwei: is.gwei.optional(),
  maxFirstBuy: is.decimal(9).optional(),
  priceEnabled: is.flag.optional(),
  priceBaseUrl: is.url.default(COINGECKO_URL),
  priceTimeoutMs: is.whole(10, 60_000).default(3000),
  priceCacheTtlMs: is.whole(0, 3_600_000).default(15_000),
  solanaRpcUrl: is.url.optional(),
  gantryProgram: is.solanaKey.optional(),
  jitoUrl: is.url.optional(),
  jitoTipLamports: is.whole(1000, 5_000_000).default(10_000),
  ipfsGateways: is.list(is.url).default(["https://ipfs.io"]),
  arweaveGateways: is.list(is.url).default(["https://arweave.net"]),
  metadataTimeoutMs: is.whole(10, 20_000).default(5000),
  agentDailyCapSol: is.decimal(9).default(10n ** 9n),
  dammPoolAddress: is.solanaKey.optional(),
  managerWallet: is.solanaKey.optional(),
};

const secrets = {
  apiKey: is.secret.optional(),
  apiKeys: is.list(is.secret).default([]),
  jwtSecret: is.secret.min(32, "at least 32 characters long").optional(),
  databaseUrl: z.string().optional(),
  priceApiKey: is.secret.optional(),
  ipfsApiUrl: is.url.optional(),
  lpOwnerPrivateKey: z.string().optional(),
};

export type ChainSettings = z.output<typeof chain>;
export type Settings = z.output<z.ZodObject<typeof inFile & typeof secrets>>;

/** Secrets come from the environment alone. */
export function readSettings(env: NodeJS.ProcessEnv, file?: Uint8Array): Settings {
  return { ...is.readSettings(inFile, env, file && fieldsOf(file)), ...is.readSettings(secrets, env) };
}

export function settingsJsonSchema(): object {
  const schema = z.strictObject({ $schema: z.string().optional(), ...inFile });
  // Amounts are read into bigints, whose defaults JSON cannot hold.
  const shown = z.strictObject({ ...schema.shape, agentDailyCapSol: is.decimal(9).optional() });
  return { title: "Settings of gantry serve", ...z.toJSONSchema(shown, { io: "input" }) };
}

function fieldsOf(file: Uint8Array): Record<string, unknown> {
  const problems: Problem[] = [];
  try {
    const text = decodeText(file);
    const value = text.trim() === "" ? {} : parseJson(text, problems);
    if (typeof value !== "object" || value === null || Array.isArray(value))
      problems.push({ field: "", message: "It has to be an object." });
    if (problems.length === 0)
      return Object.fromEntries(Object.entries(value as object).filter(([key]) => key.toLowerCase() !== "$schema"));
  } catch (error) {
    if (!(error instanceof LaunchFileError)) throw error;
    problems.push(...error.problems);
  }
  const faults = problems.map(({ field, message }) => (field ? `${field}: ${message}` : message));
  throw new GantryError("InvalidSetting", `The settings file cannot be read. ${faults.join(" ")}`);
}
