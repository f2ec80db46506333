import { exchange, jsonOf } from "../../clients/http.js";
import { GantryError } from "../../errors.js";
import { loadEnvFile } from "../envFile.js";
import type { OutputOptions } from "../output.js";

export const CREDITS_PORT = 3001;

export interface RemoteFlags extends OutputOptions {
  url?: string;
  env?: string;
  [option: string]: unknown;
}

/** One call to the running service. */
export async function call<T>(flags: RemoteFlags, method: string, path: string, body?: object): Promise<T> {
  await loadEnvFile(flags.env);
  const url = flags.url ?? (process.env.CREDITS_URL?.trim() || `http://127.0.0.1:${CREDITS_PORT}`);
  const token = process.env.API_AUTH_TOKEN?.trim();
  if (!token) throw new GantryError("NoApiKey", "Set API_AUTH_TOKEN to the service's.");
  if (!/^https?:\/\//.test(url) || !URL.canParse(url))
    throw new GantryError("Usage", "--url has to start with http:// or https://.");
  const answer = await exchange(`${url.replace(/\/+$/, "")}/api/${path}`, {
    service: "The credits service",
    method,
    headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
    body: body && JSON.stringify(body),
  }).catch((error: GantryError) => {
    if (error.code !== "Unreachable") throw error;
    throw new GantryError(
      error.code,
      `Nothing answers at ${new URL(url).host}. Run "gantry credits serve", or pass --url.`,
    );
  });
  const value = jsonOf(answer) as { error?: { code?: string; message?: string } } | null;
  if (answer.status < 300) return value as T;
  const { code = "RequestFailed", message = `${answer.from} answered HTTP ${answer.status}.` } = value?.error ?? {};
  throw new GantryError(code, answer.status === 401 ? "The service has another API_AUTH_TOKEN." : message);
}
