import { decodeText } from "./decode.js";
import { parseJson } from "./json.js";
import { LaunchFileError, type Problem, fieldName } from "./problems.js";
import { type LaunchFile, type LaunchInput, launchSchema } from "./schema.js";

/** A launch file's bytes, its text, or the object itself. */
export type LaunchSource = Uint8Array | string | LaunchInput;

/** With problems, `file` holds only the fields that were right, which lets later checks add their own problems. */
export interface Draft {
  file: LaunchFile;
  problems: Problem[];
}

/** Checks all that can be checked without a Portal's terms. Throws a `LaunchFileError` with every problem found. */
export function parseLaunchFile(source: LaunchSource): LaunchFile {
  const { file, problems } = draftLaunch(source);
  if (problems.length > 0) throw new LaunchFileError(problems);
  return file;
}

export function draftLaunch(source: LaunchSource): Draft {
  const problems: Problem[] = [];
  const isText = typeof source === "string" || source instanceof Uint8Array;
  const value = isText ? parseJson(decodeText(source), problems) : source;
  const result = launchSchema.safeParse(value);
  if (result.success) return { file: result.data, problems };

  const told = new Set(problems.map(({ field }) => field));
  for (const issue of result.error.issues) {
    if (issue.code === "unrecognized_keys") {
      const message = `Unknown field. ${issue.message}`;
      problems.push(...issue.keys.map((key) => ({ field: fieldName([...issue.path, key]), message })));
    } else if (!told.has(fieldName(issue.path))) {
      problems.push({ field: fieldName(issue.path), message: issue.message });
    }
  }
  return { file: salvage(value), problems };
}

function salvage(value: unknown): LaunchFile {
  const blank = { name: "-", symbol: "-" };
  const kept = Object.entries(value ?? {}).flatMap(([key, field]): [string, unknown][] => {
    const name = key.trim().toLowerCase();
    const fits = (part: unknown): boolean => launchSchema.safeParse({ ...blank, [name]: part }).success;
    if (name === "sale") {
      const parts = Object.entries(field ?? {}).filter(([inner, part]) => fits({ [inner]: part }));
      return [[name, Object.fromEntries(parts.map(([inner, part]) => [inner.trim().toLowerCase(), part]))]];
    }
    return (name === "quote" || name === "firstbuy") && fits(field) ? [[name, field]] : [];
  });
  return launchSchema.parse({ ...blank, ...Object.fromEntries(kept) });
}
