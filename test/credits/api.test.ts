import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { Keypair } from "@solana/web3.js";
import { expect } from "chai";
import { sql } from "kysely";
import { poll } from "../../src/services/credits/poll.js";
import { startCredits } from "../../src/services/credits/service.js";
import {
  holderShape,
  keyShape,
  poolShape,
  runShape,
  statsShape,
  strategyShape,
} from "../../src/services/credits/shapes.js";
import { until, useFolder } from "../support/chain.js";
import { gantry, gantryJson } from "../support/cli.js";
import { USD, newWallet, useCredits } from "../support/credits.js";
import { callerOf, signText } from "../support/http.js";
import { SOL } from "../support/solana.js";
import { sharedStore } from "../support/store.js";

const token = "operator-token";
const [alice, bob] = [Keypair.generate(), Keypair.generate()];
const [A, B] = [String(alice.publicKey), String(bob.publicKey)];

describe("credits: the API", () => {
  const [rig, folder] = [useCredits(sharedStore), useFolder()];
  let service, api;
  const serve = async (env = {}) => {
    await service?.stop();
    service = await startCredits(await rig.withEnv(env), { token, host: "127.0.0.1", port: 0 });
    api = callerOf(service.url, { authorization: `Bearer ${token}` });
  };
  beforeEach(() => serve());
  afterEach(() => service.stop());
  const signIn = async (keypair) => {
    const wallet = String(keypair.publicKey);
    const { nonce, message } = (await api.post("/api/auth/challenge", { wallet })).body;
    const { body } = await api.post("/api/auth/verify", { wallet, nonce, signature: signText(keypair, message) });
    return callerOf(service.url, { authorization: `Bearer ${body.token}` });
  };
  const ended = (id) =>
    until(async () => [(await api.get(`/api/runs/${id}`)).body].find(({ status }) => status !== "RUNNING"));
  /** Alice has $50, and Bob $100. */
  const funded = async () => {
    const strategy = await rig.strategy({ customList: { [A]: 1, [B]: 2 } }, SOL);
    return { strategy, run: await ended((await api.post("/api/runs", { strategy_id: strategy.id })).body.id) };
  };

  it("keeps strategies, with the environment's defaults and fields in either case", async () => {
    const tokenMint = rig.newMint();
    await serve({
      DISTRIBUTION_TOKEN_MINT: tokenMint,
      DISTRIBUTION_MODE: "TOP_100_HOLDERS",
      KEY_LIMIT_RESET: "null",
      CRON_EXPRESSION: '"0 */2 * * *"',
      SWAP_SLIPPAGE_BPS: "75",
    });
    const { status, body } = await api.post("/api/strategies", { name: "<b>One</b>", threshold_sol: 2.5 });
    const defaults = {
      tokenMint,
      distributionMode: "TOP_N_HOLDERS",
      distributionTopN: 100,
      keyLimitReset: null,
      cronExpression: "0 */2 * * *",
      slippageBps: 75,
    };
    expect(status).to.equal(201);
    expect(strategyShape.parse(body)).to.include({
      ...defaults,
      name: "<b>One</b>",
      thresholdSol: "2.5",
      feeSource: "CLAIMABLE_POSITIONS",
    });
    const path = `/api/strategies/${body.id}`;
    expect((await api.call("PATCH", path, { keyLimitUsd: "12.5" })).body).to.include({
      keyLimitUsd: "12.5",
      thresholdSol: "2.5",
    });
    expect((await api.post(`${path}/disable`)).body).to.include({ enabled: false, nextRunAt: null });
    expect((await api.post(`${path}/enable`)).body.enabled).to.equal(true);
    await api.post("/api/strategies", {});
    expect((await api.get("/api/strategies?limit=1")).body).to.include({ total: 2, nextOffset: 1 });
    expect([(await api.call("DELETE", path)).status, (await api.get(path)).status]).to.deep.equal([200, 404]);
  });

  it("names the field of a strategy that it refuses", async () => {
    for (const [status, fields] of [
      [400, { cronExpression: "*/5 * * * *" }],
      [400, { cronExpression: "0 0 31 2 *" }],
      [400, { cronExpression: "daily" }],
      [400, { slippageBps: 1001 }],
      [400, { thresholdSol: "1e3" }],
      [400, { name: "a\u0000" }],
      [400, { colour: "red" }],
      [400, { customList: [{ wallet: { toString: 1 } }] }],
      [422, { customList: [] }],
      [422, { customList: ["1".repeat(32)] }],
      [422, { feeSource: "GANTRY" }],
      [422, { tokenMint: newWallet() }],
    ] as const) {
      const answer = await api.post("/api/strategies", { tokenMint: rig.newMint(), ...fields });
      expect([answer.status, answer.body.error?.details?.problems[0].field], answer.text).to.deep.equal([
        status,
        Object.keys(fields)[0],
      ]);
    }
    expect((await api.get("/api/strategies")).body.total).to.equal(0);
  });

  it("runs a strategy, and shows its phases, keys, usage and pool", async () => {
    const { strategy, run } = await funded();
    expect(runShape.parse(run)).to.include({ status: "COMPLETE", claimedSol: "1", swappedUsdc: "150" });
    expect([run.claimTx, run.swapTx].map((signature) => rig.devnet.ledger.history.has(signature))).to.deep.equal([
      true,
      true,
    ]);
    expect([...new Set(run.log.map(({ phase }) => phase))]).to.deep.equal([
      "PENDING",
      "CLAIMING",
      "SWAPPING",
      "ALLOCATING",
      "PROVISIONING",
      "COMPLETE",
    ]);
    expect((await api.get(`/api/runs?strategyId=${strategy.id}`)).body.items.map(({ id }) => id)).to.deep.equal([
      run.id,
    ]);
    expect((await api.get(`/api/runs/${run.id}/allocations`)).body.items[0]).to.include({
      wallet: B,
      allocatedUsd: "100",
    });
    expect((await api.post(`/api/runs/${run.id}/resume`)).status).to.equal(409);

    const { key } = (await (await signIn(alice)).post("/api/me/key")).body;
    rig.router.spend(key, 20 * USD);
    await poll(rig.credits);
    expect(keyShape.parse((await api.get("/api/keys")).body.items[0])).to.include({
      wallet: A,
      status: "active",
      limitUsd: "50",
      remainingUsd: "30",
    });
    expect((await api.get(`/api/keys/${A}/usage`)).body).to.include({
      totalUsd: "20",
      dailyUsd: "20",
      weeklyUsd: "20",
      monthlyUsd: "20",
    });
    const pool = { balanceUsd: "9980", reserveUsd: "998", promisedUsd: "130", availableUsd: "8852", runwayDays: 499 };
    expect(poolShape.parse((await api.get("/api/pool")).body)).to.include(pool);
    expect((await api.get("/api/pool/history")).body.items[0]).to.include({ balanceUsd: "9980", promisedUsd: "130" });
    expect(statsShape.parse((await api.get("/api/stats")).body)).to.include({
      totalAllocatedUsd: "150",
      totalUsedUsd: "20",
      activeKeys: 1,
    });
    expect((await api.get("/api/health")).body.checks).to.deep.equal({
      database: "ok",
      solana: "ok",
      openRouter: "ok",
      bags: "ok",
      helius: "unused",
    });
    expect(holderShape.parse((await api.post(`/api/keys/${A}/rotate`)).body).keys[0]).to.include({
      status: "ready",
      remainingUsd: "30",
    });
    expect((await api.call("DELETE", `/api/keys/${A}`)).body.keys[0].status).to.equal("revoked");
    expect((await api.get(`/api/keys/${newWallet()}`)).status).to.equal(404);
  });

  it("lets a holder reach only their own, and keeps no key in the store", async () => {
    const { strategy } = await funded();
    const [asAlice, document] = [await signIn(alice), (await api.get("/openapi.json")).body];
    expect((await new Validator().validate(document)).valid).to.equal(true);
    for (const [template, operations] of Object.entries(document.paths).filter(
      ([path]) => !path.startsWith("/api/auth"),
    ))
      for (const method of Object.keys(operations)) {
        const path = template.replace("{id}", strategy.id).replace("{wallet}", A);
        const wrong = path.startsWith("/api/me") ? api : asAlice;
        for (const caller of [wrong, callerOf(service.url)])
          expect((await caller.call(method.toUpperCase(), path)).status, path).to.equal(401);
      }
    expect((await asAlice.get("/api/me")).body.keys.map(({ wallet }) => wallet)).to.deep.equal([A]);
    expect((await asAlice.post("/api/me/key", { wallet: B })).status).to.equal(400);
    expect((await (await signIn(Keypair.generate())).post("/api/me/key")).status).to.equal(404);

    const keys = [(await asAlice.post("/api/me/key")).body.key];
    keys.push((await asAlice.post("/api/me/key/rotate")).body.key);
    expect((await asAlice.post("/api/me/key/rotate")).status).to.equal(429);
    expect(keys.map((key) => rig.router.spend(key, 1))).to.deep.equal([401, 200]);

    const { url } = (await asAlice.post("/api/me/connect")).body;
    const code = new URL((await fetch(url, { redirect: "manual" })).headers.get("location")).searchParams.get("code");
    expect((await (await signIn(bob)).post("/api/me/connect/finish", { code })).status).to.equal(400);
    rig.router.spend((await asAlice.post("/api/me/connect/finish", { code })).body.key, 3 * USD);
    await poll(rig.credits);
    expect((await asAlice.get("/api/me")).body.ownAccount.usageUsd).to.equal("3");
    const tables = await sql<any>`select tablename from pg_tables where tablename like 'credit%'`.execute(rig.store);
    for (const { tablename } of tables.rows)
      expect(JSON.stringify((await sql`select * from ${sql.table(tablename)}`.execute(rig.store)).rows)).not.to.contain(
        "sk-or-",
      );
    expect((await asAlice.call("DELETE", "/api/me/connect")).body.ownAccount).to.equal(null);
  });

  it("does not end a spent key, since no new one could follow", async () => {
    const [, asAlice] = [await funded(), await signIn(alice)];
    const { key, hash } = (await asAlice.post("/api/me/key")).body;
    rig.router.spend(key, 50 * USD);
    await poll(rig.credits);
    expect((await asAlice.post("/api/me/key/rotate")).body.error.code).to.equal("NO_CREDIT");
    expect(rig.router.keys.get(hash).disabled).to.equal(false);
  });

  it("keeps the operator's routes, and only those, to the allowed addresses", async () => {
    await serve({ API_IP_ALLOWLIST: "10.0.0.0/8, ::1" });
    expect((await api.get("/api/stats", { "x-forwarded-for": "10.0.0.1" })).status).to.equal(403);
    expect((await (await signIn(alice)).get("/api/me")).status).to.equal(200);
    await serve({ API_IP_ALLOWLIST: "127.0.0.0/8" });
    expect((await api.get("/api/stats")).status).to.equal(200);
  });

  it("starts nothing and makes no key while it is paused", async () => {
    const [{ strategy }, asAlice] = [await funded(), await signIn(alice)];
    await api.post("/api/pause");
    for (const { body } of [
      await api.post("/api/runs", { strategyId: strategy.id }),
      await asAlice.post("/api/me/key"),
    ])
      expect(body.error.code).to.equal("HALTED");
    await api.post("/api/unpause");
    expect((await asAlice.post("/api/me/key")).status).to.equal(201);
  });

  it("is managed from the command line, with a list as Excel saves it", async () => {
    const [env, file, mint] = [
      { CREDITS_URL: service.url, API_AUTH_TOKEN: token },
      join(folder.path, "list.txt"),
      rig.newMint(),
    ];
    writeFileSync(file, `\uFEFFWallet\tWeight\r\n${A}\t1\r\n${B}\t2\r\n`, "utf16le");
    const { id } = await gantryJson(
      ["credits", "strategies", "create", "--mint", mint, "--list", file, "--reset", "none"],
      { env },
    );
    rig.bags.accrue(mint, 200n * SOL);
    const [failed, refused] = await Promise.all([
      gantry(["credits", "runs", "start", id], { env }),
      gantry(["credits", "serve"]),
    ]);
    expect([failed.code, refused.code]).to.deep.equal([1, 1]);
    expect(refused.stderr).to.contain("Set API_AUTH_TOKEN");
    await serve({ MAX_CLAIMABLE_SOL_PER_RUN: "200" });
    writeFileSync(file, `CREDITS_URL=${service.url}\r\nAPI_AUTH_TOKEN="${token}"\r\n`);
    const { stdout } = await gantry([
      "credits",
      "runs",
      "resume",
      /resume (\w+)"/.exec(failed.stderr)[1],
      "--env",
      file,
    ]);
    expect(stdout).to.contain("$30000 among 2");
  });
});
