// Token metadata, by an ipfs:// or ar:// URI. The URI is a stranger's, so it chooses only a path under a known gateway.
import { GantryError } from "../../errors.js";
import { type Answer, exchange, jsonOf } from "../http.js";

const PATH = "(?:/[\\w-][\\w.-]*)*";
export const CONTENT_URI = new RegExp(`^(?:ipfs://[A-Za-z0-9]{1,100}|ar://[\\w-]{1,100})${PATH}$`);

const MAX_BYTES = 64 * 1024;
const MAX_REDIRECTS = 2;

export interface Gateways {
  /** Each serves `/ipfs/CID`. */
  ipfs: string[];
  /** Each serves `/ID`. */
  arweave: string[];
  timeoutMs: number;
}

export function gatewayUrls({ ipfs, arweave }: Gateways, uri: string): string[] {
  if (!CONTENT_URI.test(uri)) throw new GantryError("InvalidUri", "The URI has to be ipfs://CID or ar://ID.");
  const [scheme, path] = uri.split("://");
  return scheme === "ar"
    ? arweave.map((gateway) => `${gateway.replace(/\/+$/, "")}/${path}`)
    : ipfs.map((gateway) => `${gateway.replace(/(\/ipfs)?\/*$/, "")}/ipfs/${path}`);
}

/** The first gateway's answer that is JSON with an image. Otherwise `MetadataUnresolvable`, with each one's fault. */
export async function resolveMetadata(gateways: Gateways, uri: string): Promise<{ image: string }> {
  const read = async (url: string): Promise<{ image: string }> => {
    const answer = await getFromGateway(url, gateways.timeoutMs, MAX_BYTES);
    const metadata = jsonOf(answer) as { image?: unknown } | null;
    if (typeof metadata?.image === "string" && metadata.image.trim()) return metadata as { image: string };
    throw new GantryError("NoImage", `${answer.from} has JSON with no "image".`);
  };
  return Promise.any(gatewayUrls(gateways, uri).map(read)).catch(({ errors }: AggregateError) => {
    const why = errors.map(({ message }: Error) => message).join(" ") || "No gateway is set for that scheme.";
    throw new GantryError("MetadataUnresolvable", `${uri} does not resolve to JSON with an image. ${why}`);
  });
}

/** Gateways send each file to a subdomain of its own. A redirect to anywhere else is not followed. */
export async function getFromGateway(url: string, timeoutMs: number, maxBytes: number): Promise<Answer> {
  const [gateway, giveUpAt] = [new URL(url), Date.now() + timeoutMs];
  for (let [next, hops] = [gateway, 0]; ; hops++) {
    const answer = await exchange(next, {
      service: "The gateway",
      timeoutMs: Math.max(1, giveUpAt - Date.now()),
      maxBytes,
    });
    if (answer.status === 200) return answer;
    const location = answer.headers.get("location");
    const target = location && URL.canParse(location, next.href) ? new URL(location, next) : undefined;
    const isOwn = target?.protocol === gateway.protocol && `.${target.host}`.endsWith(`.${gateway.host}`);
    if (!target || !isOwn || hops === MAX_REDIRECTS)
      throw new GantryError("NotServed", `${answer.from} answered HTTP ${answer.status}.`);
    next = target;
  }
}
