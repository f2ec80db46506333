import { unreadable } from "./problems.js";

export const MAX_FILE_BYTES = 64 * 1024;

/** A launch file's text, from UTF-8 or UTF-16 with or without a byte-order mark. Code pages are refused, not guessed. */
export function decodeText(source: Uint8Array | string, limit = MAX_FILE_BYTES): string {
  if (source.length > limit) throw unreadable(`It is larger than the limit of ${limit} bytes.`);
  if (typeof source === "string") return source.replace(/^\uFEFF+/, "");
  const encoding = detect(source);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(source).replace(/^\uFEFF+/, "");
  } catch {
    const before = new TextDecoder(encoding).decode(source).split("\uFFFD")[0] ?? "";
    throw unreadable(
      `Line ${before.split("\n").length} is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`,
    );
  }
}

/** JSON starts with an ASCII character, so a zero byte next to it gives UTF-16 away. */
function detect([a, b, c, d]: Uint8Array): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) throw unreadable("It is UTF-32 or not text. Save it as UTF-8.");
  if ((a === 0xff && b === 0xfe) || b === 0) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || a === 0) return "utf-16be";
  return "utf-8";
}
