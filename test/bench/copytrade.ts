import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { parseEther } from "ethers";
import { startDevnet } from "../../src/devnet/devnet.js";
import { deliverWebhook } from "../../src/devnet/quicknode.js";
import { serve } from "../support/chain.js";
import { gantryServer } from "../support/cli.js";
import { BOT, deliverUnderKills, leaderOf } from "../support/deliveries.js";
import { newDatabase } from "../support/postgres.js";
import { percentiles, printTable } from "./load.js";

const [WARM_UP, TRADES, PAUSE_MS, MOST_MS] = [10, 100, 150, 100];

const onDevnet = async (action) => {
  const devnet = await startDevnet();
  return action(devnet).finally(() => devnet.stop());
};

/** The bot broadcasts to a relay here, which notes the time and passes the bytes on. */
async function latency(devnet, env) {
  const [trade, data, times] = [await leaderOf(devnet), mkdtempSync(join(tmpdir(), "gantry-bench-")), []];
  let [heard, latest] = [undefined, ""];
  const relay = await serve(async (body) => {
    const { id, params } = JSON.parse(body);
    if (params[0] !== latest) heard(performance.now());
    latest = params[0];
    return { id, result: await devnet.provider.send("eth_sendRawTransaction", params).catch(() => "0x") };
  });
  const bot = gantryServer(["copytrade", "--rpc", devnet.rpcUrl, "--data", data], {
    ...BOT,
    ...env,
    PRIVATE_RELAY_URL: relay.url,
  });
  try {
    const { url } = await bot.ready;
    for (let i = 0; i < WARM_UP + TRADES; i++) {
      const payload = await trade(parseEther("0.001"));
      const [began, broadcast] = [performance.now(), new Promise<number>((resolve) => (heard = resolve))];
      await deliverWebhook(`${url}/webhook`, "secret", payload);
      times.push((await broadcast) - began);
      await setTimeout(PAUSE_MS);
    }
  } finally {
    await Promise.all([bot.stop(), relay.stop()]);
    rmSync(data, { recursive: true });
  }
  return percentiles(times.slice(WARM_UP));
}

export async function measure() {
  process.env.POSTGRES_FSYNC = "1";
  const rows = [];
  for (const [name, env] of Object.entries({ PostgreSQL: { DATABASE_URL: await newDatabase() }, PGlite: {} })) {
    const { p50, p95 } = await onDevnet((devnet) => latency(devnet, env));
    rows.push([name, p50, p95]);
  }
  printTable(["Store", "Median, ms", "p95, ms"], rows);
  const { trades, kills, interrupted } = await onDevnet((devnet) => deliverUnderKills(devnet, 1000, 97));
  console.log(
    `1,000 deliveries of ${trades} trades, with ${kills} kills (${interrupted} times with work under way): each was copied once.\n`,
  );
  return rows
    .filter(([, , p95]) => p95 >= MOST_MS)
    .map(([name]) => `On ${name} the p95 from webhook to broadcast is over ${MOST_MS} ms.`);
}
