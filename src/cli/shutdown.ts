import { constants } from "node:os";

const PATIENCE_MS = 40_000;

const stops: (() => unknown)[] = [];
let isService = false;

/** Has `stop` run before the process ends. The last to be added runs first. */
export function onShutdown(stop: () => unknown): void {
  stops.unshift(stop);
}

/** Starts a service. If that fails, what it has opened is closed again. Once it runs, a signal stops it cleanly. */
export async function asService(start: () => Promise<void>): Promise<void> {
  try {
    await start();
    isService = true;
  } catch (error) {
    await stopAll();
    throw error;
  }
}

/** Exiting by a call, unlike dying of the signal, runs the handlers that stop a local chain. A second signal does not wait. */
export function exitOnSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => {
      const abandon = (): never => process.exit(128 + constants.signals[signal]);
      if (!isService) abandon();
      isService = false;
      setTimeout(abandon, PATIENCE_MS);
      stopAll().then(() => process.exit(0), abandon);
    });
  }
}

async function stopAll(): Promise<void> {
  for (const stop of stops.splice(0)) await stop();
}
