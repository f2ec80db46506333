import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";
import { BATCH_SIZE } from "./mine.js";
import { type VanityRequest, type VanityResult, toResult, toSearch } from "./salt.js";
import { type Batch, type Search, startSearch } from "./search.js";

/** Mines on `threads` Node workers, each of which runs this file. */
export async function mineOnThreads(
  request: VanityRequest,
  threads: number,
  onProgress: (attempts: number) => void,
): Promise<VanityResult> {
  const startedAt = Date.now();
  const searches = Array.from({ length: threads }, () => toSearch(request));
  const workers = searches.map((search) => new Worker(__filename, { workerData: { search } }));
  let attempts = 0;
  try {
    const salt = await new Promise<string>((resolve, reject) => {
      const onBatch = (batch: Batch): void => {
        attempts += batch.attempts;
        if (batch.salt) resolve(batch.salt);
        else onProgress(attempts);
      };
      for (const worker of workers) worker.on("message", onBatch).on("error", reject);
    });
    return toResult(request, salt, attempts, startedAt);
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

async function work(search: Search): Promise<void> {
  const next = await startSearch(search);
  let batch: Batch;
  do {
    batch = next(BATCH_SIZE);
    parentPort?.postMessage(batch, []);
  } while (!batch.salt);
}

if (!isMainThread && require.main === module) void work(workerData.search);
