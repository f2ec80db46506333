import { utils } from "@coral-xyz/anchor";
import { Keypair } from "@solana/web3.js";
import { expect } from "chai";
import { fastify } from "fastify";
import { solanaAccount } from "../../src/devnet/solana/genesis.js";
import { until } from "../support/chain.js";
import { gantryServer } from "../support/cli.js";
import { USD, newWallet, startOutside } from "../support/credits.js";
import { callerOf, signText } from "../support/http.js";
import { describeOnPostgres, newDatabase, query } from "../support/postgres.js";
import { SOL } from "../support/solana.js";

const [signer, alice] = [solanaAccount(0), Keypair.generate()];
const [A, B] = [String(alice.publicKey), newWallet()];

describeOnPostgres("gantry credits serve", () => {
  let outside, env, proxy, victim, marks;
  const servers = [];
  const start = async (more = {}) => {
    const server = gantryServer(["credits", "serve"], { ...env, ...more });
    servers.push(server);
    victim = server;
    const { url } = await server.ready;
    expect(url, server.stderr()).to.be.a("string");
    return { server, url, api: callerOf(url, { authorization: "Bearer operator-token" }) };
  };
  beforeEach(async () => {
    [outside, proxy, marks] = [await startOutside(), fastify({ forceCloseConnections: true }), []];
    const hosts = { rpc: outside.devnet.rpcUrl, bags: outside.bags.url, router: outside.router.baseUrl };
    // Passes a request on. If it is the next of `marks`, the service is killed before it hears the answer.
    proxy.removeAllContentTypeParsers();
    proxy.addContentTypeParser("*", { parseAs: "string" }, async (_, body) => body);
    proxy.all("/*", async ({ url, method, headers, body }, reply) => {
      const [, host, path] = /^\/(\w+)(.*)/.exec(url);
      const kept = Object.entries(headers).filter(([name]) => /^(authorization|x-api-key|content-type)$/.test(name));
      const answer = await fetch(hosts[host] + path, { method, headers: kept, body } as any);
      if (marks.length > 0 && `${method} ${url} ${body}`.includes(marks[0]))
        await victim.stop(marks.shift() && "SIGKILL");
      return reply
        .code(answer.status)
        .type("application/json")
        .send(await answer.text());
    });
    const url = await proxy.listen({ host: "127.0.0.1", port: 0 });
    outside.bags.agents.set("agent-jwt", signer);
    env = {
      DATABASE_URL: await newDatabase(),
      API_AUTH_TOKEN: "operator-token",
      SOLANA_RPC_URL: `${url}/rpc`,
      BAGS_API_KEY: outside.bags.apiKey,
      BAGS_API_URL: `${url}/bags`,
      OPENROUTER_MANAGEMENT_KEY: outside.router.managementKey,
      OPENROUTER_BASE_URL: `${url}/router`,
      OPENROUTER_DEBUG: "true",
      FEE_THRESHOLD_SOL: "1",
      DEFAULT_KEY_LIMIT_USD: "500",
      MIN_CRON_INTERVAL_HOURS: "0",
      MAX_DAILY_RUNS: "100",
    };
  });
  afterEach(async () => {
    await Promise.all(servers.map((server) => server.stop()));
    for (const server of servers.splice(0)) expect(server.stderr()).not.to.contain("sk-or-");
    await Promise.all([proxy.close(), outside.stop()]);
  });

  it("ends with an undisturbed run's limits when it is killed in each phase, and as it makes a key", async function () {
    this.timeout(300_000);
    env.SIGNER_PRIVATE_KEY = utils.bytes.bs58.encode(signer.secretKey);
    let { server, url, api } = await start();
    const restart = async () => {
      await server.closed;
      // The dead process's leases would run out in ten seconds.
      await query(env.DATABASE_URL, "update jobs set run_at = now()");
      ({ server, url, api } = await start());
    };
    const tokenMint = outside.newMint();
    outside.give(tokenMint, A, 1);
    outside.give(tokenMint, B, 2);
    const strategyId = (await api.post("/api/strategies", { tokenMint, enabled: false })).body.id;
    const run = async (...kills) => {
      outside.bags.accrue(tokenMint, SOL);
      marks = kills;
      await api.post("/api/runs", { strategyId }).catch(() => undefined);
      for (let left = kills.length; left > 0; left--) await restart();
      await until(async () => (await api.get("/api/runs")).body.items[0].status !== "RUNNING");
    };
    const { nonce, message } = (await api.post("/api/auth/challenge", { wallet: A })).body;
    const { token } = (await api.post("/api/auth/verify", { wallet: A, nonce, signature: signText(alice, message) }))
      .body;
    const collect = () => callerOf(url, { authorization: `Bearer ${token}` }).post("/api/me/key");
    await run();

    marks = ["POST /router/keys"];
    await collect().catch(() => undefined);
    const [lost] = outside.router.keys.keys();
    await restart();
    const { hash } = (await collect()).body;
    expect(outside.router.keys.get(hash).limit).to.equal(50 * USD);

    const before = outside.devnet.ledger.history.size;
    await run("sendTransaction", "/trade/swap", "sendTransaction", "getProgramAccounts", "PATCH /router/keys");
    await until(() => !outside.router.keys.has(lost));
    expect([...outside.router.keys.values()].map(({ limit }) => limit)).to.deep.equal([100 * USD]);
    expect((await api.get("/api/keys")).body.items.map(({ remainingUsd }) => remainingUsd)).to.deep.equal([
      "200",
      "100",
    ]);
    expect(outside.devnet.ledger.history.size - before).to.equal(2);
  });

  it("runs each time of a schedule once in two replicas, which sign as a Bags Agent", async () => {
    const agent = {
      BAGS_AGENT_USERNAME: "someone",
      BAGS_AGENT_JWT: "agent-jwt",
      BAGS_AGENT_WALLET_ADDRESS: String(signer.publicKey),
    };
    const [[first, second], tokenMint] = [await Promise.all([start(agent), start(agent)]), outside.newMint()];
    outside.bags.accrue(tokenMint, SOL);
    await first.api.post("/api/strategies", { tokenMint, customList: [A], cronExpression: "*/2 * * * * *" });
    const times = () =>
      query(
        env.DATABASE_URL,
        "select floor(extract(epoch from created_at) / 2) as tick from credit_audit where action in ('RUN_STARTED', 'RUN_SKIPPED')",
      );
    const ticks = await until(async () => [await times()].find((rows) => rows.length >= 4));
    expect(new Set(ticks.map(({ tick }) => tick)).size).to.equal(ticks.length);
    await until(async () => (await second.api.get("/api/stats")).body.totalProvisionedUsd !== "0");
    expect((await second.api.get("/api/stats")).body).to.include({ totalClaimedSol: "1", totalAllocatedUsd: "150" });
  });
});
