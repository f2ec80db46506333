// Settings, from the environment and from a file. A field `rateLimitMax` is the variable `RATE_LIMIT_MAX`.
import { getAddress, isAddress } from "ethers";
import { z } from "zod";
import { GantryError } from "../errors.js";
import { fieldName } from "../launch/problems.js";
import { isSolanaAddress } from "../launch/solana/address.js";
import { parseAmount } from "../math/decimal.js";

// Each message ends the sentence "It has to be …", and none repeats a value, which may be a secret.

function read<T>(what: string, input: z.ZodType, parse: (text: string) => T | undefined): z.ZodType<T> {
  const written = z.union([input, z.string(what)], what);
  return written.transform((value, context) => {
    let result: T | undefined;
    try {
      result = parse(String(value).trim());
    } catch {
      // Reported below.
    }
    if (result === undefined) context.addIssue(what);
    return result as T;
  });
}

export function whole(least: number, most: number): z.ZodType<number> {
  return read(`a whole number from ${least} to ${most}`, z.int(), (text) =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined,
  );
}

/** As an integer of `decimals` places. */
export function decimal(
  decimals: number,
  what = "an amount such as 0.25",
  accepts: (value: bigint) => boolean = () => true,
): z.ZodType<bigint> {
  return read(`${what}, with at most ${decimals} decimals`, z.number(), (text) => {
    const value = parseAmount(text, decimals);
    return accepts(value) ? value : undefined;
  });
}

/** "5" or "5%", in basis points. */
export function percent(leastBps: number, mostBps: number): z.ZodType<number> {
  return read(`a percentage from ${leastBps / 100} to ${mostBps / 100}`, z.number(), (text) => {
    const bps = Number(parseAmount(text.replace(/%$/, ""), 2));
    return bps >= leastBps && bps <= mostBps ? bps : undefined;
  });
}

export function oneOf<const T extends string>(...options: T[]): z.ZodType<T> {
  return read(`one of ${options.join(", ")}`, z.enum(options), (text) =>
    options.find((option) => option.toLowerCase() === text.toLowerCase()),
  );
}

/** In a variable, separated by commas, spaces or lines. */
export function list<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  const split = (value: unknown): unknown =>
    typeof value === "string" ? value.split(/[\s,]+/).filter(Boolean) : value;
  return z.preprocess(split, z.array(item, "a list"));
}

export const flag = read("true or false", z.boolean(), (text) =>
  /^(true|1|yes|on)$/i.test(text) ? true : /^(false|0|no|off)$/i.test(text) ? false : undefined,
);
export const url = z.url({ protocol: /^https?$/, error: "a URL that starts with http:// or https://" });
export const secret = z.string().regex(/^[\x21-\x7E]+$/, "a key, with no spaces");
export const gwei = decimal(9, "a number of gwei above zero, such as 0.5", (wei) => wei > 0n && wei < 10n ** 15n);
export const logLevel = oneOf("debug", "info", "warn", "error", "silent").default("info");
export const evmAddress = read(
  "an address: 0x and 40 hex digits, whose capitals match its checksum",
  z.string(),
  (text) => (text.startsWith("0x") && isAddress(text) ? getAddress(text) : undefined),
);
export const solanaKey = read("a Solana address", z.string(), (text) => (isSolanaAddress(text) ? text : undefined));

export function variableOf(field: string): string {
  return field.replace(/(?<=[a-z])[A-Z]/g, "_$&").toUpperCase();
}

/** A variable overrides the file, whose fields may be in any letter case. An empty one counts as unset. */
export function readSettings<Shape extends z.ZodRawShape>(
  shape: Shape,
  env: NodeJS.ProcessEnv,
  file: Record<string, unknown> = {},
): z.output<z.ZodObject<Shape>> {
  const fields = Object.keys(shape);
  const written = new Map<string, unknown>();
  for (const [key, value] of Object.entries(file)) {
    const field = fields.find((known) => known.toLowerCase() === key.trim().toLowerCase());
    written.set(field && !written.has(field) ? field : key, value);
  }
  const set = new Map(
    fields.map((field) => [field, env[variableOf(field)]?.trim()] as const).filter(([, value]) => value),
  );
  const { success, data, error } = z.strictObject(shape).safeParse(Object.fromEntries([...written, ...set]));
  if (success) return data;
  const faults = error.issues.flatMap((issue) => {
    if (issue.code === "unrecognized_keys")
      return issue.keys.map((key) => `${fieldName([...issue.path, key])} is not a setting of the file.`);
    const field = String(issue.path[0]);
    return `${written.has(field) && !set.has(field) ? fieldName(issue.path) : variableOf(field)} has to be ${issue.message}.`;
  });
  throw new GantryError("InvalidSetting", [...new Set(faults)].join(" "));
}
