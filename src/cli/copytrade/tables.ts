import { displayAmount, formatAmount } from "../../math/decimal.js";
import type { Report } from "../../services/copytrade/report.js";
import { section } from "../output.js";
import { type Cell, csv, table } from "../table.js";

export type Part = "positions" | "leaders" | "trades";

const AMOUNTS = new Set(["tokens", "cost", "value", "realised", "unrealised", "gas", "amountIn", "amountOut"]);
const COLUMNS: { [P in Part]: (keyof Report[P][number])[] } = {
  positions: ["leader", "token", "symbol", "open", "tokens", "cost", "value", "realised", "unrealised", "gas"],
  leaders: ["leader", "copied", "skipped", "closed", "wins", "winRate", "realised", "unrealised", "gas"],
  trades: [
    "time",
    "leader",
    "token",
    "side",
    "cause",
    "status",
    "amountIn",
    "amountOut",
    "reason",
    "detail",
    "leaderTx",
    "txHash",
  ],
};

/** In whole units, with every digit. */
export function reportCsv(report: Report, part: Part): string {
  return csv(
    COLUMNS[part],
    rowsOf(report, part, COLUMNS[part], (name, cell) => (AMOUNTS.has(name) ? formatAmount(BigInt(cell), 18) : cell)),
  );
}

export function reportText(report: Report): string {
  const { wallet, nativeSymbol, totals, dryRun, paused } = report;
  const shown = (name: string, cell: NonNullable<Cell>): Cell => {
    if (AMOUNTS.has(name)) return amount(String(cell));
    if (name === "winRate") return `${Math.round(Number(cell) * 100)}%`;
    return name === "token" || (name === "leader" && String(cell).length > 12)
      ? `${String(cell).slice(0, 6)}…${String(cell).slice(-4)}`
      : cell;
  };
  const tableOf = (title: string, part: Part): string => {
    const head = COLUMNS[part].filter((name) => !/tx/i.test(name));
    return table(title, head, rowsOf(report, part, head, shown));
  };
  const coins = (wei: string | null): string => (wei === null ? "not known" : `${amount(wei)} ${nativeSymbol}`);
  const heading = section(`${wallet}${dryRun ? ", on paper" : ""}${paused ? ", paused" : ""}`, [
    ["In open positions", coins(totals.exposure)],
    ["Realised profit", coins(totals.realised)],
    ["Unrealised profit", coins(totals.unrealised)],
    ["Gas, not counted above", coins(totals.gas)],
  ]);
  return [
    heading,
    tableOf("Positions", "positions"),
    tableOf("Leaders", "leaders"),
    tableOf("Latest trades", "trades"),
  ].join("\n\n");
}

function rowsOf(
  report: Report,
  part: Part,
  names: string[],
  show: (name: string, cell: NonNullable<Cell>) => Cell,
): Cell[][] {
  return (report[part] as unknown as Record<string, Cell>[]).map((row) =>
    names.map((name) => (row[name] === null ? null : show(name, row[name] ?? ""))),
  );
}

function amount(wei: string): string {
  return wei.startsWith("-") ? `-${amount(wei.slice(1))}` : displayAmount(BigInt(wei), 18, 4);
}
