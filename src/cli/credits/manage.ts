import { setTimeout } from "node:timers/promises";
import { GantryError } from "../../errors.js";
import { decodeText } from "../../launch/decode.js";
import type { LaunchFileError } from "../../launch/problems.js";
import type { Row } from "../../launch/show.js";
import { MAX_LIST_BYTES } from "../../services/credits/customList.js";
import type { EventView, Page, RunView, StrategyView } from "../../services/credits/shapes.js";
import { readSmallFile } from "../files.js";
import { note, print, section } from "../output.js";
import { type Cell, table } from "../table.js";
import { type RemoteFlags, call } from "./remote.js";

const FIELD_OF_FLAG = {
  name: "name",
  mint: "tokenMint",
  source: "feeSource",
  threshold: "thresholdSol",
  slippageBps: "slippageBps",
  mode: "distributionMode",
  owner: "ownerWallet",
  top: "distributionTopN",
  minBalance: "minBalance",
  exclude: "excludedWallets",
  keyLimit: "keyLimitUsd",
  reset: "keyLimitReset",
  cron: "cronExpression",
};

export function listStrategies(flags: RemoteFlags): Promise<void> {
  return list<StrategyView>(flags, "Strategies", ["Id", "Name", "Fees", "Mode", "Next run"], (each) => [
    each.id,
    each.name,
    each.feeSource,
    each.distributionMode,
    each.nextRunAt ?? "disabled",
  ]);
}

export async function saveStrategy(flags: RemoteFlags, id?: string): Promise<void> {
  const body = Object.fromEntries(Object.entries(FIELD_OF_FLAG).map(([flag, field]) => [field, flags[flag]]));
  if (typeof flags.list === "string") {
    body.customList = await readList(flags.list);
    body.distributionMode ??= "CUSTOM_LIST";
  }
  printStrategy(
    flags,
    await call(flags, id ? "PATCH" : "POST", id ? `strategies/${encodeURIComponent(id)}` : "strategies", body),
  );
}

export async function showStrategy(flags: RemoteFlags, id: string, action?: "enable" | "disable"): Promise<void> {
  printStrategy(
    flags,
    await call(flags, action ? "POST" : "GET", `strategies/${encodeURIComponent(id)}/${action ?? ""}`),
  );
}

export async function deleteStrategy(flags: RemoteFlags, id: string): Promise<void> {
  print(
    flags,
    await call(flags, "DELETE", `strategies/${encodeURIComponent(id)}`),
    "Deleted. Its holders keep their credit.",
  );
}

export function listRuns(flags: RemoteFlags): Promise<void> {
  return list<RunView>(flags, "Runs", ["Id", "Strategy", "Started", "State", "SOL", "Dollars"], (run) => [
    run.id,
    run.strategyName,
    run.startedAt,
    stateOf(run),
    run.claimedSol,
    run.allocatedUsd,
  ]);
}

export async function startRun(flags: RemoteFlags, strategyId: string): Promise<void> {
  await follow(flags, await call(flags, "POST", "runs", { strategyId, dryRun: flags.dryRun }));
}

export async function resumeRun(flags: RemoteFlags, id: string): Promise<void> {
  await follow(flags, await call(flags, "POST", `runs/${encodeURIComponent(id)}/resume`));
}

export async function showRun(flags: RemoteFlags, id: string): Promise<void> {
  const run = await call<RunView & { log: EventView[] }>(flags, "GET", `runs/${encodeURIComponent(id)}`);
  const rows: Row[] = [
    ["Strategy", run.strategyName],
    ["State", stateOf(run)],
    ["Claimed", `${run.claimedSol} SOL`],
    ["Swapped for", `${run.swappedUsdc} USDC`],
    ["Allocated", `$${run.allocatedUsd} among ${run.holders}`],
  ];
  for (const remark of [run.note, run.errorMessage]) if (remark) rows.push(["Note", remark]);
  const log = table(
    "Log",
    ["Time", "Phase", "Event", "Transaction"],
    run.log.map((event) => [event.createdAt, event.phase, event.action, event.txSignature]),
  );
  print(flags, run, `${section(`Run ${run.id}`, rows)}\n\n${log}`);
}

export async function turnSwitch(flags: RemoteFlags, action: "pause" | "unpause"): Promise<void> {
  const { paused } = await call<{ paused: boolean }>(flags, "POST", action);
  const stays = "It stays paused, since it has EXECUTION_KILL_SWITCH set.";
  print(
    flags,
    { paused },
    action === "pause" ? "Paused. Keys can still spend what they have." : paused ? stays : "Running again.",
  );
}

async function list<Item>(
  flags: RemoteFlags,
  title: string,
  head: string[],
  cells: (item: Item) => Cell[],
): Promise<void> {
  const query = new URLSearchParams({ limit: String(flags.limit), offset: String(flags.offset) });
  if (flags.strategy) query.set("strategyId", String(flags.strategy));
  const page = await call<Page<Item>>(flags, "GET", `${title.toLowerCase()}?${query}`);
  print(flags, page, table(title, head, page.items.map(cells)));
  if (page.nextOffset !== null) note(`There are ${page.total}. For more, pass --offset ${page.nextOffset}.`);
}

async function follow(flags: RemoteFlags, started: RunView): Promise<void> {
  let run = started;
  while (flags.wait && run.status === "RUNNING") {
    await setTimeout(500);
    const { phase } = run;
    run = await call(flags, "GET", `runs/${run.id}`);
    if (run.phase !== phase) note(run.phase);
  }
  if (run.status !== "FAILED") return showRun(flags, run.id);
  throw new GantryError(
    "RunFailed",
    `The run failed while ${run.phase}: ${run.errorMessage}\nThen run "gantry credits runs resume ${run.id}".`,
  );
}

async function readList(path: string): Promise<string> {
  // Its text grows as it is put into JSON.
  const [limit, bytes] = [MAX_LIST_BYTES * 0.875, await readSmallFile(path, MAX_LIST_BYTES)];
  try {
    return decodeText(bytes, limit);
  } catch (error) {
    throw new GantryError("FileError", `${path} cannot be read. ${(error as LaunchFileError).problems[0]?.message}`);
  }
}

function stateOf({ status, phase, dryRun }: RunView): string {
  return `${status === "FAILED" ? `FAILED while ${phase}` : phase}${dryRun ? " (dry run)" : ""}`;
}

function printStrategy(flags: RemoteFlags, strategy: StrategyView): void {
  const { distributionMode: mode, keyLimitReset: reset } = strategy;
  const among = {
    OWNER_ONLY: strategy.ownerWallet,
    TOP_N_HOLDERS: strategy.distributionTopN,
    CUSTOM_LIST: `${strategy.customList?.length} wallets`,
  }[mode as string];
  const rows: Row[] = [
    ["Name", strategy.name],
    ["Token", strategy.tokenMint],
    ["Fees", `${strategy.feeSource}, from ${strategy.thresholdSol} SOL`],
    ["Shared by", among ? `${mode}: ${among}` : mode],
    ["Cap on a key", `$${strategy.keyLimitUsd}${reset ? ` ${reset}` : ""}`],
    ["Schedule", `${strategy.cronExpression}, ${strategy.nextRunAt ? `next at ${strategy.nextRunAt}` : "disabled"}`],
  ];
  print(flags, strategy, section(`Strategy ${strategy.id}`, rows));
}
