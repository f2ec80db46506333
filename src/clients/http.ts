// What all clients of outside services share: a time-out, a size limit, and errors that name the host and never the URL.
import { GantryError } from "../errors.js";

export interface Exchange extends Omit<RequestInit, "signal"> {
  /** Starts each message, such as "four.meme". */
  service: string;
  /** For the whole answer. The default is 15 seconds. */
  timeoutMs?: number;
  /** The default is 8 MiB. */
  maxBytes?: number;
}

export interface Answer {
  /** The service and its host, for a message. */
  from: string;
  status: number;
  headers: Headers;
  text: string;
}

/** Throws `Timeout`, `Unreachable` or `ResponseTooLarge`. It follows no redirect, which could take a key to another host. */
export async function exchange(url: string | URL, options: Exchange): Promise<Answer> {
  const { service, timeoutMs = 15_000, maxBytes = 8 * 2 ** 20, ...init } = options;
  const [from, signal] = [`${service} at ${new URL(url).host}`, AbortSignal.timeout(timeoutMs)];
  try {
    const response = await fetch(url, { ...init, signal, redirect: "manual" });
    const decoder = new TextDecoder();
    let [text, size] = ["", 0];
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > maxBytes) throw new GantryError("ResponseTooLarge", `${from} sent more than ${maxBytes} bytes.`);
      text += decoder.decode(chunk, { stream: true });
    }
    return { from, status: response.status, headers: response.headers, text: text + decoder.decode() };
  } catch (error) {
    if (error instanceof GantryError) throw error;
    if (signal.aborted) throw new GantryError("Timeout", `${from} did not answer within ${timeoutMs} ms.`);
    const { code } = ((error as Error).cause ?? {}) as { code?: string };
    throw new GantryError("Unreachable", `${from} cannot be reached${code ? ` (${code})` : ""}. Check the network.`);
  }
}

/** Throws `EmptyResponse`, `HtmlResponse` or `InvalidResponse`. */
export function jsonOf({ from, status, text }: Answer): unknown {
  const answered = `${from} answered HTTP ${status} with`;
  if (text.trim() === "") throw new GantryError("EmptyResponse", `${answered} an empty body.`);
  try {
    return JSON.parse(text);
  } catch {
    if (!/^\s*</.test(text)) throw new GantryError("InvalidResponse", `${answered} something that is not JSON.`);
    const cure = "It may be down, or a firewall may be in the way.";
    throw new GantryError("HtmlResponse", `${answered} an HTML page in place of JSON. ${cure}`);
  }
}

export function changedEnvelope({ from, status }: Answer, expected: string): GantryError {
  return new GantryError(
    "InvalidResponse",
    `${from} answered HTTP ${status} without ${expected}. Its API may have changed.`,
  );
}

/** One JSON-RPC call. The service's own error becomes `Refused`. */
export async function callRpc(
  url: string,
  service: string,
  method: string,
  params: unknown,
  limits: Pick<Exchange, "timeoutMs" | "maxBytes"> = {},
): Promise<unknown> {
  const answer = await exchange(url, {
    ...limits,
    service,
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ jsonrpc: "2.0", id: 1, method, params }),
  });
  const { result, error } = (jsonOf(answer) ?? {}) as { result?: unknown; error?: { message?: string } };
  if (error) throw new GantryError("Refused", `${answer.from} refused ${method}: ${error.message ?? answer.status}`);
  if (result === undefined) throw changedEnvelope(answer, "a result");
  return result;
}
