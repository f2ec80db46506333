import { type Logger, describe } from "./log.js";

const MAX_BACKOFF_MS = 15_000;
const HUNG_MS = 300_000;

export interface Loop {
  /** Whether its last round failed, or this one hangs. */
  isFailing(): boolean;
  /** Has the next round start at once, unless the last one failed. */
  wake(): void;
  /** Waits for the round that is under way. */
  stop(): Promise<void>;
}

/** Calls `round` for good: again at once if it returns true, and otherwise after `pollMs`, or longer while it throws. */
export function repeat(
  name: string,
  round: () => Promise<boolean | void>,
  { log, pollMs }: { log: Logger; pollMs: number },
): Loop {
  let [failures, startedAt, isStopped, isWanted] = [0, Date.now(), false, false];
  let resume = (): void => undefined;
  const run = async (): Promise<void> => {
    for (;;) {
      let hasMore: boolean | void = false;
      [startedAt, isWanted] = [Date.now(), false];
      try {
        hasMore = await round();
        if (failures > 0) log.info({ name }, "Working again");
        failures = 0;
      } catch (error) {
        log.warn({ name, failures: ++failures, error: describe(error) }, "A round failed, and will be tried again");
      }
      const pause =
        hasMore || (isWanted && failures === 0)
          ? 0
          : Math.max(pollMs, Math.min(MAX_BACKOFF_MS, pollMs * 2 ** failures));
      if (isStopped) return;
      await new Promise<void>((done) => {
        const timer = setTimeout(done, pause);
        resume = () => done(clearTimeout(timer));
      });
      if (isStopped) return;
    }
  };
  const ended = run();
  return {
    isFailing: () => failures > 0 || Date.now() - startedAt > HUNG_MS,
    wake: () => {
      isWanted = true;
      if (failures === 0) resume();
    },
    stop: () => {
      isStopped = true;
      resume();
      return ended;
    },
  };
}
