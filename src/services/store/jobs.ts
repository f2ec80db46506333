import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { sql } from "kysely";
import { type Logger, describe } from "../log.js";
import { type Loop, repeat } from "../loop.js";
import { type Store, fromNow } from "./store.js";

const MAX_BACKOFF_MS = 60_000;

export interface Job<Payload> {
  key: string;
  payload: Payload;
  /** In a row. */
  failures: number;
}

/** Returns nothing when the job is done, or the milliseconds after which to run it again. If it throws it is retried. */
export type Handler<Payload> = (job: Job<Payload>) => Promise<number | void>;

export interface WorkOptions {
  log: Logger;
  pollMs: number;
  concurrency?: number;
  /** How long after a replica's death its jobs go to another. */
  leaseMs?: number;
}

/** Does nothing if the queue has that key. Pass a transaction to add the job together with other changes. */
export async function addJob(store: Store, queue: string, key: string, payload: unknown, delayMs = 0): Promise<void> {
  await store
    .insertInto("jobs")
    .values({ queue, key, payload: JSON.stringify(payload), run_at: fromNow(delayMs) })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** Runs each job of a queue at least once, and in one replica at a time unless that one stalls for a whole lease. */
export function workJobs<Payload>(
  store: Store,
  queue: string,
  handle: Handler<Payload>,
  { log, pollMs, concurrency = 1, leaseMs = 10_000 }: WorkOptions,
): Loop {
  const running = new Set<Promise<unknown>>();

  const run = async (job: Job<Payload>, lease: string): Promise<void> => {
    const own = sql<boolean>`queue = ${queue} and key = ${job.key} and lease = ${lease}`;
    const renew = (): Promise<unknown> =>
      store
        .updateTable("jobs")
        .set({ run_at: fromNow(leaseMs) })
        .where(own)
        .execute();
    const heartbeat = setInterval(() => renew().catch(() => undefined), leaseMs / 3);
    let failures = 0;
    const againMs = await (async () => handle(job))().catch((error: unknown) => {
      failures = job.failures + 1;
      log.warn({ queue, key: job.key, failures, error: describe(error) }, "A job failed, and will be tried again");
      return Math.min(MAX_BACKOFF_MS, pollMs * 2 ** failures);
    });
    clearInterval(heartbeat);
    if (againMs === undefined) await store.deleteFrom("jobs").where(own).execute();
    else
      await store
        .updateTable("jobs")
        .set({ run_at: fromNow(againMs), lease: null, failures })
        .where(own)
        .execute();
  };

  const claim = async (): Promise<boolean> => {
    if (running.size >= concurrency) {
      await Promise.race([...running, setTimeout(pollMs)]);
      return true;
    }
    const [lease, room] = [randomUUID(), concurrency - running.size];
    const { rows } = await sql<Job<Payload>>`
      with due as materialized (
        select key from jobs where queue = ${queue} and run_at <= statement_timestamp()
        order by run_at limit ${room} for update skip locked
      )
      update jobs set lease = ${lease}, run_at = ${fromNow(leaseMs)} from due
      where queue = ${queue} and jobs.key = due.key
      returning jobs.key, payload, failures`.execute(store);
    for (const job of rows) {
      // If its end cannot be stored, the lease runs out and the job comes again.
      const task: Promise<unknown> = run(job, lease)
        .catch(() => undefined)
        .finally(() => running.delete(task));
      running.add(task);
    }
    return rows.length === room;
  };

  const loop = repeat(`the ${queue} queue`, claim, { log, pollMs });
  const stop = async (): Promise<void> => {
    await loop.stop();
    await Promise.all(running);
  };
  return { ...loop, stop };
}
