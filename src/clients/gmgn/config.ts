import { type KeyObject, createPrivateKey } from "node:crypto";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { parse } from "dotenv";
import { decodeText } from "../../launch/decode.js";
import { LaunchFileError } from "../../launch/problems.js";
import { GMGNConfigurationError } from "./errors.js";

export interface GMGNConfig {
  apiKey: string;
  /** Ed25519 or RSA, in PEM. Only signed routes need it. */
  privateKey?: string;
  /** The default is https://openapi.gmgn.ai. */
  host?: string;
  /** Gets each request and answer, without the API key and the signature. True writes them to stderr. */
  debug?: boolean | ((line: string) => void);
  /** The longest wait for a rate limit to end. The default is 5,000. */
  maxRetryWaitMs?: number;
  /** For each request. The default is 15,000. */
  timeoutMs?: number;
}

export interface ConfigSources {
  home?: string;
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** From `~/.config/gmgn/.env`, then `./.env`, then the environment. A later source overrides an earlier one. */
export function loadConfig({
  home = homedir(),
  cwd = process.cwd(),
  env = process.env,
}: ConfigSources = {}): GMGNConfig {
  const sources = [env, readEnvFile(join(cwd, ".env")), readEnvFile(join(home, ".config", "gmgn", ".env"))];
  const read = (name: string): string | undefined =>
    sources.map((source) => source[`GMGN_${name}`]?.trim()).find(Boolean);
  const [apiKey, wait] = [read("API_KEY"), read("RATE_LIMIT_AUTO_RETRY_MAX_WAIT_MS")];
  if (!apiKey)
    throw new GMGNConfigurationError("There is no GMGN_API_KEY in the environment, in .env or in ~/.config/gmgn/.env.");
  if (wait && !/^\d{1,9}$/.test(wait))
    throw new GMGNConfigurationError("GMGN_RATE_LIMIT_AUTO_RETRY_MAX_WAIT_MS has to be a whole number.");
  return {
    apiKey,
    privateKey: read("PRIVATE_KEY"),
    host: read("HOST"),
    debug: /^(1|true|yes|on)$/i.test(read("DEBUG") ?? ""),
    maxRetryWaitMs: wait ? Number(wait) : undefined,
  };
}

/** PEM with real line ends, with `\n` written out, or on one line. */
export function readPrivateKey(text: string | undefined): KeyObject {
  if (!text) throw new GMGNConfigurationError("This route is signed. Set GMGN_PRIVATE_KEY.");
  const [, label, body = ""] = /-----BEGIN ([A-Z ]+)-----([^-]*)-----END/.exec(text.replace(/\\+[rn]/g, "\n")) ?? [];
  let key: KeyObject;
  try {
    key = createPrivateKey(
      `-----BEGIN ${label}-----\n${body.replace(/\s/g, "").replace(/.{1,64}/g, "$&\n")}-----END ${label}-----\n`,
    );
  } catch {
    const cure = "In a .env file, put a key of several lines in double quotes.";
    throw new GMGNConfigurationError(`GMGN_PRIVATE_KEY is not a whole, unencrypted private key in PEM. ${cure}`);
  }
  if (key.asymmetricKeyType === "ed25519" || key.asymmetricKeyType === "rsa") return key;
  throw new GMGNConfigurationError(`GMGN_PRIVATE_KEY has to be an Ed25519 or RSA key, not ${key.asymmetricKeyType}.`);
}

function readEnvFile(path: string): Record<string, string> {
  try {
    return Object.fromEntries(
      Object.entries(parse(decodeText(readFileSync(path)))).map(([name, value]) => [name.toUpperCase(), value]),
    );
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // Python's virtual environments are often a folder of that name.
    if (code === "ENOENT" || code === "ENOTDIR" || code === "EISDIR") return {};
    throw new GMGNConfigurationError(
      `${path} cannot be read. ${error instanceof LaunchFileError ? error.problems[0]?.message : `(${code})`}`,
    );
  }
}
