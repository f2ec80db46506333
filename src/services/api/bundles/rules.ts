// What a launch by build and submit may be called. The rules keep a name from passing for another.
import { z } from "zod";
import { CONTENT_URI } from "../../../clients/ipfs/gateways.js";
import { solanaAddress } from "../../rest/signIn.js";

const RESERVED_NAMES = ["solana", "wrappedsol", "bitcoin", "ethereum", "usdcoin", "tether", "blank", "gantry"];
const RESERVED_SYMBOLS = ["sol", "wsol", "usdc", "usdt", "btc", "eth", "blnk"];
const INVISIBLE = /[\p{C}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\u2800]/u;
/** Chinese, Japanese and Korean each write in more than one script. */
const WRITINGS = [
  "Hani Hira Kana",
  "Hani Hang",
  "Hani Bopo",
  ..."Latn Grek Cyrl Armn Geor Hebr Arab Thaa Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Thai Laoo Tibt Mymr Ethi Khmr Mong".split(
    " ",
  ),
].map((scripts) => {
  const letters = ["Zyyy", "Zinh", ...scripts.split(" ")].map((script) => `\\p{sc=${script}}`);
  return new RegExp(`^[${letters.join("")}]*$`, "u");
});

const bytesOf = (text: string): number => Buffer.byteLength(text);

function label(maxBytes: number, reserved: string[]): z.ZodString {
  return z
    .string()
    .regex(/\S/, "Cannot be empty")
    .refine((text) => bytesOf(text) <= maxBytes, { error: `Can be ${maxBytes} bytes at most`, abort: true })
    .refine((text) => text === text.normalize("NFKC"), "Has to be in Unicode's NFKC form")
    .refine((text) => !INVISIBLE.test(text), "Has zero-width, control or direction-changing characters")
    .refine((text) => WRITINGS.some((writing) => writing.test(text)), "Mixes scripts")
    .refine((text) => !reserved.includes(text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "")), "Is reserved")
    .meta({ maxLength: maxBytes });
}

export const buildRequest = z.object({
  creator: solanaAddress.describe("Signs and pays."),
  name: label(32, RESERVED_NAMES),
  symbol: label(10, RESERVED_SYMBOLS).refine((text) => !/\s/.test(text), "Cannot have a space"),
  metadataUri: z
    .string()
    .max(72, "Can be 72 bytes at most")
    .regex(CONTENT_URI, "Has to be an ipfs:// or ar:// URI, and not a gateway's URL"),
  antiSnipeEnabled: z.boolean().optional().describe("The fee starts at 50%, and falls to 1% in a minute."),
  staking: z.object({ shareBps: z.int().min(100).max(10_000) }).optional(),
  creatorFeeSplit: z
    .array(z.object({ walletAddress: solanaAddress, bps: z.int().min(1).max(10_000) }))
    .min(1)
    .max(5)
    .refine(
      (split) => new Set(split.map(({ walletAddress }) => walletAddress)).size === split.length,
      "Has a wallet twice",
    )
    .refine((split) => split.reduce((total, { bps }) => total + bps, 0) === 10_000, "Has to total 10,000 bps")
    .optional(),
  idempotencyKey: z
    .string()
    .min(1)
    .refine((key) => bytesOf(key) <= 200, "Can be 200 bytes at most")
    .optional(),
});

export type BuildRequest = z.output<typeof buildRequest>;
