import type { Selectable } from "kysely";
import type { GMGNClient } from "../../clients/gmgn/client.js";
import { GantryError } from "../../errors.js";
import type { Logger } from "../log.js";
import type { Outbox } from "../outbox/outbox.js";
import type { Store } from "../store/store.js";
import type { Tables } from "../store/tables.js";
import type { Settings } from "./settings.js";
import type { Venues } from "./venues.js";

/** What the parts of one replica share. */
export interface Bot {
  settings: Settings;
  store: Store;
  outbox: Outbox;
  venues: Venues;
  log: Logger;
  /** The chain and the account. A dry run has its own, so that its positions never mix with real ones. */
  scope: string;
  gmgn: GMGNClient | undefined;
}

export type Trade = Selectable<Tables["copy_trades"]>;
export type Position = Selectable<Tables["copy_positions"]>;

/** A trade that the chain has confirmed, or an exit. */
export type OpenTrade = Trade & { token: string; venue: string; side: "buy" | "sell" };

/** Its code and its message go into the report. */
export function skip(reason: string, detail: string): GantryError {
  return new GantryError(reason, detail);
}

export function outboxKey({ scope, key }: Trade): string {
  return `${scope}:${key}`;
}
