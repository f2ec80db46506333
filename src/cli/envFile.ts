import { parse } from "dotenv";
import { GantryError } from "../errors.js";
import { decodeText } from "../launch/decode.js";
import type { LaunchFileError } from "../launch/problems.js";
import { readSmallFile } from "./files.js";

/** Adds a `.env` file's variables to the process's own, which win. */
export async function loadEnvFile(path: string | undefined): Promise<void> {
  if (!path) return;
  const bytes = await readSmallFile(path);
  let text: string;
  try {
    text = decodeText(bytes);
  } catch (error) {
    throw new GantryError(
      "InvalidSetting",
      `${path} cannot be read. ${(error as LaunchFileError).problems[0]?.message}`,
    );
  }
  for (const [name, value] of Object.entries(parse(text))) process.env[name.toUpperCase()] ||= value;
}
