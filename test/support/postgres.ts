import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { Client } from "pg";
import { openStore } from "../../src/services/store/store.js";
import { deadUrl, until } from "./chain.js";

const DEBIAN = "/usr/lib/postgresql";
const folders = [
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin")) : []),
  ...(process.env.PATH ?? "").split(delimiter),
];
const binaries = folders.find((folder) => existsSync(join(folder, "initdb")));

let server;
let databases = 0;

/** A throwaway server from this machine's PostgreSQL, which ends with the process. */
async function startServer() {
  const folder = mkdtempSync(join(tmpdir(), "gantry-postgres-"));
  // PostgreSQL will not run as root.
  const idOf = (flag) => Number(execFileSync("id", [flag, "nobody"]));
  const owner: any = process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : {};
  if (owner.uid) chownSync(folder, owner.uid, owner.gid);
  const options = { ...owner, cwd: folder, stdio: "ignore" };
  execFileSync(
    join(binaries, "initdb"),
    ["-D", "data", "-U", "gantry", "-A", "trust", "-E", "UTF8", "--no-sync"],
    options,
  );
  const { port } = new URL(await deadUrl());
  const child = spawn(
    join(binaries, "postgres"),
    ["-D", "data", "-p", port, "-h", "127.0.0.1", "-k", "", ...(process.env.POSTGRES_FSYNC ? [] : ["-F"])],
    options,
  );
  await once(child, "spawn");
  child.unref();
  process.on("exit", () => {
    spawnSync(join(binaries, "pg_ctl"), ["stop", "-D", "data", "-m", "immediate"], options);
    rmSync(folder, { recursive: true, force: true });
  });
  const url = `postgres://gantry@127.0.0.1:${port}`;
  await until(() => query(`${url}/postgres`, "select 1").catch(() => undefined));
  return url;
}

export async function query(url, text) {
  const client = new Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

export async function newDatabase() {
  const url = await (server ??= startServer());
  const name = `test${++databases}`;
  await query(`${url}/postgres`, `create database ${name}`);
  return `${url}/${name}`;
}

/** `describe`, skipped on a machine without PostgreSQL. */
export function describeOnPostgres(title, body) {
  if (binaries) return describe(`${title}, on PostgreSQL`, body);
  if (process.env.REQUIRE_POSTGRES) throw new Error("REQUIRE_POSTGRES is set, and PostgreSQL is not installed.");
  return describe.skip(`${title}, on PostgreSQL, which is not installed`, body);
}

/** Runs a suite on each kind of store. `replica` is a second pool on PostgreSQL, and the same store on PGlite. */
export function describeOnBoth(title, body) {
  const suite = (onServer) => () => {
    const stores = {} as any;
    before(async () => {
      const databaseUrl = onServer ? await newDatabase() : undefined;
      // Started together, as replicas are.
      const opened = await Promise.all([openStore({ databaseUrl }), ...(onServer ? [openStore({ databaseUrl })] : [])]);
      Object.assign(stores, { store: opened[0], replica: opened.at(-1), opened });
    });
    after(() => Promise.all(stores.opened.map((store) => store.destroy())));
    body(stores);
  };
  describe(`${title}, on PGlite`, suite(false));
  describeOnPostgres(title, suite(true));
}
