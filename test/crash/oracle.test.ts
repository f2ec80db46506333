import { setTimeout } from "node:timers/promises";
import { expect } from "chai";
import { parseEther } from "ethers";
import { cidOf } from "../../src/clients/ipfs/ipfs.js";
import { findOracle } from "../../src/evm/oracle.js";
import { addressOf, until, useDevnet } from "../support/chain.js";
import { gantryServer } from "../support/cli.js";
import { serveModel } from "../support/model.js";
import { describeOnPostgres, newDatabase, query } from "../support/postgres.js";
import { seeded } from "../support/random.js";

const REQUESTS = 200;
/** The model is right about all but every fifth, whose answer is no choice. */
const choiceFor = (id) => (id % 5 === 0 ? null : id % 3);

describeOnPostgres("two oracle workers under kill -9", () => {
  const chain = useDevnet();

  it(`end each of ${REQUESTS} requests exactly once`, async function () {
    this.timeout(300_000);
    const random = seeded("kill");
    const gantry = await chain.as(0);
    const oracle = (await findOracle(gantry)).connect(gantry.runner);
    const model = await serveModel(async ({ messages }) => {
      await setTimeout(Number(random.between(0n, 100n)));
      return String(choiceFor(Number(messages[1].content)));
    });
    const env = { DATABASE_URL: await newDatabase(), ORACLE_BASE_URL: model.baseUrl, ORACLE_POLL_MS: "100" };
    const start = () => gantryServer(["oracle", "--rpc", chain.rpcUrl], env);
    const workers = [start(), start()];
    const count = async (table, where = "true") =>
      Number((await query(env.DATABASE_URL, `select count(*) from ${table} where ${where}`))[0].count);
    let interrupted = 0;

    try {
      for (let round = 0; round < REQUESTS / 10; round++) {
        // Mostly one dies, while it has work in hand. Sometimes both do.
        const victims = round % 4 === 3 ? [0, 1] : [round % 2];
        for (const i of victims) expect(await workers[i].ready, workers[i].stderr()).to.have.property("url");
        const batch = Array.from({ length: 10 }, (_, i) => round * 10 + i);
        await Promise.all(
          batch.map((nonce) =>
            oracle.reason(0, String(nonce + 1), 3, { value: parseEther("0.01"), gasLimit: 300_000, nonce }),
          ),
        );
        await setTimeout(Number(random.between(100n, 700n)));
        await Promise.all(victims.map((i) => workers[i].stop("SIGKILL")));
        if ((await count("jobs")) > 0) interrupted++;
        for (const i of victims) workers[i] = start();
      }
      await until(
        async () => (await count("outbox", "status = 'confirmed'")) >= REQUESTS && (await count("jobs")) === 0,
      );
    } finally {
      await Promise.all([...workers.map((worker) => worker.stop()), model.stop()]);
    }
    expect(interrupted, "kills with work under way").to.be.above(10);

    const events = (await chain.provider.getLogs({ address: oracle.target, fromBlock: 0 })).map((log) =>
      oracle.interface.parseLog(log),
    );
    const endings = events
      .filter(({ name }) => name !== "FlapAIProviderRequestMade")
      .map(({ args }) => args.toObject());
    const proofs = new Map(
      (await query(env.DATABASE_URL, "select * from oracle_proofs")).map(({ cid, body }) => [cid, body]),
    );
    expect(endings.map(({ requestId }) => Number(requestId)).toSorted((a, b) => a - b)).to.deep.equal(
      Array.from({ length: REQUESTS }, (_, i) => i + 1),
    );
    for (const { requestId, choice, reasoningDetailsIpfsCid: cid } of endings) {
      expect(choice === undefined ? null : Number(choice), `request ${requestId}`).to.equal(
        choiceFor(Number(requestId)),
      );
      if (cid) expect(await cidOf(Buffer.from(proofs.get(cid)))).to.equal(cid);
    }
    expect(await chain.provider.getTransactionCount(addressOf(5)), "no transaction was wasted").to.equal(REQUESTS);
    expect(await chain.provider.getBalance(oracle.target)).to.equal(parseEther("1.6"));
  });
});
