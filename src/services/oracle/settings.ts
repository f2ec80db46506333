import { z } from "zod";
import { OPENROUTER_URL } from "../../clients/openai/model.js";
import { flag, gwei, logLevel, readSettings as read, secret, url, whole } from "../settings.js";

const shape = {
  DATABASE_URL: z.string().optional(),
  ORACLE_BASE_URL: url.optional(),
  ORACLE_API_KEY: secret.optional(),
  ORACLE_MODELS: z
    .string()
    .regex(
      /^[^\s=,]+\s*=\s*[^\s=,]+(\s*,\s*[^\s=,]+\s*=\s*[^\s=,]+)*$/,
      'pairs such as "deepseek/deepseek-r1=r1,*=other"',
    )
    .transform((list): Record<string, string> =>
      Object.fromEntries(
        list
          .replace(/\s/g, "")
          .split(",")
          .map((pair) => pair.split("=")),
      ),
    )
    .optional(),
  ORACLE_TIMEOUT: whole(1, 1800).default(120),
  ORACLE_CONFIRMATIONS: whole(0, 100).optional(),
  ORACLE_POLL_MS: whole(10, 60_000).optional(),
  ORACLE_GMGN: flag.default(false),
  IPFS_API_URL: url.optional(),
  MAX_FEE_GWEI: gwei.optional(),
  LOG_LEVEL: logLevel,
};

export type Settings = z.output<z.ZodObject<typeof shape>> & { ORACLE_BASE_URL: string };

/** The worker's variables. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  // OpenRouter's key is sent only to where OpenRouter is said to be.
  const openRouter = env.ORACLE_BASE_URL?.trim()
    ? {}
    : {
        ORACLE_BASE_URL: env.OPENROUTER_BASE_URL,
        ORACLE_API_KEY: env.ORACLE_API_KEY?.trim() || env.OPENROUTER_API_KEY,
      };
  const settings = read(shape, { ...env, ...openRouter });
  return { ...settings, ORACLE_BASE_URL: settings.ORACLE_BASE_URL?.replace(/\/+$/, "") ?? OPENROUTER_URL };
}
