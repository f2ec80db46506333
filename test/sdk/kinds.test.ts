import { expect } from "chai";
import { Contract, parseEther } from "ethers";
import {
  buy,
  claimFees,
  convertTax,
  executeTrade,
  getClaimable,
  getToken,
  launchToken,
  planLaunch,
  planLaunchOnChain,
  quoteTrade,
  sell,
  voteToGraduate,
} from "../../src/index.js";
import { addressOf, erc20, failureOf, useDevnet } from "../support/chain.js";
import { seeded } from "../support/random.js";

describe("every kind of sale, through the SDK", () => {
  const chain = useDevnet();
  let creator, alice;
  before(async () => void ([creator, alice] = [await chain.as(0), await chain.as(1)]));
  const launch = async (fields) => (await launchToken(creator, { name: "T", symbol: "T", ...fields })).token;
  const balance = (token, index) => erc20(token, chain.provider).balanceOf(addressOf(index));
  /** Fixes the next block's time, so that a quote and its trade see the same one. */
  const nextBlockIn = async (seconds) =>
    chain.provider.send("evm_setNextBlockTimestamp", [(await chain.provider.getBlock("latest")).timestamp + seconds]);

  it("plans offline what each launchpad then offers, and makes the planned first buy at the floor", async () => {
    for (const kind of ["curve", "fourmeme", "degen", "refundable", "locking"]) {
      const file = {
        name: "T",
        symbol: "T",
        sale: { kind },
        fees: { floor: "2%", schedule: { kind: "hold" } },
        firstBuy: "1",
      };
      const plan = planLaunch(file);
      expect(await planLaunchOnChain(creator, file)).to.deep.equal(plan);
      const { token, firstBuy } = await launchToken(creator, file);
      expect(firstBuy).to.deep.equal({ amountIn: plan.firstBuy.amountIn, amountOut: await balance(token, 0) });
      expect(firstBuy.amountOut).to.equal(plan.firstBuy.amountOut);
      expect(await getToken(creator, token)).to.include({ kind, raise: plan.raise, buyFeeBps: 200 });
      expect(plan.firstBuy.fee).to.be.within(parseEther("0.0196"), parseEther("0.02"));
    }
  });

  for (const kind of ["curve", "fourmeme", "degen"]) {
    it(`gets exactly what was quoted on a ${kind} sale under each schedule, up to graduation`, async () => {
      const schedules = [
        { kind: "hold", holdSteps: 5, steps: 80 },
        { kind: "exponential", stepSeconds: 2 },
        { kind: "marketCap" },
        { kind: "sizeLimiter", increment: "2%" },
      ];
      for (const schedule of schedules) {
        const token = await launch({
          sale: { kind, graduateTo: "uniswapV4" },
          fees: { schedule, volatility: true },
          addressSuffix: "",
        });
        const { raise } = await getToken(alice, token);
        await (await erc20(token, alice.runner).approve(chain.contracts.TokenManager, 10n ** 27n)).wait();
        const { between } = seeded(kind + schedule.kind);
        let aboveFloor = 0;
        for (let i = 0; i < 7; i++) {
          await nextBlockIn(Number(between(1n, 14n)));
          const size = i === 6 ? raise * 200n : between(raise / 50n, raise / 7n);
          const [side, amount] = i % 3 === 2 ? ["sell", (await balance(token, 1)) / 3n] : ["buy", size];
          const quoted = await quoteTrade(alice, { token, side, amount, slippageBps: 0 });
          const result = await executeTrade(alice, quoted);
          expect(result, `${schedule.kind} ${i}`).to.include({
            amountIn: quoted.amountIn,
            amountOut: quoted.amountOut,
            fee: quoted.fee,
          });
          expect(result.graduation !== null).to.equal(i === 6);
          if (side === "buy" && result.fee * 80n > result.amountIn) aboveFloor++;
        }
        expect(aboveFloor, schedule.kind).to.be.above(1);
      }
    });
  }

  it("refunds a whole position once, and shares its spare tokens", async () => {
    const token = await launch({ sale: { kind: "refundable" }, firstBuy: "1.01" });
    const bought = await buy(alice, { token, amount: parseEther("1.01") });
    const all = { token, amount: await balance(token, 0) };
    expect((await failureOf(sell(creator, { token, amount: all.amount / 2n }))).code).to.equal("RefundIsWhole");
    expect((await sell(creator, all)).amountOut).to.equal(parseEther("0.99"));
    // Alice now holds what her 1 ETH would have bought from the start.
    expect(await balance(token, 1))
      .to.equal(all.amount)
      .and.to.be.above(bought.amountOut);
    expect((await failureOf(buy(creator, { token, amount: parseEther("1") }))).code).to.equal("AlreadyRefunded");
  });

  it("names a lock's end, and lets five holders vote a curve to the DEX and claim their reward", async () => {
    const token = await launch({ sale: { kind: "locking", lockTime: "12h" } });
    const voters = await Promise.all([1, 2, 3, 4, 5].map(chain.as));
    await buy(alice, { token, amount: parseEther("0.3") });
    expect((await failureOf(sell(alice, { token, amount: 10n ** 20n }))).message).to.match(/locked until 20\d\d-/);
    expect((await failureOf(voteToGraduate(alice, token))).code).to.equal("VoteNotOpen");
    for (const voter of voters.slice(1)) await buy(voter, { token, amount: parseEther("0.3") });
    const graduated = [];
    for (const voter of voters) graduated.push((await voteToGraduate(voter, token)).graduation !== null);
    expect(graduated).to.deep.equal([false, false, false, false, true]);
    expect(await claimFees(alice, token)).to.include({ reward: parseEther("0.005"), quoteAmount: 0n });
    expect((await failureOf(claimFees(alice, token))).code).to.equal("CallerNotBeneficiary");
  });

  it("quotes a tax token's tax, pays it in the quote asset, converts what the pair took, and stops after 30 days", async () => {
    const token = await launch({ fees: { tax: "10%" }, firstBuy: "17" });
    expect(token).to.match(/7777$/);
    await claimFees(creator, token);
    const { pool } = await getToken(alice, token);
    const untaxed = async (amount) => {
      const pair = new Contract(pool, ["function getReserves() view returns (uint256, uint256)"], chain.provider);
      const [quote, tokens] = (await pair.getReserves()).toArray().toSorted((a, b) => (a < b ? -1 : 1));
      return (amount * 997n * tokens) / (quote * 1000n + amount * 997n);
    };
    const expected = await untaxed(parseEther("0.9"));
    expect((await buy(alice, { token, amount: parseEther("1"), slippageBps: 0 })).amountOut).to.equal(expected);

    const erc = new Contract(token, ["function transfer(address, uint256)"], alice.runner);
    await (await erc.transfer(pool, parseEther("1000"))).wait();
    expect((await getToken(alice, token)).tax).to.include({ rateBps: 1000, unconverted: parseEther("100") });
    const [listed] = await getClaimable(creator, token);
    expect(listed.quoteAmount).to.be.within(parseEther("0.1"), parseEther("0.102"));
    expect((await claimFees(creator, token)).quoteAmount).to.equal(listed.quoteAmount);

    await (await erc.transfer(pool, parseEther("1000"))).wait();
    expect(await convertTax(alice, token)).to.equal(null);
    await nextBlockIn(30 * 86_400);
    expect((await convertTax(alice, token)).tokenAmount).to.equal(parseEther("100"));
    expect((await quoteTrade(alice, { token, side: "buy", amount: parseEther("1") })).amountOut).to.equal(
      await untaxed(parseEther("1")),
    );
  });
});
