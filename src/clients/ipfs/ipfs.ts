import { encodeBase64, toUtf8Bytes } from "ethers";
import { GantryError } from "../../errors.js";
import { exchange } from "../http.js";

/** The largest block that IPFS nodes exchange. */
export const MAX_BLOCK_BYTES = 1024 * 1024;
const TIMEOUT_MS = 30_000;

/** The CID of a file that is one block: version 1, raw, SHA-256. Up to 256 KiB it is what `ipfs add --cid-version=1` gives. */
export async function cidOf(bytes: Uint8Array): Promise<string> {
  const [{ CID }, raw, { sha256 }] = await Promise.all([
    import("multiformats/cid"),
    import("multiformats/codecs/raw"),
    import("multiformats/hashes/sha2"),
  ]);
  return CID.createV1(raw.code, await sha256.digest(bytes)).toString();
}

/** Adds and pins a file through Kubo's RPC API. Returns the CID that the node gives it. */
export async function addFile(apiUrl: string, bytes: Uint8Array): Promise<string> {
  const url = new URL(apiUrl);
  const headers: Record<string, string> = {};
  if (url.username) {
    const credentials = `${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`;
    headers.authorization = `Basic ${encodeBase64(toUtf8Bytes(credentials))}`;
  }
  const base = `${url.origin}${url.pathname.replace(/(\/api\/v0)?\/?$/, "")}`;
  const body = new FormData();
  body.set("file", new Blob([bytes]), "file");
  const query = `cid-version=1&raw-leaves=true&hash=sha2-256&chunker=size-${MAX_BLOCK_BYTES}&pin=true`;
  const request = { service: "The IPFS node", timeoutMs: TIMEOUT_MS, method: "POST", headers, body };
  const answer = await exchange(`${base}/api/v0/add?${query}`, request).catch(() =>
    Promise.reject(new GantryError("PinFailed", `No IPFS node answers at ${url.host}. Check its URL.`)),
  );
  const cid = [...answer.text.matchAll(/"Hash": ?"(\w+)"/g)].at(-1)?.[1];
  if (answer.status === 200 && cid) return cid;
  throw new GantryError("PinFailed", `${answer.from} answered with HTTP ${answer.status}, and no CID.`);
}

/** The same for one block, whose CID is known beforehand and checked. */
export async function pin(apiUrl: string, bytes: Uint8Array): Promise<void> {
  const expected = await cidOf(bytes);
  if ((await addFile(apiUrl, bytes)) === expected) return;
  throw new GantryError("PinFailed", `The IPFS node at ${new URL(apiUrl).host} stored ${expected} under another CID.`);
}

/** A file from a gateway, or from anything else that serves `/ipfs/CID`. The caller checks it against the CID. */
export async function fetchByCid(gateway: string, cid: string): Promise<Uint8Array> {
  const url = new URL(gateway);
  url.pathname = `${url.pathname.replace(/(\/ipfs)?\/?$/, "")}/ipfs/${encodeURIComponent(cid)}`;
  const fail = (why: string): never => {
    throw new GantryError(
      "ProofNotFound",
      `${url.host} ${why}. Pass --from with the worker's URL, a gateway or a file.`,
    );
  };
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(() => fail("does not answer"));
  if (!response.ok) fail(`does not have the proof (HTTP ${response.status})`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    if ((size += chunk.length) > MAX_BLOCK_BYTES) fail("sends more than a proof can be");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
