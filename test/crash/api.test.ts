import { setTimeout } from "node:timers/promises";
import { expect } from "chai";
import { EXAMPLE } from "../../src/services/api/doppler/request.js";
import { MulticurveLaunchpad__factory } from "../../typechain-types/index.js";
import { addressOf, until, useDevnet } from "../support/chain.js";
import { gantryServer } from "../support/cli.js";
import { callerOf } from "../support/http.js";
import { describeOnPostgres, newDatabase, query } from "../support/postgres.js";

const [LAUNCHES, AT_ONCE, KILL_EVERY] = [300, 30, 37];

describeOnPostgres("two replicas of the launch API under kill -9", () => {
  const chain = useDevnet();

  it(`turn ${LAUNCHES} launches, each of them retried, into as many tokens, with no nonce gap`, async function () {
    this.timeout(400_000);
    const env = { DATABASE_URL: await newDatabase(), API_KEY: "k", RATE_LIMIT_MAX: "1000000", LOG_LEVEL: "warn" };
    const start = () => gantryServer(["serve", "--rpc", chain.rpcUrl], env);
    const [replicas, answers, seen] = [[start(), start()], [], { cut: 0, kills: 0, recovered: 0 }];
    const post = async (replica, body, key) =>
      callerOf((await replicas[replica].ready).url, { "x-api-key": "k" }).post("/v1/launches", body, {
        "idempotency-key": key,
      });

    const launch = async (i) => {
      const body = { ...EXAMPLE, tokenMetadata: { ...EXAMPLE.tokenMetadata, name: `Token ${i}` } };
      const got = [];
      for (let tries = i; got.length < 2; tries++) {
        const answer = await post(tries % 2, body, `launch-${i}`).catch(() => void seen.cut++);
        if (answer?.status === 200) got.push(answer);
        else await setTimeout(200);
        if (answer && answer.status !== 200)
          expect(answer.body.error.code, answer.text).to.equal("IDEMPOTENCY_KEY_IN_FLIGHT");
      }
      expect(got[1].text).to.equal(got[0].text);
      if (got[0].headers.has("x-idempotency-replayed")) seen.recovered++;
      if (answers.push(got[0].body) % KILL_EVERY > 0) return;
      // Mostly one dies, with requests in hand. Sometimes both do.
      const round = answers.length / KILL_EVERY;
      for (const victim of round % 4 === 3 ? [0, 1] : [round % 2]) {
        void replicas[victim].stop("SIGKILL");
        replicas[victim] = start();
        seen.kills++;
      }
    };
    try {
      expect((await post(0, EXAMPLE, undefined)).body.error.code).to.equal("IDEMPOTENCY_KEY_REQUIRED");
      let next = 0;
      const caller = async () => {
        while (next < LAUNCHES) await launch(next++);
      };
      await Promise.all(Array.from({ length: AT_ONCE }, caller));
      await until(
        async () => (await query(env.DATABASE_URL, "select 1 from outbox where status <> 'confirmed'")).length === 0,
      );
    } finally {
      await Promise.all(replicas.map((replica) => replica.stop("SIGKILL")));
    }
    console.log(
      `      ${seen.kills} kills cut ${seen.cut} requests; ${seen.recovered} retries found their transaction.`,
    );
    expect(seen.cut).to.be.above(30);

    const launchpad = MulticurveLaunchpad__factory.connect(chain.contracts.MulticurveLaunchpad, chain.provider);
    const tokens = (await launchpad.queryFilter(launchpad.filters.MulticurveLaunched())).map(({ args }) => args.token);
    expect(tokens)
      .to.have.length(LAUNCHES)
      .and.have.members(answers.map(({ predicted }) => predicted.tokenAddress));
    for (const tag of ["latest", "pending"])
      expect(await chain.provider.getTransactionCount(addressOf(0), tag)).to.equal(LAUNCHES);
  });
});
