import { expect } from "chai";
import { JsonRpcProvider, ZeroAddress, id, parseEther } from "ethers";
import { devnetAccount } from "../../src/devnet/accounts.js";
import { buy, connect, executeTrade, getToken, launchToken, quoteTrade, sell } from "../../src/index.js";
import { addressOf, asOwner, erc20, failureOf, serve, useDevnet } from "../support/chain.js";
import { seeded } from "../support/random.js";

describe("trading through the SDK", () => {
  const chain = useDevnet();
  let alice, bob;
  before(async () => {
    [alice, bob] = [await chain.as(1), await chain.as(2)];
    await (await erc20(chain.contracts.USDC, alice.runner).mint(addressOf(1), 10n ** 15n)).wait();
  });
  const launch = async (fields = {}, gantry = alice) =>
    (await launchToken(gantry, { name: "T", symbol: "T", addressSuffix: "", ...fields })).token;
  const balance = (token, index = 1) => erc20(token, chain.provider).balanceOf(addressOf(index));

  for (const [quote, graduateTo, most] of [
    ["native", "uniswapV4", parseEther("5")],
    ["USDC", "uniswapV3", 3000n * 10n ** 6n],
  ]) {
    it(`gets exactly what was quoted on a random walk in ${quote}, through graduation`, async () => {
      const token = await launch({ quote, sale: { graduateTo } });
      const { between } = seeded(quote);
      const stages = new Set();
      for (let i = 0; i < 36; i++) {
        const held = await balance(token);
        const [side, amount] = i % 3 === 2 ? ["sell", between(held / 1000n, held / 8n)] : ["buy", between(1000n, most)];
        const quoted = await quoteTrade(alice, { token, side, amount, slippageBps: 0 });
        const result = await executeTrade(alice, quoted);
        expect(result).to.include({ amountIn: quoted.amountIn, amountOut: quoted.amountOut, fee: quoted.fee });
        expect(result.graduation !== null).to.equal(quoted.graduates);
        expect((await balance(token)) - held).to.equal(side === "buy" ? quoted.amountOut : -amount);
        stages.add(`${quoted.stage} ${side}`);
      }
      expect([...stages]).to.have.members(["curve buy", "curve sell", "pool buy", "pool sell"]);
    });
  }

  it("limits slippage to 1% unless told otherwise", async () => {
    const token = await launch();
    const order = { token, side: "buy", amount: parseEther("1") };
    const [strict, loose] = [await quoteTrade(alice, order), await quoteTrade(alice, { ...order, slippageBps: 500 })];
    expect(strict.minAmountOut).to.be.closeTo((strict.amountOut * 99n) / 100n, 1n);
    await buy(bob, { token, amount: parseEther("0.1") });
    expect((await failureOf(executeTrade(alice, strict))).code).to.equal("SlippageTooHigh");
    expect((await executeTrade(alice, loose)).amountOut).to.be.within(loose.minAmountOut, strict.minAmountOut);
  });

  it("puts only the cost of the curve's rest at risk when someone else fills it first", async () => {
    const token = await launch({ firstBuy: "16" });
    const quoted = await quoteTrade(alice, { token, side: "buy", amount: parseEther("1000"), slippageBps: 500 });
    await buy(bob, { token, amount: parseEther("1") });
    expect((await executeTrade(alice, quoted)).amountIn).to.be.below(parseEther("0.16"));
  });

  it("sells with a permit, an exact approval, or the allowance there is, and leaves none behind", async () => {
    const token = await launch({ firstBuy: "1" });
    const order = { token, amount: parseEther("1000") };
    const contract = erc20(token, alice.runner);
    expect((await sell(alice, order)).approvals).to.have.length(0);
    expect((await sell(alice, { ...order, permit: false })).approvals).to.have.length(1);
    await (await contract.approve(chain.contracts.Portal, order.amount)).wait();
    expect((await sell(alice, { ...order, permit: false })).approvals).to.have.length(0);
    expect(await contract.allowance(addressOf(1), chain.contracts.Portal)).to.equal(0n);
  });

  it("approves a quote that has no permit", async () => {
    const { WETH } = chain.contracts;
    await asOwner(chain, alice.portal, "enableQuote", WETH, parseEther("1"), 0);
    await (
      await alice.runner.sendTransaction({ to: WETH, data: id("deposit()").slice(0, 10), value: parseEther("1") })
    ).wait();
    const { approvals } = await buy(alice, { token: await launch({ quote: WETH }), amount: parseEther("0.25") });
    expect([approvals.length, await balance(WETH)]).to.deep.equal([1, parseEther("0.75")]);
  });

  it("sends call after call on ethers' default provider, which caches nonces and reads", async () => {
    const provider = new JsonRpcProvider(chain.rpcUrl);
    provider.pollingInterval = 50;
    const gantry = await connect({ runner: devnetAccount(3, provider), portal: chain.contracts.Portal });
    const token = await launch({}, gantry);
    const { amountOut } = await buy(gantry, { token, amount: parseEther("1"), slippageBps: 0 });
    await sell(gantry, { token, amount: amountOut, slippageBps: 0, permit: false }).finally(() => provider.destroy());
    expect(await balance(token, 3)).to.equal(0n);
  });

  it("names the cause of each refusal", async () => {
    const token = await launch({ firstBuy: "1" });
    for (const [action, code] of [
      [() => buy(alice, { token: chain.contracts.WETH, amount: 1n }), "TokenNotFound"],
      [() => buy(alice, { token: "0x12", amount: 1n }), "InvalidAddress"],
      [() => buy(alice, { token, amount: 0n }), "InvalidAmount"],
      [() => buy(alice, { token, amount: 1n }), "AmountTooSmall"],
      [() => buy(alice, { token, amount: 100n, slippageBps: 0.5 }), "InvalidSlippage"],
      [() => sell(bob, { token, amount: parseEther("1") }), "InsufficientFunds"],
      [() => sell(alice, { token, amount: 10n ** 27n }), "AmountExceedsSupply"],
    ]) {
      expect((await failureOf(action())).code).to.equal(code);
    }
  });

  it("can sell but not buy during a pause", async () => {
    const token = await launch({ firstBuy: "1" });
    const guardian = await chain.as(8);
    await (await guardian.portal.setPaused(true)).wait();
    const refusal = await failureOf(buy(alice, { token, amount: parseEther("1") }));
    await sell(alice, { token, amount: await balance(token) });
    await (await guardian.portal.setPaused(false)).wait();
    expect([refusal.code, await balance(token)]).to.deep.equal(["ProtocolDisabled", 0n]);
  });

  it("reads a token whose name is not UTF-8", async () => {
    const data = alice.portal.interface
      .encodeFunctionData("newToken", ["zzzz", "Z", ""])
      .replace("7a7a7a7a", "ff7a7a7a");
    const { logs } = await (await alice.runner.sendTransaction({ to: chain.contracts.Portal, data })).wait();
    const token = `0x${logs[0].topics[1].slice(26)}`;
    expect(await getToken(alice, token)).to.include({ name: "", symbol: "Z" });
  });

  it("does not take a node's refusal for a missing contract, nor repeat its URL", async () => {
    const node = await serve((body) => ({ id: JSON.parse(body).id, error: { code: -32005, message: "rate limited" } }));
    const provider = new JsonRpcProvider(`${node.url}/secret-key`, 1, { staticNetwork: true, batchMaxCount: 1 });
    const error = await failureOf(connect({ runner: provider, portal: ZeroAddress })).finally(node.stop);
    expect(error.code).to.equal("RequestFailed");
    expect(error.message).to.contain("rate limited").and.not.to.contain("secret-key");
  });
});
