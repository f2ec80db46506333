import { printable } from "../launch/text.js";

export type Cell = string | number | boolean | null;

/** Columns under their headings, for a terminal. */
export function table(title: string, head: string[], rows: Cell[][]): string {
  if (rows.length === 0) return `${title}: none`;
  const lines = [head, ...rows].map((row) => row.map((cell) => printable(String(cell ?? "-"))));
  const widths = head.map((_, i) => lines.reduce((widest, line) => Math.max(widest, line[i]?.length ?? 0), 0));
  return [
    title,
    ...lines.map(
      (line) =>
        `  ${line
          .map((cell, i) => cell.padEnd(widths[i] ?? 0))
          .join("  ")
          .trimEnd()}`,
    ),
  ].join("\n");
}

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function csv(head: string[], rows: Cell[][]): string {
  const field = (cell: Cell): string => {
    const text = printable(String(cell ?? ""));
    const safe = /^\s*[=+\-@＝＋－＠]/.test(text) && !/^-\d+(\.\d+)?$/.test(text) ? `'${text}` : text;
    return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  return [head, ...rows].map((row) => row.map(field).join()).join("\n");
}
