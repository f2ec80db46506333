import { type VanityRequest, type VanityResult, toResult, toSearch } from "./salt.js";
import { startSearch } from "./search.js";

export const BATCH_SIZE = 50_000;

export interface MineOptions extends VanityRequest {
  creator: string;
  signal?: AbortSignal;
  onProgress?: (attempts: number) => void;
}

/** Mines a marked salt on the calling thread, pausing between batches so that a page stays responsive. */
export async function mineSalt(options: MineOptions): Promise<VanityResult> {
  const startedAt = Date.now();
  const next = await startSearch(toSearch(options));
  let attempts = 0;
  for (;;) {
    options.signal?.throwIfAborted();
    const batch = next(BATCH_SIZE);
    attempts += batch.attempts;
    if (batch.salt) return toResult(options, batch.salt, attempts, startedAt);
    options.onProgress?.(attempts);
    await new Promise((resume) => setTimeout(resume));
  }
}
