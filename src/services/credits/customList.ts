// A list of wallets and their weights, from CSV or JSON as people save them.
import { parse } from "csv-parse/sync";
import { Decimal } from "decimal.js";
import { parseJson } from "../../launch/json.js";
import { LaunchFileError, type Problem } from "../../launch/problems.js";
import { isSolanaAddress } from "../../launch/solana/address.js";
import { type ApiError, malformed, refusal } from "../rest/errors.js";

export const MAX_LIST_BYTES = 2 ** 20;
export const WEIGHT_DECIMALS = 9;
const MAX_ENTRIES = 10_000;
const FIELD = "customList";
const WALLET = /wallet|address|owner|holder|recipient|pubkey/i;
const WEIGHT = /weight|amount|allocation|share|percent|pct|usd|%/i;

export interface Entry {
  wallet: string;
  weight: string;
}

interface Written {
  where: string;
  wallet: unknown;
  weight: unknown;
}

/** Takes a file's text, or the JSON itself. Throws 400, with each entry that is wrong. */
export function readCustomList(source: unknown): Entry[] {
  const text = typeof source === "string" ? source.replace(/^\uFEFF/, "") : undefined;
  const written = text === undefined ? inJson(source) : /^\s*[[{/]/.test(text) ? inJson(parsed(text)) : inCsv(text);
  if (written.length > MAX_ENTRIES)
    throw malformed(FIELD, `It has ${written.length} entries, and the limit is ${MAX_ENTRIES}`);
  const isWeighted = written.some(({ weight }) => weight !== undefined);
  const [problems, seen, entries]: [Problem[], Map<string, string>, Entry[]] = [[], new Map(), []];
  for (const { where, ...entry } of written) {
    const [wallet, weight] = [String(entry.wallet ?? "").trim(), isWeighted ? weightOf(entry.weight) : { value: "1" }];
    const fault = !isSolanaAddress(wallet)
      ? "has no Solana address. Their letter case matters"
      : seen.has(wallet)
        ? `has the same wallet as ${seen.get(wallet)?.toLowerCase()}`
        : weight.fault;
    if (fault) problems.push({ field: FIELD, message: `${where} ${fault}` });
    else if (weight.value && weight.value !== "0") entries.push({ wallet, weight: weight.value });
    seen.set(wallet, seen.get(wallet) ?? where);
  }
  if (problems.length > 0) throw refusal(400, "INVALID_REQUEST", problems);
  return entries;
}

function weightOf(written: unknown): { value?: string; fault?: string } {
  const text = String(written ?? "")
    .trim()
    .replace(/^\$\s*|\s*%$/, "");
  if (/^[1-9]\d{0,2},\d{3}$/.test(text))
    return { fault: `has the weight ${text}, whose comma can be read in two ways. Leave it out` };
  const plain = /^\d+,\d+$/.test(text)
    ? text.replace(",", ".")
    : text.replace(/^\d{1,3}(,\d{3})+(\.\d+)?$/, (grouped) => grouped.replaceAll(",", ""));
  // Spreadsheets write large numbers with an exponent.
  const value = /^(\d{1,40}(\.\d{0,40})?|\.\d{1,40})(e[+-]?\d{1,2})?$/i.test(plain) ? new Decimal(plain) : undefined;
  if (value?.lt(1e18) && value.decimalPlaces() <= WEIGHT_DECIMALS) return { value: value.toFixed() };
  return { fault: `needs a weight such as 2.5, with at most 18 digits before the point and ${WEIGHT_DECIMALS} after` };
}

function parsed(text: string): unknown {
  const problems: Problem[] = [];
  try {
    const value = parseJson(text, problems);
    if (problems.length === 0) return value;
  } catch (error) {
    if (!(error instanceof LaunchFileError)) throw error;
    problems.push(...error.problems);
  }
  throw refusal(
    400,
    "INVALID_REQUEST",
    problems.map(({ field, message }) => ({ field: FIELD, message: `${field && `${field}: `}${message}` })),
  );
}

function inJson(value: unknown): Written[] {
  if (typeof value !== "object" || value === null)
    throw malformed(FIELD, "Has to be a list of wallets and weights, or the text of a CSV file");
  return (Array.isArray(value) ? value : Object.entries(value)).map((item, i) => {
    const where = `Entry ${i + 1}`;
    const isRecord = typeof item === "object" && item !== null && !Array.isArray(item);
    const cells = isRecord ? Object.values(item) : Array.isArray(item) ? item : [item];
    const [wallet, weight] = isRecord ? columnsOf(Object.keys(item), where) : [0, 1];
    const plain = (cell: unknown): unknown => (typeof cell === "object" && cell !== null ? "?" : cell);
    return { where, wallet: plain(cells[wallet]), weight: plain(cells[weight]) };
  });
}

function inCsv(file: string): Written[] {
  // Excel can name the separator in a first line.
  const [, named] = /^"?sep=(.)"?\s*$/im.exec(file.slice(0, 10)) ?? [];
  const text = file.replace(/^"?sep=.+/i, "").replace(/\r\n?/g, "\n");
  const first =
    /^[^#\n]*\w{32}.*/m
      .exec(text)?.[0]
      .trim()
      .replace(/"[^"]*"/g, "") ?? "";
  const delimiter = named ?? ["\t", ";", ",", "|"].find((mark) => first.includes(mark)) ?? ",";
  let rows: { record: string[]; info: { lines: number } }[];
  try {
    const options = {
      delimiter,
      trim: true,
      info: true,
      comment: "#",
      comment_no_infix: true,
      relax_column_count: true,
    };
    rows = parse(text, { ...options, skip_records_with_empty_values: true }) as never;
  } catch (error) {
    throw malformed(
      FIELD,
      `Line ${(error as { lines?: number }).lines ?? 1} has a quote that is not closed, or is in the wrong place`,
    );
  }
  // The heading is the last line above the wallets that names their column. A title may stand over it.
  const firstWallet = rows.findIndex(({ record }) => record.some((cell) => /\w{30}/.test(cell)));
  const at = rows
    .slice(0, firstWallet < 0 ? 1 : firstWallet)
    .findLastIndex(({ record }) => record.some((cell) => WALLET.test(cell)));
  const [head, hasHead] = [rows[at]?.record ?? [], at >= 0];
  const [wallet, weight] = hasHead ? columnsOf(head, "The heading") : [0, 1];
  return rows.slice(at + 1).map(({ record, info }) => {
    // "wallet,2,5" would otherwise lose its decimal.
    if (record.slice(hasHead ? head.length : 2).some(Boolean))
      throw malformed(
        FIELD,
        `Line ${info.lines} has more cells than ${hasHead ? "the heading" : "a wallet and a weight"}`,
      );
    if (weight < 0 && record.some((cell, i) => cell && i !== wallet))
      throw malformed(FIELD, `Line ${info.lines} has more than a wallet, so the heading has to name a "weight" column`);
    return {
      where: `Line ${info.lines}`,
      wallet: record[wallet],
      weight: weight >= 0 && hasHead ? (record[weight] ?? "") : record[weight] || undefined,
    };
  });
}

/** The wallet's column and the weight's, which is -1 if there is none. */
function columnsOf(names: string[], where: string): [number, number] {
  const matching = (pattern: RegExp): number[] => names.flatMap((name, i) => (pattern.test(name) ? [i] : []));
  const weights = matching(WEIGHT);
  const wallets = matching(WALLET).filter((i) => !weights.includes(i));
  const unclear = (what: string): ApiError => malformed(FIELD, `${where} has to name one ${what} column`);
  if (wallets.length !== 1) throw unclear('"wallet"');
  if (weights.length > 1 || (weights.length === 0 && names.filter(Boolean).length > 1)) throw unclear('"weight"');
  return [wallets[0] as number, weights[0] ?? -1];
}
