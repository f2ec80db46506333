import type { Keypair } from "@solana/web3.js";
import type { Selectable } from "kysely";
import type { Bags, Swapper } from "../../clients/bags/bags.js";
import type { OpenRouter } from "../../clients/openrouter/openrouter.js";
import type { Logger } from "../log.js";
import type { SolanaOutbox } from "../outbox/solana.js";
import { ApiError } from "../rest/errors.js";
import type { Phase } from "../store/creditTables.js";
import type { Store } from "../store/store.js";
import type { Tables } from "../store/tables.js";
import type { Settings } from "./settings.js";

export type Strategy = Selectable<Tables["credit_strategies"]>;
export type Run = Selectable<Tables["credit_runs"]>;

export interface Credits {
  settings: Settings;
  store: Store;
  log: Logger;
  outbox: SolanaOutbox;
  /** Claims the fees, swaps them, and keeps the USDC. */
  signer: Keypair;
  openRouter: OpenRouter;
  bags?: Bags;
  swapper?: Swapper;
  /** Where holders are listed. Without it they are read from the node. */
  heliusUrl?: string;
  /** From which the keys of holders' sign-ins and of their connected accounts are derived. */
  secret: string;
  /** Set when the process is ending, so that work stops at the next safe point. */
  isStopping?: boolean;
}

/** Work that has to wait for the kill switch, or for the next process. It has not failed. */
export class Halted extends ApiError {
  constructor(message: string) {
    super(409, "HALTED", message);
  }
}

export async function isPaused({ settings, store }: Credits): Promise<boolean> {
  return (
    settings.executionKillSwitch ||
    (await store.selectFrom("credit_control").select("paused").executeTakeFirstOrThrow()).paused
  );
}

export async function requireRunning(credits: Credits): Promise<void> {
  if (credits.isStopping) throw new Halted("The service is stopping. Try again.");
  if (await isPaused(credits)) throw new Halted("The kill switch is on.");
}

/** Comes before whatever signs a transaction or lets a holder spend more. */
export async function requireLive(credits: Credits): Promise<void> {
  if (credits.settings.dryRun) throw new Halted("DRY_RUN is set, so no key or transaction is made.");
  await requireRunning(credits);
}

/** Pass the transaction that makes the change, so that both are stored or neither. */
export async function audit(
  store: Store,
  action: string,
  details: Record<string, unknown>,
  { run, signature }: { run?: { id: string; phase: Phase }; signature?: string | null } = {},
): Promise<void> {
  const row = { action, details: JSON.stringify(details), run_id: run?.id, phase: run?.phase, signature };
  await store.insertInto("credit_audit").values(row).execute();
}
