import assert from "node:assert/strict";
import { Agent, get } from "node:http";
import { startDevnet } from "../../src/devnet/devnet.js";
import { EXAMPLE } from "../../src/services/api/doppler/request.js";
import { until } from "../support/chain.js";
import { gantryServer } from "../support/cli.js";
import { callerOf } from "../support/http.js";
import { newDatabase, query } from "../support/postgres.js";
import { load, printTable } from "./load.js";

const [LAUNCHES, READS, AT_ONCE] = [200, 20_000, 30];
const [LEAST_READS, MOST_MB] = [1000, 400];

/** Copies of a real launch's rows, under other keys and hashes, stand for those that are not sent. */
const fill = (total) => `
  with spare as (select n, 'copy:' || n as key, '0x' || md5(n::text) || md5(n::text) as hash
    from generate_series((select count(*) from api_launches) + 1, ${total}) n),
  sent as (insert into outbox (chain, key, call_hash, sender, nonce, status, tx_hash, block_number)
    select chain, spare.key, call_hash, 'copy', n, status, hash, block_number from spare, (select * from outbox limit 1) own returning id),
  signed as (insert into outbox_attempts (outbox_id, tx_hash, raw, max_fee, cancels, signed_at)
    select sent.id, tx_hash, raw, max_fee, cancels, signed_at from sent, (select * from outbox_attempts limit 1) own),
  answered as (insert into idempotency
    select hash, request_hash, lease, answer, expires_at from spare, (select * from idempotency limit 1) own)
  insert into api_launches select chain, hash, key, token, pool, pool_id from spare, (select * from api_launches limit 1) own`;

export async function measure() {
  process.env.POSTGRES_FSYNC = "1";
  const [devnet, database] = await Promise.all([startDevnet(), newDatabase()]);
  const replica = gantryServer(["serve", "--rpc", devnet.rpcUrl], {
    DATABASE_URL: database,
    API_KEY: "k",
    RATE_LIMIT_MAX: "100000000",
    LOG_LEVEL: "warn",
  });
  const [{ url }, agent, headers] = [await replica.ready, new Agent({ keepAlive: true }), { "x-api-key": "k" }];
  const api = callerOf(url, headers);
  const launchAll = async (count) => {
    const began = performance.now();
    const answered = await load(count, AT_ONCE, async () =>
      assert.equal((await api.post("/v1/launches", EXAMPLE, { "idempotency-key": crypto.randomUUID() })).status, 200),
    );
    await until(async () => (await query(database, "select 1 from outbox where status <> 'confirmed'")).length === 0);
    return { ...answered, rate: (1000 * count) / (performance.now() - began) };
  };
  // Not fetch, which would take as much of the machine as the service does.
  const read = (path) =>
    new Promise((resolve, reject) =>
      get(url + path, { agent, headers }, (response) => resolve(response.toArray())).on("error", reject),
    );

  const [rows, missed] = [[], []];
  try {
    await launchAll(AT_ONCE);
    for (const stored of [1000, 10_000]) {
      await query(database, fill(stored - LAUNCHES));
      const launches = await launchAll(LAUNCHES);
      const hashes = await query(database, "select tx_hash from api_launches order by tx_hash");
      assert.equal(hashes.length, stored);
      const reads = await load(READS, AT_ONCE, async (i) =>
        assert.match(String(await read(`/v1/launches/31337:${hashes[i % stored].tx_hash}`)), /"confirmed"/),
      );
      const megabytes = (await api.get("/metrics")).body.memory.peakRssBytes / 1e6;
      rows.push([stored, launches.rate, launches.p50, launches.p95, reads.rate, reads.p50, reads.p95, megabytes]);
      if (reads.rate < LEAST_READS) missed.push(`Under ${LEAST_READS} status reads a second, at ${stored} launches.`);
      if (megabytes >= MOST_MB) missed.push(`Over ${MOST_MB} MB, at ${stored} launches.`);
    }
  } finally {
    agent.destroy();
    await replica.stop();
    await devnet.stop();
  }
  printTable(
    [
      "Stored launches",
      "Launches a second",
      "Median, ms",
      "p95, ms",
      "Status reads a second",
      "Median, ms",
      "p95, ms",
      "Peak memory, MB",
    ],
    rows,
  );
  return missed;
}
