import { once } from "node:events";
import { existsSync, linkSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { PGlite, types } from "@electric-sql/pglite";
import type { PostgresPool, PostgresPoolClient } from "kysely";
import { GantryError } from "../../errors.js";

const SET_UP = `
  const { workerData: [library, folder], parentPort } = require("node:worker_threads");
  require(library).PGlite.create(folder).then((db) => db.close()).then(() => parentPort.postMessage("done"));`;

const held = new Set<string>();

/** PGlite as a pool of one connection. In memory without a folder. */
export async function openPglite(dataDir: string | undefined): Promise<PostgresPool> {
  const unlock = dataDir ? lockFolder(resolve(dataDir)) : () => undefined;
  const db = await start(dataDir && resolve(dataDir, "pglite")).catch((cause: unknown) => {
    unlock();
    throw new GantryError("StoreFailed", `The store in ${dataDir ?? "memory"} does not open. Check the folder.`, {
      cause,
    });
  });
  let free = Promise.resolve();
  const connect = async (): Promise<PostgresPoolClient> => {
    const turn = free;
    let release!: () => void;
    free = new Promise((done) => (release = done));
    await turn;
    const query = async (text: string, parameters: unknown[]): Promise<unknown> => {
      const { rows, affectedRows } = await db.query(text, parameters);
      // Kysely reports a count only for a command that writes, and PGlite does not name the command.
      return { command: "UPDATE", rowCount: affectedRows ?? 0, rows };
    };
    return { query, release } as PostgresPoolClient;
  };
  return {
    connect,
    end: async () => {
      await connect();
      await db.close().finally(unlock);
    },
  };
}

/** The folder gets its name only once it is whole, so a crash during the first start leaves nothing broken. */
async function start(folder: string | undefined): Promise<PGlite> {
  if (folder && !existsSync(folder)) {
    rmSync(`${folder}.new`, { recursive: true, force: true });
    // Setting it up takes half a gigabyte more than running it, which a thread gives back when it ends.
    const workerData = [require.resolve("@electric-sql/pglite"), `${folder}.new`];
    const worker = new Worker(SET_UP, { eval: true, workerData, execArgv: [] });
    await once(worker, "message").finally(() => worker.terminate());
    renameSync(`${folder}.new`, folder);
  }
  return PGlite.create({ dataDir: folder, parsers: { [types.INT8]: Number } });
}

/** Two processes in one folder would corrupt it. A lock whose process has gone is taken over. */
function lockFolder(folder: string): () => void {
  const [path, draft] = [join(folder, "pglite.lock"), join(folder, `pglite.lock.${process.pid}`)];
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const owner = existsSync(path) ? Number(readFileSync(path, "utf8")) : 0;
    // A container's process has the same id after every restart.
    if (owner === process.pid ? held.has(path) : isRunning(owner)) {
      const cure = "Stop that, use another --data, or set DATABASE_URL to share a server.";
      throw new GantryError("StoreInUse", `Process ${owner} has the store in ${folder}. ${cure}`);
    }
    if (owner) rmSync(path, { force: true });
    // A link fails if the name is taken, and never shows a file half written.
    writeFileSync(draft, String(process.pid));
    linkSync(draft, path);
    rmSync(draft);
  } catch (error) {
    if (error instanceof GantryError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    throw new GantryError("StoreFailed", `The folder ${folder} cannot be used (${code}). Pass another --data.`);
  }
  const unlock = (): void => {
    process.off("exit", unlock);
    if (held.delete(path)) rmSync(path, { force: true });
  };
  held.add(path);
  process.on("exit", unlock);
  return unlock;
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
