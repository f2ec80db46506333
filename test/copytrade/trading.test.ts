import { expect } from "chai";
import { ContractFactory, FunctionFragment, MaxUint256, Transaction, parseEther, toBeHex } from "ethers";
import { createGMGNClient } from "../../src/clients/gmgn/index.js";
import { devnetAccount } from "../../src/devnet/accounts.js";
import { connect, sell } from "../../src/index.js";
import { setPaused } from "../../src/services/copytrade/report.js";
import { orderOnRouter } from "../../src/services/copytrade/venues.js";
import { Portal__factory, TokenManager__factory } from "../../typechain-types/index.js";
import { addressOf, deployDouble, erc20, serve, until } from "../support/chain.js";
import { CROWD, LEADER, SECOND, useBots } from "../support/copytrade.js";

const wei = (coins) => String(parseEther(coins));

describe("copy trading", () => {
  const chain = useBots();
  const mining = async (action) => {
    await chain.provider.send("evm_setAutomine", [false]);
    try {
      return await action(() => chain.provider.send("evm_mine", []));
    } finally {
      await chain.provider.send("evm_setAutomine", [true]);
    }
  };

  for (const kind of ["fourmeme", "curve", "degen"]) {
    it(`follows a buy and two sales on a ${kind} curve, and its books equal its balance`, async () => {
      const [token, bot] = await Promise.all([
        chain.launch({ sale: { kind } }),
        chain.start({ SLIPPAGE_TOLERANCE: "60" }),
      ]);
      const bought = await chain.buy(token, "0.101");
      const copied = await bot.copy(bought);
      // Half of the leader's cost, which off the Portal is without the fee of 1%.
      expect(Number(copied.amountIn) / 1e18).to.be.closeTo(kind === "curve" ? 0.0505 : 0.05, 1e-9);
      const held = await bot.holds(token);
      expect(copied).to.include({ status: "filled", amountOut: String(held), leaderTx: bought.txHash });

      await chain.buy(token, "1", CROWD);
      const quarter = (bought.amountOut / 4n / 10n ** 9n) * 10n ** 9n;
      await bot.copy(chain.sell(token, quarter));
      expect(Number(await bot.holds(token)) / Number(held)).to.be.closeTo(0.75, 1e-9);
      expect(Number((await bot.report()).totals.unrealised)).to.be.above(0);
      await bot.copy(chain.sell(token, bought.amountOut - quarter));
      const { totals, leaders, positions } = await bot.report();
      expect([await bot.holds(token), positions[0].open, totals.exposure]).to.deep.equal([0n, false, "0"]);
      expect(BigInt(totals.realised) - BigInt(totals.gas)).to.equal(
        (await chain.provider.getBalance(bot.wallet.address)) - parseEther("10"),
      );
      expect(leaders[0]).to.include({ leader: addressOf(LEADER), copied: 3, closed: 1, wins: 1, winRate: 1 });
    });
  }

  it("follows a refund, and counts it as a loss", async () => {
    const [token, bot] = await Promise.all([
      chain.launch({ sale: { kind: "refundable" } }),
      chain.start({ SLIPPAGE_TOLERANCE: "60" }),
    ]);
    await bot.copy(chain.buy(token, "0.1"));
    expect((await bot.copy(chain.buy(token, "0.1", SECOND))).reason).to.equal("HeldForAnother");
    expect(
      (await bot.copy(chain.sell(token, await erc20(token, chain.provider).balanceOf(addressOf(LEADER))))).status,
    ).to.equal("filled");
    expect(await bot.holds(token)).to.equal(0n);
    expect((await bot.report()).leaders.find(({ closed }) => closed)).to.include({ winRate: 0 });
  });

  it("sizes by each leader's multiplier, within the minimum, the cap and the exposure", async () => {
    const token = await chain.launch();
    const bot = await chain.start({
      TARGET_WALLETS: `${addressOf(LEADER).toLowerCase()}, ${addressOf(SECOND)}:0.123456789012345678`,
      MAX_TRADE_AMOUNT: "0.03",
      MAX_TOTAL_EXPOSURE: "0.05",
    });
    const outcomes = [];
    for (const [amount, who] of [
      ["0.009999999999999999", LEADER],
      ["0.01", LEADER],
      ["0.1", SECOND],
      ["0.1", LEADER],
      ["0.1", LEADER],
      ["0.1", LEADER],
    ] as const) {
      const { reason, amountIn } = await bot.copy(chain.buy(token, amount, who));
      outcomes.push(reason ?? amountIn);
    }
    expect(outcomes).to.deep.equal([
      "BelowMinimum",
      wei("0.005"),
      "12345678901234567",
      wei("0.03"),
      "2654321098765433",
      "ExposureLimit",
    ]);
  });

  it("keeps the gas reserve and the exposure across two replicas, with nothing mined yet", async () => {
    const tokens = [await chain.launch(), await chain.launch(), await chain.launch()];
    const payloads = [];
    for (const token of tokens) payloads.push(await chain.payload(await chain.buy(token, "0.1")));
    for (const [env, reason] of [
      [{ MAX_TOTAL_EXPOSURE: "0.1" }, "ExposureLimit"],
      [{ MIN_BALANCE: "9.85" }, "LowBalance"],
    ] as const) {
      const first = await chain.start(env);
      const replicas = [first, await chain.start(env, { wallet: first.wallet })];
      await mining(async (mine) => {
        await Promise.all(payloads.flatMap((payload) => replicas.map((replica) => replica.deliver(payload))));
        await until(
          async () => (await first.report(false)).trades.filter(({ status }) => status !== "new").length === 3,
        );
        await until(async () => (await chain.provider.getTransactionCount(first.wallet.address, "pending")) === 2);
        await mine();
      });
      expect((await first.next(3)).map((trade) => trade.reason ?? trade.status)).to.have.members([
        "filled",
        "filled",
        reason,
      ]);
    }
  });

  it("sets its limit from the quote, or from the leader's price where that is stricter, and skips a price that has run", async () => {
    const [token, bot] = await Promise.all([chain.launch(), chain.start({ SLIPPAGE_TOLERANCE: "5%" })]);
    const limitOf = async ({ txHash }) =>
      Portal__factory.createInterface().parseTransaction(await chain.provider.getTransaction(txHash)).args[0]
        .minOutputAmount;
    const up = (numerator, denominator) => (numerator + denominator - 1n) / denominator;
    const first = await chain.buy(token, "0.1");
    expect(await limitOf(await bot.copy(first))).to.equal(up(first.amountOut * 95n, 200n));

    const crowd = await chain.buy(token, "1", CROWD);
    const second = await chain.buy(token, "0.1");
    await chain.sell(token, crowd.amountOut, CROWD);
    const cheaper = await bot.copy(second);
    expect(await limitOf(cheaper)).to.equal(up(BigInt(cheaper.amountOut) * 95n, 100n));

    const third = await chain.buy(token, "0.1");
    await chain.buy(token, "1", CROWD);
    expect((await bot.copy(third)).reason).to.equal("PriceMoved");
  });

  it("books a trade that reverts as failed, with its gas", async () => {
    const [token, bot] = await Promise.all([chain.launch(), chain.start()]);
    const payload = await chain.payload(await chain.buy(token, "0.1"));
    await mining(async (mine) => {
      await bot.deliver(payload);
      await until(() => chain.provider.getTransactionCount(bot.wallet.address, "pending"));
      const order = {
        inputToken: `0x${"0".repeat(40)}`,
        outputToken: token,
        inputAmount: wei("2"),
        minOutputAmount: 0,
        permitData: "0x",
      };
      const portal = Portal__factory.connect(chain.contracts.Portal, devnetAccount(CROWD, chain.provider));
      await portal.swapExactInput(order, { value: wei("2"), gasPrice: 10n ** 11n, gasLimit: 500_000 });
      await mine();
    });
    expect((await bot.next())[0]).to.include({ status: "failed", reason: "Reverted" });
    const { totals } = await bot.report();
    expect([totals.exposure, BigInt(totals.gas)]).to.deep.equal([
      "0",
      parseEther("10") - (await chain.provider.getBalance(bot.wallet.address)),
    ]);
  });

  it("gives its reason for each other trade that it passes over, and sends nothing", async () => {
    const token = await chain.launch();
    const bought = await chain.buy(token, "0.1");
    const sold = await chain.sell(token, bought.amountOut / 100n);
    const reasonOf = async (env, ...results) => {
      const bot = await chain.start(env);
      let trade;
      for (const result of results) trade = await bot.copy(result);
      expect(await bot.sent()).to.equal(0);
      await bot.stop();
      return trade.reason;
    };
    expect(await reasonOf({ TOKEN_DENY_LIST: token.toLowerCase() }, bought)).to.equal("Denied");
    expect(await reasonOf({ TOKEN_ALLOW_LIST: addressOf(9) }, bought)).to.equal("NotAllowed");
    expect(await reasonOf({ MAX_FEE_GWEI: "0.000000001" }, bought)).to.equal("GasTooHigh");
    expect(await reasonOf({ KILL_SWITCH: "on" }, bought)).to.equal("Paused");
    expect(await reasonOf({ TARGET_WALLETS: addressOf(SECOND) }, bought)).to.equal("UnknownLeader");
    expect(await reasonOf({}, sold)).to.equal("NoPosition");
    expect(await reasonOf({ FOLLOW_SELLS: "no" }, sold)).to.equal("SellsOff");
    expect(await reasonOf({}, sold, bought)).to.equal("Superseded");
    expect(await reasonOf({}, await chain.buy(token, "20"))).to.equal("Graduated");

    const inUsdc = await chain.launch({ quote: "USDC" });
    await (
      await erc20(chain.contracts.USDC, devnetAccount(LEADER, chain.provider)).mint(addressOf(LEADER), 10n ** 9n)
    ).wait();
    expect(await reasonOf({}, await chain.buy(inUsdc, "0.000000000001"))).to.equal("QuoteNotNative");

    const meme = await chain.launch({ sale: { kind: "fourmeme" } });
    const manager = TokenManager__factory.connect(chain.contracts.TokenManager, devnetAccount(CROWD, chain.provider));
    const gift = await (
      await manager["buyTokenAMAP(address,address,uint256,uint256)"](meme, addressOf(LEADER), wei("0.1"), 0, {
        value: wei("0.1"),
      })
    ).wait();
    expect(await reasonOf({}, { txHash: gift.hash })).to.equal("NotSentByLeader");
    expect((await (await chain.start({ COPY_INDIRECT: "true" })).copy({ txHash: gift.hash })).status).to.equal(
      "filled",
    );

    const old = await chain.buy(meme, "0.1");
    await chain.provider.send("evm_increaseTime", [61]);
    await chain.provider.send("evm_mine", []);
    expect(await reasonOf({}, old)).to.equal("Stale");
  });

  it("sells at the stop-loss, and at the take-profit in the pool that the token has gone to", async () => {
    const [token, bot] = await Promise.all([chain.launch(), chain.start({ STOP_LOSS: "30", TAKE_PROFIT: "200" })]);
    const crowd = await chain.buy(token, "3", CROWD);
    const first = await bot.copy(chain.buy(token, "0.1"));
    await chain.sell(token, crowd.amountOut, CROWD);
    const [stop] = await bot.next();
    expect(stop).to.include({ cause: "stopLoss", status: "filled", amountIn: first.amountOut });
    await bot.copy(chain.buy(token, "0.1"));
    await chain.buy(token, "20", CROWD);
    const [profit] = await bot.next();
    expect([profit.cause, Number(profit.amountOut) > 0.15e18, await bot.holds(token)]).to.deep.equal([
      "takeProfit",
      true,
      0n,
    ]);
    expect((await bot.report()).leaders[0]).to.include({ closed: 2, wins: 1, winRate: 0.5 });
  });

  it("sells a graduate through a real V2 router, as it does four.meme's on PancakeSwap", async () => {
    const [token, seller] = [await chain.launch({ sale: { kind: "fourmeme" } }), devnetAccount(CROWD, chain.provider)];
    await chain.buy(token, "20", CROWD);
    const { abi, bytecode } = require("@uniswap/v2-periphery/build/UniswapV2Router02.json");
    const router = await (
      await new ContractFactory(abi, bytecode, seller).deploy(chain.contracts.UniswapV2Factory, chain.contracts.WETH)
    ).waitForDeployment();
    const order = await orderOnRouter(chain.provider, String(router.target), {
      token,
      account: addressOf(9),
      amount: parseEther("1000000"),
      slippageBps: 0,
    });
    await (await erc20(token, seller).approve(order.to, order.amountIn)).wait();
    const before = await chain.provider.getBalance(addressOf(9));
    await (await seller.sendTransaction({ to: order.to, data: order.data })).wait();
    expect((await chain.provider.getBalance(addressOf(9))) - before)
      .to.equal(order.amountOut)
      .and.be.above(0n);

    // It burns 1% of a transfer. Each getter of four.meme's tax tokens is answered in its place.
    const taxed = await deployDouble("FeeTakingToken", seller);
    await (await taxed.mint(seller.address, parseEther("2000"))).wait();
    await (await taxed.approve(router.target, MaxUint256)).wait();
    const liquidity = [taxed.target, parseEther("1000"), 0, 0, seller.address, MaxUint256];
    await (await router.getFunction("addLiquidityETH")(...liquidity, { value: parseEther("1") })).wait();
    for (const [getter, rate] of [
      ["feeRate()", 100],
      ["feeRateSell()", 1],
    ] as const) {
      const node: any = {
        call: async (call) =>
          call.data === FunctionFragment.from(getter).selector ? toBeHex(rate, 32) : chain.provider.call(call),
      };
      const sale = { token: taxed.target, account: addressOf(9), amount: parseEther("100"), slippageBps: 0 };
      const { to, data, amountOut } = await orderOnRouter(node, String(router.target), sale);
      const had = await chain.provider.getBalance(addressOf(9));
      await (await seller.sendTransaction({ to, data })).wait();
      expect((await chain.provider.getBalance(addressOf(9))) - had).to.equal(amountOut);
    }
  });

  it("follows a sale in the block of the launch, and passes over a buy that is already sold whole", async () => {
    for (const [part, outcomes] of [
      [2n, ["filled", "filled"]],
      [1n, ["Superseded", "NoPosition"]],
    ] as const) {
      const token = await chain.launch({ sale: { kind: "degen" } });
      const bought = await chain.buy(token, "0.1");
      const sold = await chain.sell(token, bought.amountOut / part);
      // A bot that has stored both before it acts, as if they were in the block of the launch.
      const first = await chain.start({ KILL_SWITCH: "on" });
      for (const result of [bought, sold]) await first.copy(result);
      await first.stop();
      const block_number = (await chain.provider.getTransactionReceipt(bought.txHash)).blockNumber - 1;
      expect(await chain.provider.getCode(token, block_number - 1)).to.equal("0x");
      for (const [log_index, side] of ["buy", "sell"].entries()) {
        await chain.store
          .updateTable("copy_trades")
          .set({ status: "new", reason: null, block_hash: null, block_number, log_index })
          .where((eb) => eb.and({ scope: first.scope, side }))
          .execute();
      }
      const bot = await chain.start({ SLIPPAGE_TOLERANCE: "60" }, { wallet: first.wallet });
      const trades = await bot.next(2);
      expect(trades.map(({ reason, status }) => reason ?? status)).to.deep.equal(outcomes);
      if (part === 2n) expect(Number(await bot.holds(token)) / Number(trades[0].amountOut)).to.be.closeTo(0.5, 1e-9);
    }
  });

  it("tries a sale again after it was skipped, and after it reverted", async () => {
    const [token, first] = await Promise.all([chain.launch(), chain.start()]);
    const crowd = await chain.buy(token, "2", CROWD);
    const bought = await chain.buy(token, "0.1");
    await first.copy(bought);
    await first.stop();
    const payload = await chain.payload(await chain.sell(token, bought.amountOut));
    const { wallet } = first;
    const thrifty = await chain.start({ MAX_FEE_GWEI: "0.000000001" }, { wallet });
    await thrifty.deliver(payload);
    await until(async () => (await thrifty.report(false)).trades.length === 3);
    await thrifty.stop();

    // A relay holds the sale back until the price has fallen.
    let dumped;
    const relay = await serve(async (body) => {
      const { id, params } = JSON.parse(body);
      if (Transaction.from(params[0]).to !== token) await (dumped ??= chain.sell(token, crowd.amountOut, CROWD));
      return { id, result: await chain.provider.send("eth_sendRawTransaction", params).catch(() => "0x") };
    });
    const bot = await chain.start({ PRIVATE_RELAY_URL: relay.url }, { wallet });
    await until(async () => (await bot.report(false)).trades.length === 4);
    // The second wait, of five seconds, is cut short.
    await chain.store
      .updateTable("copy_trades")
      .set({ created_at: new Date(Date.now() - 5000) })
      .where((eb) => eb.and({ scope: bot.scope, status: "new" }))
      .execute();
    expect((await bot.next(4)).map(({ reason }) => reason)).to.deep.equal([null, "GasTooHigh", "Reverted", null]);
    expect(await bot.holds(token)).to.equal(0n);
    await relay.stop();
  });

  it("writes off a position that was sold by hand, which frees its exposure", async () => {
    const env = { MAX_TOTAL_EXPOSURE: "0.05" };
    const [token, first] = await Promise.all([chain.launch(), chain.start(env)]);
    await first.copy(chain.buy(token, "0.1"));
    await first.stop();
    const own = await connect({ runner: first.wallet.connect(chain.provider), portal: chain.contracts.Portal });
    await sell(own, { token, amount: await first.holds(token) });
    const bot = await chain.start(env, { wallet: first.wallet });
    await until(async () => !(await bot.report(false)).positions[0].open);
    expect((await bot.report(false)).totals).to.include({ exposure: "0", realised: wei("-0.05") });
    await bot.deliver(await chain.payload(await chain.buy(token, "0.1")));
    expect((await bot.next(2))[1]).to.include({ status: "filled", amountIn: wei("0.05") });
  });

  it("does not broadcast a stored buy when it restarts with the kill switch on", async () => {
    const relay = await serve((body) => ({ id: JSON.parse(body).id, result: "0x" }));
    const [token, first] = await Promise.all([chain.launch(), chain.start({ PRIVATE_RELAY_URL: relay.url })]);
    await first.deliver(await chain.payload(await chain.buy(token, "0.1")));
    const txHash = await until(async () => (await first.report(false)).trades[0]?.txHash);
    await first.stop();
    await relay.stop();
    await chain.store.updateTable("outbox_attempts").set({ sent_at: null }).where("tx_hash", "=", txHash).execute();
    const bot = await chain.start({ KILL_SWITCH: "on" }, { wallet: first.wallet });
    expect([(await bot.next())[0].reason, await bot.holds(token)]).to.deep.equal(["Cancelled", 0n]);
  });

  it("does not count four.meme's fee of 1% against a tolerance of 1%", async () => {
    const [token, bot] = await Promise.all([
      chain.launch({ sale: { kind: "fourmeme" } }),
      chain.start({ SLIPPAGE_TOLERANCE: "1" }),
    ]);
    expect((await bot.copy(chain.buy(token, "0.02"))).status).to.equal("filled");
  });

  it("takes a buy that is mined, and not yet settled, from the balance once", async () => {
    const [token, bot] = await Promise.all([chain.launch(), chain.start({ CONFIRMATIONS: "5", MIN_BALANCE: "9.88" })]);
    for (const count of [1, 2]) {
      await bot.deliver(await chain.payload(await chain.buy(token, "0.1")));
      await until(async () => (await bot.sent()) === count || (await bot.report(false)).trades[0]?.reason);
    }
    await chain.provider.send("anvil_mine", [5]);
    expect((await bot.next(2)).map(({ status }) => status)).to.deep.equal(["filled", "filled"]);
  });

  it("does not skip a sale whose buy another replica has sent meanwhile", async () => {
    const env = { CONFIRMATIONS: "1" };
    const [token, slow] = await Promise.all([chain.launch(), chain.start(env)]);
    const bought = await chain.buy(token, "0.1");
    const sold = await chain.sell(token, bought.amountOut / 2n);
    // The first replica has read the books for the sale, and waits for the node.
    let release;
    chain.provider.getBalance = () => {
      delete chain.provider.getBalance;
      return new Promise((resolve) => (release = resolve));
    };
    await slow.deliver(await chain.payload(sold));
    await until(() => release);
    await slow.deliver(await chain.payload(bought));
    await until(async () => (await slow.report(false)).trades.length === 2);
    const bot = await chain.start(env, { wallet: slow.wallet });
    await until(() => bot.sent());
    release(parseEther("10"));
    await slow.stop();
    await until(async () => {
      await chain.provider.send("evm_mine", []);
      return (await bot.report(false)).trades.every(({ status }) => status !== "new" && status !== "sent");
    });
    expect((await bot.next(2)).map(({ status }) => status)).to.deep.equal(["filled", "filled"]);
  });

  it("prices and sells a refundable position on paper for what a real one gets", async () => {
    const [token, env] = [await chain.launch({ sale: { kind: "refundable" } }), { SLIPPAGE_TOLERANCE: "60" }];
    const [paper, real] = [await chain.start({ ...env, DRY_RUN: "true" }), await chain.start(env)];
    const bought = await chain.buy(token, "0.1");
    for (const bot of [paper, real]) await bot.copy(bought);
    const { value } = (await paper.report()).positions[0];
    const refund = await chain.sell(token, await erc20(token, chain.provider).balanceOf(addressOf(LEADER)));
    expect(await paper.copy(refund)).to.include({ status: "filled", amountOut: value });
    expect(Number(value)).to.be.closeTo(Number((await real.copy(refund)).amountOut), 1e6);
  });

  it("keeps a dry run on paper", async () => {
    const [token, bot] = await Promise.all([chain.launch(), chain.start({ DRY_RUN: "true" })]);
    const bought = await chain.buy(token, "0.1");
    expect(await bot.copy(bought)).to.include({ status: "filled", amountIn: wei("0.05"), txHash: null });
    await chain.buy(token, "1", CROWD);
    await bot.copy(chain.sell(token, bought.amountOut));
    const { dryRun, leaders } = await bot.report();
    expect([dryRun, leaders[0].wins, await bot.sent()]).to.deep.equal([true, 1, 0]);
  });

  it("sends through a private relay alone, and the kill switch calls off what waits there", async () => {
    const calls = [];
    let passesOn = true;
    const relay = await serve(async (body) => {
      const { id, method, params } = JSON.parse(body);
      calls.push([method, params.length, Transaction.from(params[0]).value]);
      return {
        jsonrpc: "2.0",
        id,
        result: passesOn ? await chain.provider.send("eth_sendRawTransaction", params).catch(() => "0x") : "0x",
      };
    });
    const [token, bot] = await Promise.all([chain.launch(), chain.start({ PRIVATE_RELAY_URL: relay.url })]);
    expect((await bot.copy(chain.buy(token, "0.1"))).status).to.equal("filled");
    expect(calls[0]).to.deep.equal(["eth_sendPrivateTransaction", 1, parseEther("0.05")]);

    passesOn = false;
    const copying = bot.copy(chain.buy(token, "0.02"));
    await until(() => calls.at(-1)[2] === parseEther("0.01"));
    expect(await chain.provider.getTransactionCount(bot.wallet.address, "pending")).to.equal(1);
    await setPaused(chain.store, true);
    expect(await copying).to.include({ status: "failed", reason: "Cancelled" });
    await relay.stop();
  });

  it("buys only what GMGN has passed", async () => {
    const verdicts: any[] = [
      { is_honeypot: "yes" },
      { is_honeypot: "no", sell_tax: "0.25" },
      {},
      "<html>",
      { is_honeypot: "no", buy_tax: 0.03 },
    ];
    const server = await serve(() => ({ code: 0, data: verdicts.shift() }));
    const bot = await chain.start({}, { gmgn: createGMGNClient({ apiKey: "key", host: server.url }) });
    const [token, outcomes] = [await chain.launch(), []];
    while (verdicts.length > 0) outcomes.push((await bot.copy(chain.buy(token, "0.02"))).reason);
    expect(outcomes).to.deep.equal(["Unsafe", "Unsafe", "NotScreened", "NotScreened", null]);
    await server.stop();
  });

  it("follows a plain node's logs, through a restart, and no trade from before its first start", async () => {
    const [token, clone] = [await chain.launch(), await chain.launch({ sale: { kind: "degen" } })];
    await chain.buy(token, "0.1");
    const env = { QUICKNODE_SECURITY_TOKEN: "", TARGET_WALLET: addressOf(LEADER), SLIPPAGE_TOLERANCE: "60" };
    const bot = await chain.start(env);
    await chain.buy(token, "0.1", CROWD);
    const bought = await chain.buy(clone, "0.1");
    expect((await bot.next())[0]).to.include({ token: clone, status: "filled" });
    expect((await bot.deliver({ trades: [] })).status).to.equal(401);
    await bot.stop();
    await chain.sell(clone, bought.amountOut);
    await chain.start(env, { wallet: bot.wallet });
    expect((await bot.next())[0]).to.include({ side: "sell", status: "filled" });
    expect((await bot.report()).trades).to.have.length(2);
  });
});
