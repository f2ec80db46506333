import { GantryError } from "../../errors.js";
import { gatewayUrls, getFromGateway, resolveMetadata } from "../ipfs/gateways.js";
import { addFile } from "../ipfs/ipfs.js";

const MAX_IMAGE_BYTES = 10 * 2 ** 20;
const POLL_MS = 1000;

export interface PinOptions {
  /** Kubo's RPC API, or a pinning service that has it. A user and password in the URL are sent as basic authentication. */
  ipfsApiUrl: string;
  /** The one that the launch API reads through. The default is https://ipfs.io. */
  gateway?: string;
  /** Up to 10 MiB. */
  image: Uint8Array;
  /** Beside `image`, which is added. */
  metadata: { name: string; symbol: string; description?: string; [field: string]: unknown };
  /** How long to wait for the gateway. The default is two minutes. */
  timeoutMs?: number;
}

/** Pins an image and its metadata, and waits until the gateway serves both. */
export async function pinMetadata(options: PinOptions): Promise<{ metadataUri: string; imageUri: string }> {
  const { ipfsApiUrl, gateway = "https://ipfs.io", image, metadata, timeoutMs = 120_000 } = options;
  if (!(image.length > 0 && image.length <= MAX_IMAGE_BYTES))
    throw new GantryError("InvalidImage", "The image has to be from 1 byte to 10 MiB.");
  const imageUri = `ipfs://${await addFile(ipfsApiUrl, image)}`;
  const json = new TextEncoder().encode(JSON.stringify({ ...metadata, image: imageUri }));
  const metadataUri = `ipfs://${await addFile(ipfsApiUrl, json)}`;

  for (const giveUpAt = Date.now() + timeoutMs; ;) {
    const gateways = { ipfs: [gateway], arweave: [], timeoutMs: Math.max(POLL_MS, giveUpAt - Date.now()) };
    try {
      const served = await resolveMetadata(gateways, metadataUri);
      if (served.image !== imageUri)
        throw new GantryError("WrongImage", "The gateway serves metadata with another image.");
      await getFromGateway(gatewayUrls(gateways, imageUri)[0] as string, gateways.timeoutMs, MAX_IMAGE_BYTES);
      return { metadataUri, imageUri };
    } catch (cause) {
      const message = `${metadataUri} is pinned, and was not served within ${timeoutMs} ms. ${(cause as Error).message}`;
      if (Date.now() + POLL_MS > giveUpAt) throw new GantryError("MetadataUnresolvable", message, { cause });
      await new Promise((resume) => setTimeout(resume, POLL_MS));
    }
  }
}
