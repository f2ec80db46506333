/** Runs `count` calls, `atOnce` at a time. Returns their rate, and their latencies in milliseconds. */
export async function load(count, atOnce, call) {
  const [times, began] = [[], performance.now()];
  let next = 0;
  const worker = async () => {
    while (next < count) {
      const start = performance.now();
      await call(next++);
      times.push(performance.now() - start);
    }
  };
  await Promise.all(Array.from({ length: atOnce }, worker));
  return { rate: (1000 * count) / (performance.now() - began), ...percentiles(times) };
}

export function percentiles(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (part) => sorted[Math.ceil(sorted.length * part) - 1];
  return { p50: at(0.5), p95: at(0.95) };
}

export function printTable(head, rows) {
  const shown = (cell) =>
    typeof cell === "number" ? cell.toLocaleString("en-US", { maximumFractionDigits: cell < 10 ? 1 : 0 }) : cell;
  for (const row of [head, head.map((_, i) => (i ? "--:" : "---")), ...rows])
    console.log(`| ${row.map(shown).join(" | ")} |`);
  console.log();
}
