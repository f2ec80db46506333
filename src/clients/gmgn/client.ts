import { type KeyObject, constants, randomUUID, sign } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { GantryError } from "../../errors.js";
import { fieldName } from "../../launch/problems.js";
import { isSolanaAddress } from "../../launch/solana/address.js";
import { printable } from "../../launch/text.js";
import { type Answer, changedEnvelope, exchange, jsonOf } from "../http.js";
import { type GMGNConfig, loadConfig, readPrivateKey } from "./config.js";
import { GMGNAPIError, GMGNConfigurationError, GMGNTransportError, GMGNValidationError } from "./errors.js";
import { ADDRESS_FIELD } from "./params.js";
import { ROUTES, type Route } from "./routes.js";

const RATE_LIMITS = ["RATE_LIMIT_EXCEEDED", "RATE_LIMIT_BANNED"];
/** After a limit's end, for a clock that runs ahead. */
const RETRY_MARGIN_MS = 1000;

/** Each gives the answer's `data`, as GMGN sends it. */
export type GMGNClient = {
  [Name in keyof typeof ROUTES]: (typeof ROUTES)[Name] extends Route<infer Args>
    ? (...args: Args) => Promise<unknown>
    : never;
};

export interface ClientOptions extends GMGNConfig {
  /** In milliseconds. GMGN refuses a request that is 5 seconds off its own clock. */
  now?(): number;
  /** A new UUID for each request. */
  newId?(): string;
}

/** With no options it uses `loadConfig()`. */
export function createGMGNClient(options: ClientOptions = loadConfig()): GMGNClient {
  const {
    apiKey,
    host = "https://openapi.gmgn.ai",
    timeoutMs,
    maxRetryWaitMs = 5000,
    now = Date.now,
    newId = randomUUID,
  } = options;
  if (!/^[\x21-\x7E]+$/.test(apiKey ?? ""))
    throw new GMGNConfigurationError("The API key is missing, or has a space in it.");
  if (!URL.canParse(host) || !/^https:\/\/|^http:\/\/(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(\/|$)/.test(host))
    throw new GMGNConfigurationError("GMGN_HOST has to start with https://, unless it is this machine.");
  const redacted = (line: string): string =>
    printable(line.replaceAll(apiKey, "***").replace(/("custom_rpc":")[^"]*/g, "$1***"));
  const write =
    options.debug === true ? (line: string): unknown => process.stderr.write(`${line}\n`) : options.debug || undefined;
  let key: KeyObject | undefined;

  const send = async ({ method, path, signed }: Route, own: object, body: string): Promise<unknown> => {
    const timestamp = Math.floor(now() / 1000);
    const query = Object.entries({ ...own, timestamp, client_id: newId() }).flatMap(([name, value]) =>
      [value ?? []].flat().map((item): [string, string] => [name, String(item)]),
    );
    const headers: Record<string, string> = {
      "X-APIKEY": apiKey,
      "Content-Type": "application/json",
      "User-Agent": "gantry-launchpad",
    };
    if (signed)
      headers["X-Signature"] = signatureOf(
        `${path}:${sorted(query)}:${body}:${timestamp}`,
        (key ??= readPrivateKey(options.privateKey)),
      );
    const url = `${host.replace(/\/+$/, "")}${path}?${new URLSearchParams(query)}`;
    write?.(redacted(`> ${method} ${url} X-APIKEY: ***${signed ? " X-Signature: ***" : ""} ${body}`));
    try {
      const answer = await exchange(url, { service: "GMGN", timeoutMs, method, headers, body: body || undefined });
      write?.(redacted(`< ${answer.status} ${answer.text.slice(0, 4000)}`));
      return dataOf(answer, { method, path }, redacted);
    } catch (error) {
      if (error instanceof GMGNAPIError || !(error instanceof GantryError)) throw error;
      const doubt = signed && method === "POST" ? " It may have taken effect: look before you repeat it." : "";
      throw new GMGNTransportError(error.code, `${error.message}${doubt}`);
    }
  };

  const call = async (name: string, route: Route, args: unknown[]): Promise<unknown> => {
    const fields = fieldsOf(name, route, args);
    const { query, body } =
      route.layout?.(fields) ?? (route.method === "GET" ? { query: fields } : { query: {}, body: fields });
    const attempt = (): Promise<unknown> => send(route, query, body ? JSON.stringify(body) : "");
    return attempt().catch(async (error: unknown) => {
      const isLimited = error instanceof GMGNAPIError && RATE_LIMITS.includes(error.apiError ?? "");
      if (!isLimited || !error.resetAtUnix || (route.signed && route.method === "POST")) throw error;
      const waitMs = Math.max(0, error.resetAtUnix * 1000 - now()) + RETRY_MARGIN_MS;
      if (waitMs > maxRetryWaitMs) throw error;
      await setTimeout(waitMs);
      return attempt();
    });
  };
  const methods = Object.entries(ROUTES).map(([name, route]) => [
    name,
    (...args: unknown[]) => call(name, route, args),
  ]);
  return Object.fromEntries(methods);
}

/** Checks the arguments, and keeps them as they were given: the order of fields is part of what is signed. */
function fieldsOf(method: string, { names, args: schema }: Route, args: unknown[]): Record<string, unknown> {
  const [issue] = schema.safeParse(args).error?.issues ?? [];
  if (issue) {
    const [place, ...inside] = issue.path;
    throw new GMGNValidationError(
      `${method}: ${fieldName([names[Number(place)] ?? "arguments", ...inside])}: ${issue.message}.`,
    );
  }
  const fields: Record<string, unknown> = Object.assign(
    {},
    ...args.map((value, i) =>
      names[i] === "extra" || names[i] === "params" ? value : { [names[i] as string]: value },
    ),
  );
  const isAddress =
    fields.chain === "sol"
      ? isSolanaAddress
      : (text: string): boolean => fields.chain === "ton" || /^0x[0-9a-fA-F]{40}$/.test(text);
  for (const [name, value] of Object.entries(fields)) {
    if (!ADDRESS_FIELD.test(name) || [value ?? []].flat().every((item) => isAddress(String(item)))) continue;
    throw new GMGNValidationError(`${method}: ${name}: Is not an address on ${fields.chain}.`);
  }
  return fields;
}

/** By name, and the values of one name among themselves. */
function sorted(query: [string, string][]): string {
  const order = (a: string, b: string): number => Number(a > b) - Number(a < b);
  return query
    .toSorted((a, b) => order(a[0], b[0]) || order(a[1], b[1]))
    .map((pair) => pair.map((part) => encodeURIComponent(Buffer.from(part).toString())).join("="))
    .join("&");
}

function signatureOf(message: string, key: KeyObject): string {
  const bytes = Buffer.from(message);
  const signature =
    key.asymmetricKeyType === "rsa"
      ? sign("sha256", bytes, { key, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 })
      : sign(null, bytes, key);
  return signature.toString("base64");
}

function dataOf(answer: Answer, call: Pick<Route, "method" | "path">, redacted: (text: string) => string): unknown {
  const envelope = Object(jsonOf(answer));
  const { code, error, message } = envelope;
  if (typeof code !== "number" && typeof code !== "string") throw changedEnvelope(answer, "a code");
  if (code === 0) {
    if ("data" in envelope) return envelope.data;
    throw changedEnvelope(answer, "data");
  }
  const [apiError, apiMessage] = [error, message].map((words) =>
    typeof words === "string" ? redacted(words.slice(0, 500)) : undefined,
  );
  const reset = answer.headers.get("x-ratelimit-reset")?.trim() ?? "";
  const resetAtUnix = /^[1-9]\d{0,11}$/.test(reset) ? Number(reset) : undefined;
  throw new GMGNAPIError({ ...call, status: answer.status, apiCode: code, apiError, apiMessage, resetAtUnix });
}
