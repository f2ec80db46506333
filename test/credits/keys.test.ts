import { once } from "node:events";
import { createServer } from "node:http";
import { expect } from "chai";
import { sql } from "kysely";
import { openOpenRouter } from "../../src/clients/openrouter/openrouter.js";
import { revokeKey, rotateKey } from "../../src/services/credits/keys.js";
import { poll } from "../../src/services/credits/poll.js";
import { USD, newWallet, useCredits } from "../support/credits.js";
import { failureOf } from "../support/chain.js";
import { SOL } from "../support/solana.js";
import { sharedStore } from "../support/store.js";

const [A, B] = [newWallet(), newWallet()];

describe("credits: keys and the pool", () => {
  const rig = useCredits(sharedStore);
  /** A has $150. */
  const funded = async (fields = {}) => {
    const strategy = await rig.strategy({ customList: [A], ...fields }, SOL);
    await rig.run(strategy);
    return { strategy, key: await rig.collect(strategy, A), holder: { strategy_id: strategy.id, wallet: A } };
  };
  const spend = ({ key }, dollars) => expect(rig.router.spend(key, dollars * USD)).to.equal(200);

  it("shows a key once, with no reset, and tops it up at the next run", async () => {
    const { strategy, key } = await funded();
    expect(rig.router.keys.get(key.hash)).to.include({ limit: 150 * USD, limit_reset: null });
    expect((await failureOf(rig.collect(strategy, A))).code).to.equal("KEY_ALREADY_SHOWN");
    rig.bags.accrue(strategy.token_mint, SOL);
    expect(await rig.run(strategy)).to.include({ keys_updated: 1, keys_provisioned: 0 });
    expect(rig.limitOf(key)).to.equal(300);
  });

  it("promises no more than the balance less the reserve, and funds the rest once there is more", async () => {
    rig.router.account.bought = 100 * USD;
    const strategy = await rig.strategy({ customList: { [A]: 1, [B]: 2 } }, SOL);
    await rig.run(strategy);
    expect(await rig.column(strategy, "remainingUsd")).to.deep.equal({ [A]: "30", [B]: "60" });
    expect(await rig.column(strategy, "carriedUsd")).to.deep.equal({ [A]: "20", [B]: "40" });
    const key = await rig.collect(strategy, B);
    rig.router.account.bought = 1000 * USD;
    await poll(rig.credits);
    expect([rig.limitOf(key), await rig.column(strategy, "carriedUsd")]).to.deep.equal([100, { [A]: "0", [B]: "0" }]);
  });

  it("carries what is over the cap, and releases it as the key spends", async () => {
    const { key } = await funded({ keyLimitUsd: 60, keyLimitReset: null });
    const limits = [];
    for (const dollars of [0, 50, 60]) {
      spend(key, dollars);
      await poll(rig.credits);
      limits.push(rig.limitOf(key));
    }
    expect(limits).to.deep.equal([60, 110, 150]);
  });

  it("gives out in each period only what is still owed", async () => {
    const { key } = await funded({ keyLimitUsd: 60, keyLimitReset: "monthly" });
    const limits = [];
    for (const dollars of [60, 60, 30, 0]) {
      spend(key, dollars);
      await poll(rig.credits);
      limits.push(rig.limitOf(key));
      await sql`update credit_usage set day = '19' || substr(day, 3) || ${String(limits.length)} where day > '2'`.execute(
        rig.store,
      );
      await poll(rig.credits);
    }
    expect(limits).to.deep.equal([60, 120, 150, 150]);
  });

  it("takes back a reset that was set at OpenRouter", async () => {
    const { key } = await funded();
    rig.router.keys.get(key.hash).limit_reset = "daily";
    await poll(rig.credits);
    expect(rig.router.keys.get(key.hash).limit_reset).to.equal(null);
  });

  it("keeps the remaining balance through a rotation, less requests that were under way", async () => {
    const { strategy, key, holder } = await funded();
    spend(key, 40);
    await rotateKey(rig.credits, holder, "operator");
    const next = await rig.collect(strategy, A);
    expect([rig.router.spend(key.key, 1), rig.limitOf(next)]).to.deep.equal([401, 110]);
    rig.router.keys.get(key.hash).usage += 5 * USD;
    await sql`update credit_keys set delete_at = now() - interval '1 second'`.execute(rig.store);
    await poll(rig.credits);
    expect([[...rig.router.keys.keys()], rig.limitOf(next)]).to.deep.equal([[next.hash], 105]);
  });

  it("rotates a key of 90 days, and replaces one that was deleted at OpenRouter", async () => {
    const { strategy, key } = await funded();
    await sql`update credit_keys set created_at = now() - interval '90 days 1 minute'`.execute(rig.store);
    await poll(rig.credits);
    expect(rig.router.spend(key.key, 1)).to.equal(401);
    rig.router.keys.delete((await rig.collect(strategy, A)).hash);
    await poll(rig.credits);
    expect(rig.limitOf(await rig.collect(strategy, A))).to.equal(150);
  });

  it("revokes a key, frees its credit, and can restore it", async () => {
    const { strategy, key, holder } = await funded();
    spend(key, 40);
    await revokeKey(rig.credits, holder);
    await poll(rig.credits);
    expect([rig.router.keys.size, await rig.column(strategy, "carriedUsd")]).to.deep.equal([0, { [A]: "110" }]);
    expect((await failureOf(rig.collect(strategy, A))).code).to.equal("KEY_REVOKED");
    await rotateKey(rig.credits, holder, "operator");
    await poll(rig.credits);
    expect(rig.limitOf(await rig.collect(strategy, A))).to.equal(110);
  });

  it("finds a key whose answer was lost, on any page, and leaves others' keys alone", async () => {
    const [{ openRouter }, strategy] = [rig.credits, await rig.strategy({ customList: [A] }, SOL)];
    await rig.run(strategy);
    const others = [];
    for (const name of ["mine", "also mine", `gantry-credits-other-${"0".repeat(32)}`])
      others.push((await openRouter.createKey(name, 1n, null)).hash);
    const createKey = (...args) => openRouter.createKey(...args).then(() => Promise.reject(new Error("lost")));
    await failureOf(rig.collect(strategy, A, { ...rig.credits, openRouter: { ...openRouter, createKey } }));
    const { hash } = await rig.collect(strategy, A);
    rig.router.account.pageSize = 2;
    await poll(rig.credits);
    expect([...rig.router.keys.keys()]).to.deep.equal([...others, hash]);
  });

  it("makes one key for requests that come together", async () => {
    const strategy = await rig.strategy({ customList: [A] }, SOL);
    await rig.run(strategy);
    const results = await Promise.allSettled([1, 2, 3].map(() => rig.collect(strategy, A)));
    await poll(rig.credits);
    expect(results.flatMap((result: any) => result.value?.hash ?? []))
      .to.have.length(1)
      .and.deep.equal([...rig.router.keys.keys()]);
  });

  it("reads usage under the kill switch, and raises no limit", async () => {
    const { strategy, key } = await funded({ keyLimitUsd: 60, keyLimitReset: null });
    spend(key, 0.07);
    await poll(await rig.withEnv({ EXECUTION_KILL_SWITCH: "1" }));
    expect([rig.limitOf(key), await rig.column(strategy, "totalUsedUsd")]).to.deep.equal([60, { [A]: "0.07" }]);
  });
});

describe("OpenRouter's client", () => {
  it("repeats a request after a 429, never after a 5xx, and keeps an odd answer out of its error", async () => {
    const answers = [
      [429, '{"error":{"code":429,"message":"Slow"}}'],
      [500, '{"error":{"code":500,"message":"Oops"}}'],
      [201, '{"key":"sk-or-v1-secret"}'],
    ];
    const server = createServer((_, response) => {
      const [status, body] = answers.shift();
      response.writeHead(status as number, { "content-type": "application/json", "retry-after": "0" }).end(body);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    try {
      const client = await openOpenRouter("key", `http://127.0.0.1:${(server.address() as any).port}`);
      expect((await failureOf(client.createKey("a", 1n, null))).message).to.contain("HTTP 500: Oops");
      expect(answers).to.have.length(1);
      expect((await failureOf(client.createKey("a", 1n, null))).message)
        .to.contain("does not describe")
        .and.not.contain("secret");
    } finally {
      server.close().closeAllConnections();
    }
  });
});
