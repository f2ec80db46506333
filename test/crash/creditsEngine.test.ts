import { Connection } from "@solana/web3.js";
import { expect } from "chai";
import { sql } from "kysely";
import { advance } from "../../src/services/credits/engine.js";
import { rotateKey } from "../../src/services/credits/keys.js";
import { poll } from "../../src/services/credits/poll.js";
import { startRun } from "../../src/services/credits/runs.js";
import { openStore } from "../../src/services/store/store.js";
import { USD, emptyStore, newWallet, useCredits } from "../support/credits.js";
import { describeOnPostgres, newDatabase } from "../support/postgres.js";
import { SOL } from "../support/solana.js";

const [A, B] = [newWallet(), newWallet()];

describeOnPostgres("the credits engine", () => {
  let databaseUrl;
  const rig = useCredits(async () => openStore({ databaseUrl: (databaseUrl = await newDatabase()) }));
  after(() => rig.store.destroy());

  /**
   * A process that dies before its nth write or outside call, and does nothing from then on. Dying before one is dying
   * after the one before it, so counting up tries every gap. Reads of the store change nothing, and are not counted.
   */
  const dyingAt = (n) => {
    const life = { left: n };
    const tick = (cost = 1) => {
      if ((life.left -= cost) <= 0) throw new Error("Dead");
    };
    const mortal = (client) =>
      Object.fromEntries(
        Object.entries(client).map(([name, call]: any) => [name, async (...args) => tick() ?? call(...args)]),
      );
    const store = rig.store.withPlugin({
      transformQuery: ({ node }) => tick(node.kind === "SelectQueryNode" ? 0 : 1) ?? node,
      transformResult: async ({ result }) => result,
    });
    const connection = new Connection(rig.devnet.rpcUrl, {
      commitment: "confirmed",
      fetch: async (...args) => tick() ?? fetch(...args),
    });
    const { outbox, bags, openRouter } = rig.credits;
    const clients = { bags: mortal(bags), swapper: mortal(bags), openRouter: mortal(openRouter) };
    return {
      life,
      credits: {
        ...rig.credits,
        ...clients,
        store,
        outbox: { ...outbox, store, gantry: { ...outbox.gantry, connection } },
      },
    };
  };
  const everyGap = async (attempt) => {
    for (let n = 1; ; n++) {
      const { life, credits } = dyingAt(n);
      await emptyStore(rig.store);
      rig.router.keys.clear();
      await attempt(credits, `Dead at ${n}`);
      if (life.left > 0) return n - 1;
    }
  };
  /** A has a key, with $50 of a first run. B has none. */
  const started = async () => {
    const strategy = await rig.strategy({ customList: { [A]: 1, [B]: 2 } });
    const rows = [
      [A, 50],
      [B, 100],
    ].map(([wallet, dollars]: any) => ({
      strategy_id: strategy.id,
      wallet,
      earned: dollars * USD,
      funded: dollars * USD,
    }));
    await rig.store.insertInto("credit_accounts").values(rows).execute();
    return { strategy, key: await rig.collect(strategy, A) };
  };

  it("ends a run with the same limits wherever it dies, with each claim and swap done once", async function () {
    this.timeout(300_000);
    const gaps = await everyGap(async (dying, where) => {
      const { strategy, key } = await started();
      rig.bags.accrue(strategy.token_mint, SOL, 2n * SOL);
      const [run, before] = [await startRun(rig.credits, strategy.id), rig.devnet.ledger.history.size];
      await advance(dying, run.id).catch(() => undefined);
      // The two seconds before the outbox sends again.
      await sql`update solana_outbox set sent_at = null where status = 'pending'`.execute(rig.store);
      expect(await rig.finish(run), where).to.include({
        status: "COMPLETE",
        claimed_sol: "3000000000",
        keys_updated: 1,
        keys_provisioned: 1,
      });
      expect([rig.limitOf(key), rig.devnet.ledger.history.size - before], where).to.deep.equal([200, 3]);
      expect(await rig.column(strategy, "remainingUsd"), where).to.deep.equal({ [A]: "200", [B]: "400" });
    });
    console.log(`      ${gaps} gaps`);
    expect(gaps).to.be.above(50);
  });

  it("ends a rotation with one live key and the same balance wherever it dies", async () => {
    const gaps = await everyGap(async (dying, where) => {
      const { strategy, key } = await started();
      const replace = async (credits) => {
        await rotateKey(credits, { strategy_id: strategy.id, wallet: A }, "holder");
        return rig.collect(strategy, A, credits);
      };
      rig.router.spend(key.key, 20 * USD);
      const next = await replace(dying).catch(() => replace(rig.credits));
      await poll(rig.credits);
      const live = [...rig.router.keys.values()].filter(({ disabled }) => !disabled);
      expect(
        live.map(({ hash, limit }) => [hash, limit]),
        where,
      ).to.deep.equal([[next.hash, 30 * USD]]);
    });
    console.log(`      ${gaps} gaps`);
    expect(gaps).to.be.above(8);
  });

  it("keeps within the pool while strategies run at once in two replicas, even the same run", async () => {
    rig.router.account.bought = 400 * USD;
    const store = await openStore({ databaseUrl });
    const replica = { ...rig.credits, store, outbox: { ...rig.credits.outbox, store } };
    const strategies = await Promise.all([1, 2, 3].map(() => rig.strategy({ customList: [A, B] }, SOL)));
    const [runs, before] = [
      await Promise.all(strategies.map(({ id }) => startRun(rig.credits, id))),
      rig.devnet.ledger.history.size,
    ];
    await Promise.all(runs.flatMap(({ id }) => [advance(rig.credits, id), advance(replica, id)])).finally(() =>
      store.destroy(),
    );
    for (const run of runs) expect((await rig.finish(run)).error).to.equal(null);
    const { rows } = await sql`select sum(earned) as earned, sum(funded) as funded from credit_accounts`.execute(
      rig.store,
    );
    expect([rows[0], rig.devnet.ledger.history.size - before]).to.deep.equal([
      { earned: "450000000", funded: "360000000" },
      6,
    ]);
  });
});
