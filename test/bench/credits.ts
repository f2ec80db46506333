// Times the ALLOCATING phase of `gantry credits serve`, in a process of its own, for a token with many holders.
import { generateKeyPairSync } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { utils } from "@coral-xyz/anchor";
import { gantryServer } from "../support/cli.js";
import { startOutside } from "../support/credits.js";
import { callerOf } from "../support/http.js";
import { newDatabase } from "../support/postgres.js";

const SIZES = [10_000, 100_000];
const [MAX_SECONDS, MAX_MB] = [5, 500];

export async function measure() {
  process.env.POSTGRES_FSYNC = "1";
  const [outside, missed] = [await startOutside(), []];
  const accounts = Array.from({ length: SIZES.at(-1) }, (_, i) => {
    const key = generateKeyPairSync("ed25519", { publicKeyEncoding: { format: "jwk" } } as any).publicKey as any;
    return [String(i), utils.bytes.bs58.encode(Buffer.from(key.x, "base64url")), 1e6 + ((i * 7919) % 1e6) * 1000];
  });
  console.log("| Store | Holders | Allocating, s | Provisioning, s | Peak memory, MB |\n|---|--:|--:|--:|--:|");
  for (const store of ["PostgreSQL", "PGlite"])
    for (const size of SIZES) {
      outside.bags.tokenAccounts = accounts.slice(0, size);
      const [allocating, provisioning, megabytes] = await runOnce(outside, store, size);
      console.log(
        `| ${store} | ${size.toLocaleString("en-US")} | ${allocating.toFixed(1)} | ${provisioning.toFixed(1)} | ${megabytes} |`,
      );
      // PGlite is inside the process, and is known to take it past the limit. The docs say so.
      if (allocating > MAX_SECONDS || (megabytes > MAX_MB && store === "PostgreSQL"))
        missed.push(`${size} holders on ${store} took over ${MAX_SECONDS} s or ${MAX_MB} MB.`);
    }
  await outside.stop();
  return missed;
}

async function runOnce({ devnet, router, bags, newMint }, store, size) {
  const folder = mkdtempSync(join(tmpdir(), "gantry-bench-"));
  const server = gantryServer(["credits", "serve", "--data", folder], {
    ...(store === "PostgreSQL" && { DATABASE_URL: await newDatabase() }),
    API_AUTH_TOKEN: "bench",
    SOLANA_RPC_URL: devnet.rpcUrl,
    HELIUS_RPC_URL: `${bags.url}/helius`,
    BAGS_API_KEY: bags.apiKey,
    BAGS_API_URL: bags.url,
    OPENROUTER_MANAGEMENT_KEY: router.managementKey,
    OPENROUTER_BASE_URL: router.baseUrl,
  });
  try {
    const [api, tokenMint] = [callerOf((await server.ready).url, { authorization: "Bearer bench" }), newMint()];
    // The peak from here on, without that of setting a new store up.
    writeFileSync(`/proc/${server.pid}/clear_refs`, "5");
    bags.accrue(tokenMint, 50n * 10n ** 9n);
    const strategy = await api.post("/api/strategies", {
      tokenMint,
      distributionMode: "WEIGHTED_BY_HOLDINGS",
      enabled: false,
    });
    let run = (await api.post("/api/runs", { strategyId: strategy.body.id })).body;
    while (run.status === "RUNNING")
      run = await setTimeout(1000).then(async () => (await api.get(`/api/runs/${run.id}`)).body);
    if (run.allocatedUsd !== "7500" || run.holders < size * 0.99)
      throw new Error(`The run went wrong: ${JSON.stringify(run)}`);
    const [from, between, to] = ["ALLOCATING", "PROVISIONING", "COMPLETE"].map((name) =>
      Date.parse(run.log.find(({ phase }) => phase === name).createdAt),
    );
    const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))[1];
    return [(between - from) / 1000, (to - between) / 1000, Math.round(Number(peak) / 1024)];
  } finally {
    await server.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
