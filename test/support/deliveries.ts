import { setTimeout } from "node:timers/promises";
import { expect } from "chai";
import { ZeroAddress, parseEther } from "ethers";
import { devnetAccount } from "../../src/devnet/accounts.js";
import { deliverWebhook } from "../../src/devnet/quicknode.js";
import { connect, launchToken } from "../../src/index.js";
import { Portal__factory } from "../../typechain-types/index.js";
import { addressOf, until } from "./chain.js";
import { gantryServer } from "./cli.js";
import { newDatabase, query } from "./postgres.js";
import { seeded } from "./random.js";

export const BOT = {
  QUICKNODE_SECURITY_TOKEN: "secret",
  MIN_COPY_TRADE_AMOUNT: "0",
  COPY_TRADE_MULTIPLIER: "0.5",
  LOG_LEVEL: "warn",
};

/** Returns a function with which the leader buys for `wei`, and which gives that trade's delivery. */
export async function leaderOf({ provider, contracts }) {
  const leader = devnetAccount(1, provider);
  const { token } = await launchToken(await connect({ runner: leader, portal: contracts.Portal }), {
    name: "A",
    symbol: "A",
    addressSuffix: "",
  });
  const portal = Portal__factory.createInterface();
  return async (wei) => {
    const data = portal.encodeFunctionData("swapExactInput", [[ZeroAddress, token, wei, 0, "0x"]]);
    const request = {
      from: leader.address,
      to: contracts.Portal,
      data,
      value: `0x${wei.toString(16)}`,
      gas: "0x40000",
    };
    const { transactionHash } = await provider.send("eth_sendTransactionSync", [request]);
    return { trades: [{ transactionHash, buyer: leader.address, logs: [{ token }] }] };
  };
}

/** A third of the deliveries are repeats. Each trade has a size of its own, by which its copy is found on the chain. */
export async function deliverUnderKills(devnet, deliveries, killEvery) {
  const [random, trade, count] = [seeded("deliveries"), await leaderOf(devnet), Math.ceil((deliveries * 2) / 3)];
  const env = { ...BOT, DATABASE_URL: await newDatabase(), MAX_TRADE_AGE_SECONDS: "600" };
  const start = () => gantryServer(["copytrade", "--rpc", devnet.rpcUrl], env);
  const [replicas, payloads, sizeOf] = [[start(), start()], [], (i) => parseEther("0.0001") + 2n * BigInt(i)];
  const open = async () =>
    (
      await query(
        env.DATABASE_URL,
        "select 1 from copy_trades where status in ('new', 'sent') union all select 1 from jobs",
      )
    ).length;
  let [kills, interrupted] = [0, 0];
  try {
    for (let i = 1; i <= deliveries; i++) {
      if (i % 3 > 0) payloads.push(await trade(sizeOf(payloads.length)));
      const payload = i % 3 > 0 ? payloads.at(-1) : payloads[Number(random.between(0n, BigInt(payloads.length - 1)))];
      const { url } = await replicas[i % 2].ready;
      expect((await deliverWebhook(`${url}/webhook`, "secret", payload)).status).to.equal(200);
      if (i % killEvery > 0) continue;
      await setTimeout(Number(random.between(0n, 40n)));
      const victims = (i / killEvery) % 3 === 0 ? [0, 1] : [(i / killEvery) % 2];
      await Promise.all(victims.map((victim) => replicas[victim].stop("SIGKILL")));
      if (await open()) interrupted++;
      for (const victim of victims) [replicas[victim], kills] = [start(), kills + 1];
    }
    await until(async () => (await setTimeout(200), (await open()) === 0));
  } finally {
    await Promise.all(replicas.map((replica) => replica.stop("SIGKILL")));
  }
  const portal = Portal__factory.connect(devnet.contracts.Portal, devnet.provider);
  const copies = (await portal.queryFilter(portal.filters.TokenBought()))
    .map(({ args }) => args)
    .filter(({ buyer }) => buyer === addressOf(0));
  expect(copies.map(({ eth }) => eth).toSorted((a, b) => Number(a - b))).to.deep.equal(
    Array.from({ length: count }, (_, i) => sizeOf(i) / 2n),
  );
  expect(await devnet.provider.getTransactionCount(addressOf(0))).to.equal(count);
  const [{ tokens }] = await query(env.DATABASE_URL, "select tokens from copy_positions");
  expect(BigInt(tokens)).to.equal(copies.reduce((total, { amount }) => total + amount, 0n));
  return { trades: count, kills, interrupted };
}
