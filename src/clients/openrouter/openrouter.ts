// OpenRouter's key management, through its own SDK, with dollars as integers of six decimals.
import { createHash } from "node:crypto";
import { GantryError } from "../../errors.js";
import { withBackoff } from "../backoff.js";

const TIMEOUT_MS = 15_000;
const MAX_KEYS = 1_000_000;

export interface RemoteKey {
  hash: string;
  name: string;
  disabled: boolean;
  /** Null if it has none, or one that resets. */
  limit: bigint | null;
  usage: bigint;
}

export interface OpenRouter {
  /** What the account has ever bought, and what is left of it. */
  credits(): Promise<{ bought: bigint; balance: bigint }>;
  /** Disabled ones too. */
  listKeys(): Promise<RemoteKey[]>;
  /** Undefined if there is no such key, as for `updateKey`. */
  getKey(hash: string): Promise<RemoteKey | undefined>;
  /** Its limit never resets. After an error it may exist all the same. */
  createKey(name: string, limit: bigint, expiresAt: Date | null): Promise<RemoteKey & { secret: string }>;
  updateKey(hash: string, change: { limit: bigint } | { disabled: true }): Promise<RemoteKey | undefined>;
  deleteKey(hash: string): Promise<void>;
  /** OAuth with PKCE: where to send the user, and then their code for a key of their own account. */
  authorizationUrl(callbackUrl: string, verifier: string): string;
  exchangeCode(code: string, verifier: string): Promise<string>;
  usageOf(secret: string): Promise<bigint>;
}

/** Its `code` is `OpenRouterFailed`. */
export class OpenRouterError extends GantryError {
  /** Undefined if there was no answer. */
  readonly status: number | undefined;

  constructor(message: string, status: number | undefined) {
    super("OpenRouterFailed", message);
    this.status = status;
  }
}

type Result<T> = { ok: true; value: T } | { ok: false; error: unknown };
type Failure = Error & { statusCode?: number; headers?: Headers };
type KeyData = Omit<RemoteKey, "limit" | "usage"> & { limit: number | null; limitReset: string | null; usage: number };

export async function openOpenRouter(managementKey: string, serverURL: string): Promise<OpenRouter> {
  // The whole SDK would take several times the memory.
  const [{ OpenRouterCore }, list, get, create, update, remove, current, credits, oauth] = await Promise.all([
    import("@openrouter/sdk/core.js"),
    import("@openrouter/sdk/funcs/apiKeysList.js"),
    import("@openrouter/sdk/funcs/apiKeysGet.js"),
    import("@openrouter/sdk/funcs/apiKeysCreate.js"),
    import("@openrouter/sdk/funcs/apiKeysUpdate.js"),
    import("@openrouter/sdk/funcs/apiKeysDelete.js"),
    import("@openrouter/sdk/funcs/apiKeysGetCurrentKeyMetadata.js"),
    import("@openrouter/sdk/funcs/creditsGetCredits.js"),
    import("@openrouter/sdk/funcs/oAuthExchangeAuthCodeForAPIKey.js"),
  ]);
  const silent = (): void => undefined;
  // By default it repeats a request after a 5xx, which can make a second key, and with OPENROUTER_DEBUG it prints keys.
  const clientOf = (apiKey: string): InstanceType<typeof OpenRouterCore> =>
    new OpenRouterCore({
      apiKey,
      serverURL,
      timeoutMs: TIMEOUT_MS,
      retryConfig: { strategy: "none" },
      debugLogger: { group: silent, groupEnd: silent, log: silent },
    });
  const client = clientOf(managementKey);
  const ask = <T>(call: () => PromiseLike<Result<T>>): Promise<T> =>
    withBackoff(
      async () => {
        const result = await call();
        if (result.ok) return result.value;
        throw result.error;
      },
      (error) =>
        (error as Failure).statusCode === 429 ? ((error as Failure).headers?.get("retry-after") ?? null) : undefined,
    ).catch((error: Failure) => Promise.reject(inWords(error, new URL(serverURL).host)));
  const orMissing = (error: OpenRouterError): undefined => {
    if (error.status !== 404) throw error;
  };

  return {
    async credits() {
      const { data } = await ask(() => credits.creditsGetCredits(client));
      const bought = microsOf(data.totalCredits, Math.floor);
      return { bought, balance: bought - microsOf(data.totalUsage, Math.ceil) };
    },
    async listKeys() {
      const keys = new Map<string, RemoteKey>();
      // The size of a page is not documented, so the end is the first that brings nothing new.
      for (let offset = 0; offset < MAX_KEYS;) {
        const [{ data }, known] = [
          await ask(() => list.apiKeysList(client, { offset, includeDisabled: true })),
          keys.size,
        ];
        for (const key of data) keys.set(key.hash, keyOf(key));
        if (keys.size === known) break;
        offset += data.length;
      }
      return [...keys.values()];
    },
    getKey: (hash) => ask(() => get.apiKeysGet(client, { hash })).then(({ data }) => keyOf(data), orMissing),
    async createKey(name, limit, expiresAt) {
      const requestBody = { name, limit: dollarsOf(limit), limitReset: null, includeByokInLimit: false, expiresAt };
      const { data, key } = await ask(() => create.apiKeysCreate(client, { requestBody }));
      return { ...keyOf(data), secret: key };
    },
    updateKey(hash, change) {
      const requestBody = "limit" in change ? { limit: dollarsOf(change.limit), limitReset: null } : change;
      return ask(() => update.apiKeysUpdate(client, { hash, requestBody })).then(({ data }) => keyOf(data), orMissing);
    },
    deleteKey: (hash) => ask(() => remove.apiKeysDelete(client, { hash })).then(silent, orMissing),
    authorizationUrl(callbackUrl, verifier) {
      const query = new URLSearchParams({
        callback_url: callbackUrl,
        code_challenge: createHash("sha256").update(verifier).digest("base64url"),
        code_challenge_method: "S256",
      });
      return String(new URL(`/auth?${query}`, serverURL));
    },
    async exchangeCode(code, codeVerifier) {
      const requestBody = { code, codeVerifier, codeChallengeMethod: "S256" } as const;
      return (await ask(() => oauth.oAuthExchangeAuthCodeForAPIKey(clientOf(""), { requestBody }))).key;
    },
    async usageOf(secret) {
      const { data } = await ask(() => current.apiKeysGetCurrentKeyMetadata(clientOf(secret)));
      return microsOf(data.usage, Math.ceil);
    },
  };
}

function keyOf({ hash, name, disabled, limit, limitReset, usage }: KeyData): RemoteKey {
  const fixed = limit === null || limitReset ? null : microsOf(limit, Math.round);
  return { hash, name, disabled, limit: fixed, usage: microsOf(usage, Math.ceil) };
}

/** `toFixed` drops the float's own error, which would otherwise round 0.07 up. */
function microsOf(dollars: number, round: (value: number) => number): bigint {
  return BigInt(round(Number((dollars * 1e6).toFixed(3))));
}

function dollarsOf(micros: bigint): number {
  return Number(micros) / 1e6;
}

/** Only a refusal's own words are repeated. The SDK's other messages can hold a whole answer, and so a key. */
function inWords({ name, message, statusCode }: Failure, host: string): OpenRouterError {
  const what = !statusCode
    ? name === "RequestTimeoutError"
      ? `did not answer within ${TIMEOUT_MS} ms.`
      : "cannot be reached. Check the network."
    : name.endsWith("ResponseError")
      ? `answered HTTP ${statusCode}: ${message.slice(0, 200)}`
      : `answered HTTP ${statusCode} with something that its API does not describe.`;
  return new OpenRouterError(`OpenRouter at ${host} ${what}`, statusCode);
}
