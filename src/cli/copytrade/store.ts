// The commands that reach a bot's store: directly, or through the bot while that holds PGlite's folder.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { exchange, jsonOf } from "../../clients/http.js";
import { GantryError } from "../../errors.js";
import { type Report, reportOf, setPaused } from "../../services/copytrade/report.js";
import type { Settings } from "../../services/copytrade/settings.js";
import type { Venues } from "../../services/copytrade/venues.js";
import { chainKeyOf } from "../../services/outbox/outbox.js";
import { type Store, openStore } from "../../services/store/store.js";
import { type OutputOptions, note, print } from "../output.js";
import type { ChainOptions } from "../session.js";
import { ADMIN_FILE, openChain, settingsOf } from "./bot.js";
import { type Part, reportCsv, reportText } from "./tables.js";

export interface StoreFlags extends OutputOptions {
  env?: string;
  data: string;
}

export interface ReportFlags extends StoreFlags, ChainOptions {
  csv?: Part;
  limit?: number;
}

export async function printReport(flags: ReportFlags): Promise<void> {
  const settings = await settingsOf(flags);
  const limit = flags.limit ?? (flags.json || flags.csv ? 100_000 : 20);
  const venuesOf = async (chain: string): Promise<Venues | undefined> => {
    const opened = await openChain(flags, settings).catch((error: Error) =>
      note(`Warning: open positions have no price. ${error.message}`),
    );
    if (!opened) return undefined;
    if ((await chainKeyOf(opened.provider, opened.venues.main.chainId)) === chain) return opened.venues;
    note("Warning: open positions have no price, since the node is of another chain than the bot's.");
    return undefined;
  };
  const report = await onStore<Report>(flags, settings, `report?limit=${limit}`, (store) =>
    reportOf(store, { limit, venuesOf }),
  );
  print(flags, report, flags.csv ? reportCsv(report, flags.csv) : reportText(report));
}

export async function turnSwitch(flags: StoreFlags, action: "pause" | "resume"): Promise<void> {
  const paused = action === "pause";
  await onStore(flags, await settingsOf(flags), action, (store) => setPaused(store, paused));
  print(
    flags,
    { paused },
    paused
      ? "Paused. Nothing is bought or sold, and no stop-loss is watched."
      : "Resumed, unless the bot has KILL_SWITCH set.",
  );
}

async function onStore<T>(
  { data }: StoreFlags,
  { databaseUrl }: Settings,
  route: string,
  action: (store: Store) => Promise<T>,
): Promise<T> {
  const [file, none] = [
    join(data, ADMIN_FILE),
    new GantryError("NoTrades", "No bot has run on this store. Check --data or DATABASE_URL."),
  ];
  if (!databaseUrl && !existsSync(file)) throw none;
  let store: Store;
  try {
    store = await openStore({ databaseUrl, dataDir: data, migrate: false });
  } catch (error) {
    if ((error as GantryError).code !== "StoreInUse") throw error;
    const { url, adminKey } = JSON.parse(readFileSync(file, "utf8"));
    const request = {
      service: "The bot",
      method: "POST",
      headers: { authorization: `Bearer ${adminKey}` },
      timeoutMs: 120_000,
      maxBytes: 2 ** 28,
    };
    const answer = await exchange(`${url}/admin/${route}`, request);
    if (answer.status !== 200)
      throw new GantryError("RequestFailed", `${answer.from} answered HTTP ${answer.status}. See its log.`);
    return jsonOf(answer) as T;
  }
  // 42P01: no bot has made its tables there.
  return action(store)
    .catch((error) => Promise.reject(error.code === "42P01" ? none : error))
    .finally(() => store.destroy());
}
