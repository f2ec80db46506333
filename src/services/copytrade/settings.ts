import { z } from "zod";
import { WAD } from "../../math/integers.js";
import * as is from "../settings.js";

const coins = is.decimal(18);
const multiplier = is.decimal(18, "a multiplier above zero, such as 0.1", (value) => value > 0n);

/** "0xABC" or "0xABC:0.5". */
const wallet = z
  .string()
  .transform((entry) => entry.split(/[:=]/))
  .pipe(
    z.tuple([is.evmAddress, multiplier.optional()], "addresses, each alone or as ADDRESS:MULTIPLIER") as never,
  ) as z.ZodType<[string, bigint?]>;

const shape = {
  bnbRpcUrl: is.url.optional(),
  port: is.whole(0, 65_535).default(3000),
  quicknodeSecurityToken: is.secret.optional(),
  targetWallets: is
    .list(wallet)
    .refine((list) => new Set(list.map(([address]) => address)).size === list.length, "a list with no wallet twice")
    .default([]),
  targetWallet: is.evmAddress.optional(),
  followLogs: is.flag.optional(),
  copyIndirect: is.flag.default(false),
  copyTradeMultiplier: multiplier.default(WAD / 100n),
  minCopyTradeAmount: coins.default(WAD / 100n),
  maxTradeAmount: coins.default(WAD / 2n),
  minBalance: coins.default(WAD / 10_000n),
  maxTotalExposure: coins.default(5n * WAD),
  slippageTolerance: is.percent(0, 9900).default(500),
  maxTradeAgeSeconds: is.whole(1, 3600).default(60),
  webhookWindowSeconds: is.whole(1, 3600).default(300),
  followSells: is.flag.default(true),
  stopLoss: is.percent(1, 9999).optional(),
  takeProfit: is.percent(1, 10_000_000).optional(),
  tokenAllowList: is.list(is.evmAddress).default([]),
  tokenDenyList: is.list(is.evmAddress).default([]),
  maxFeeGwei: is.gwei.default(20n * 10n ** 9n),
  privateRelayUrl: is.url.optional(),
  gmgnScreen: is.flag.default(false),
  dryRun: is.flag.default(false),
  killSwitch: is.flag.default(false),
  confirmations: is.whole(0, 100).optional(),
  databaseUrl: z.string().optional(),
  logLevel: is.logLevel,
};

export interface Settings extends Omit<z.output<z.ZodObject<typeof shape>>, "targetWallets" | "targetWallet"> {
  /** Each one's multiplier, with 18 decimals. If it is empty, a signed delivery names the leader. */
  leaders: Map<string, bigint>;
}

export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const { targetWallets, targetWallet, ...settings } = is.readSettings(shape, env);
  const listed: [string, bigint?][] = [...(targetWallet ? [[targetWallet] as [string]] : []), ...targetWallets];
  return {
    ...settings,
    leaders: new Map(listed.map(([address, own]) => [address, own ?? settings.copyTradeMultiplier])),
  };
}
