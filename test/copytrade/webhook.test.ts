import { createHmac } from "node:crypto";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { AbiCoder, Interface, ZeroAddress, id, parseEther, toBeHex } from "ethers";
import { devnetAccount } from "../../src/devnet/accounts.js";
import { filterSource } from "../../src/services/copytrade/filter.js";
import { TokenManager__factory } from "../../typechain-types/index.js";
import { addressOf, deployDouble, erc20 } from "../support/chain.js";
import { CROWD, LEADER, SECRET, useBots } from "../support/copytrade.js";

const many = (item, length = 1001) => Array.from({ length }, () => item);

describe("the copy trader's webhook", () => {
  const chain = useBots();
  const post = (
    bot,
    text,
    { secret = SECRET, timestamp = String(Math.floor(Date.now() / 1000)), body = text, headers = {} } = {},
  ) => {
    const signature = createHmac("sha256", secret).update(`n${timestamp}${text}`).digest("hex");
    const all = {
      "content-type": "application/json",
      "x-qn-nonce": "n",
      "x-qn-timestamp": timestamp,
      "x-qn-signature": signature,
      ...headers,
    };
    return fetch(`${bot.url}/webhook`, { method: "POST", headers: all, body }).then(({ status }) => status);
  };
  /** In the form of QuickNode's guide, whose figures are not believed. */
  const guide = (transactionHash, token, buyer = addressOf(LEADER)) => ({
    blockNumber: "0x1",
    blockTimestamp: 1,
    buyer,
    contract: chain.contracts.TokenManager,
    from: buyer.toLowerCase(),
    logs: [
      {
        amount: "1",
        buyer: buyer.toLowerCase(),
        fee: "1",
        funds: "1",
        offers: "1",
        price: "1",
        token: token.toLowerCase(),
        cost: "9".repeat(20),
      },
    ],
    status: "0x1",
    to: ZeroAddress,
    transactionHash,
  });

  it("checks the signature on the bytes as sent, under gzip too, and copies a trade once however it comes", async () => {
    const [token, bot] = await Promise.all([chain.launch({ sale: { kind: "fourmeme" } }), chain.start()]);
    const text = JSON.stringify({ trades: [guide((await chain.buy(token, "0.101")).txHash, token)] }, null, 3);
    const gzip = { "content-encoding": "gzip" };
    const refused = [
      await post(bot, text, { secret: "another" }),
      await post(bot, text, { body: JSON.stringify(JSON.parse(text)) }),
      await post(bot, text, { headers: { "x-qn-signature": "" } }),
      await post(bot, text, { headers: { "x-qn-nonce": "m" } }),
      await post(bot, text, { timestamp: String(Math.floor(Date.now() / 1000) - 310) }),
      await post(bot, text, { timestamp: String(Math.floor(Date.now() / 1000) + 310) }),
      await post(bot, text, { timestamp: "soon" }),
      await post(bot, text, { headers: gzip }),
      await post(bot, "{"),
      await post(bot, '{"trades": [{}]}'),
      await post(bot, text, { headers: gzip, body: gzipSync(Buffer.alloc(2 ** 21)) }),
    ];
    expect(refused).to.deep.equal([401, 401, 401, 401, 401, 401, 401, 400, 400, 400, 413]);
    const stored = () =>
      chain.store.selectFrom("copy_deliveries").select("body").where("scope", "=", bot.scope).execute();
    expect(await stored()).to.deep.equal([]);

    expect(await post(bot, text, { headers: gzip, body: gzipSync(text) })).to.equal(200);
    expect(await stored()).to.deep.equal([{ body: text }]);
    expect(await Promise.all([post(bot, text), post(bot, `${text} `), post(bot, '{"message":"PING"}')])).to.deep.equal([
      200, 200, 200,
    ]);
    expect(Number((await bot.next())[0].amountIn) / 1e18).to.be.closeTo(0.05, 1e-9);
    await bot.stop();
    expect([await bot.sent(), (await bot.report()).trades.length]).to.deep.equal([1, 1]);
  });

  it("copies each trade of one transaction that went through a router, and none that a stranger's contract logs", async () => {
    const [tokens, bot] = await Promise.all([
      chain
        .launch({ sale: { kind: "fourmeme" } })
        .then(async (first) => [first, await chain.launch({ sale: { kind: "fourmeme" } })]),
      chain.start(),
    ]);
    const leader = devnetAccount(LEADER, chain.provider);
    const router = await deployDouble("Batch", leader);
    const [manager, value] = [TokenManager__factory.createInterface(), parseEther("0.05")];
    const purchase = (token, to) => [
      chain.contracts.TokenManager,
      value,
      manager.encodeFunctionData("buyTokenAMAP(address,address,uint256,uint256)", [token, to, value, 0]),
    ];
    const both = await (
      await router.run(
        [purchase(tokens[0], leader.address), purchase(tokens[1], leader.address), purchase(tokens[0], leader.address)],
        { value: 3n * value },
      )
    ).wait();
    await bot.deliver(await chain.payload({ txHash: both.hash }));
    expect((await bot.next(3)).map(({ token, status }) => [token, status])).to.deep.equal(
      [0, 1, 0].map((i) => [tokens[i], "filled"]),
    );

    // The router buys in its own name. That is the leader's trade only if the tokens go on to the leader.
    const curve = await chain.launch();
    const portal = new Interface([
      "function swapExactInput((address, address, uint256, uint256, bytes))",
      "function transfer(address, uint256)",
    ]);
    const own = [
      chain.contracts.Portal,
      value,
      portal.encodeFunctionData("swapExactInput", [[ZeroAddress, curve, value, 0, "0x"]]),
    ];
    const kept = await (await router.run([own], { value })).wait();
    expect((await bot.copy({ txHash: kept.hash })).reason).to.equal("NotOnChain");
    const passOn = (amount) => [curve, 0, portal.encodeFunctionData("transfer", [leader.address, amount])];
    const copyOf = async (calls, times = 1n) =>
      bot.copy({ txHash: (await (await router.run(calls, { value: times * value })).wait()).hash });
    const about = await erc20(curve, chain.provider).balanceOf(router.target);
    expect((await copyOf([own, passOn(1)])).reason).to.equal("NotOnChain");
    // One transfer stands for one trade, and the leader's own tokens for none that it buys for others.
    expect((await copyOf([own, own, passOn((about * 95n) / 100n)], 2n)).status).to.equal("filled");
    expect(
      (await copyOf([purchase(tokens[1], addressOf(8)), purchase(tokens[1], leader.address)], 2n)).status,
    ).to.equal("filled");
    expect((await bot.report(false)).trades).to.have.length(7);

    const words = AbiCoder.defaultAbiCoder().encode(
      ["address", "address", ...Array(6).fill("uint256")],
      [tokens[0], leader.address, 1, 1, value, 1, 1, 1],
    );
    const forged = await (await router.log(manager.getEvent("TokenPurchase").topicHash, words)).wait();
    await bot.deliver({ trades: [guide(forged.hash, tokens[0])] });
    expect((await bot.next())[0].reason).to.equal("NotOnChain");
  });

  it("copies a real trade that comes with a flood of junk", async () => {
    const [token, bot] = await Promise.all([chain.launch(), chain.start()]);
    const junk = guide((await chain.buy(token, "0.1", CROWD)).txHash, token);
    const logs = [{ token: "0xundefined" }, ...many({ token })];
    const real = guide((await chain.buy(token, "0.1")).txHash, token);
    expect((await bot.deliver({ trades: [{ ...junk, logs }, real] })).status).to.equal(200);
    expect((await bot.next(3)).map(({ reason }) => reason)).to.have.members(["NotOnChain", "NotOnChain", null]);
  });

  it("believes no delivery that the chain does not bear out", async () => {
    const [token, bot] = await Promise.all([chain.launch(), chain.start({ MAX_TRADE_AGE_SECONDS: "1" })]);
    await bot.deliver({
      trades: [guide(toBeHex(1, 32), token), guide((await chain.buy(token, "0.1", CROWD)).txHash, token)],
    });
    expect((await bot.next(2)).map(({ reason }) => reason)).to.deep.equal(["NotOnChain", "NotOnChain"]);
    expect(await bot.sent()).to.equal(0);
  });
});

describe("the QuickNode filter, on logs of BNB Chain", () => {
  const [MANAGER, PORTAL] = [
    "0x5c952063c7fc8610FFDB798152D69F0B9550762b",
    "0xe2cE6ab80874Fa9Fa2aAE65D277Dd6B8e65C9De0",
  ];
  const [BUYER, SELLER] = ["0x4262f7b70b81538258eb2c5ecad3947ba4e0c8b0", "0x898be9c27f8b391c47a3d9f2da17781aa8aa3a1d"];
  const [MEME, TAXED] = ["0x76138888158f7ce4bbe14c59e18e880d57ab4444", "0x1e2abe662b86ba6a171045f6b1e2746b62667777"];
  const dataOf = (...words) => `0x${words.map((word) => toBeHex(word, 32).slice(2)).join("")}`;
  // Transactions 0x4f4e720a…9523, from QuickNode's guide, and 0x9416514b…fee1, from achomadafaka/sniper-public.
  const purchase = {
    address: MANAGER.toLowerCase(),
    topics: ["0x7db52723a3b2cdd6164364b3b766e65e540d7be48ffa89582956d8eaebe62942"],
    data: dataOf(
      MEME,
      BUYER,
      11208488247n,
      4397589923821429000000000n,
      49009900990099006n,
      490099009900990n,
      494569930785511810000000000n,
      2449816393459315434n,
    ),
  };
  const sale = {
    address: PORTAL,
    topics: ["0x03a4693e592f5e75dc7c136acb39b146d2b4966c0e509c34f362dee02b3b861a"],
    data: dataOf(
      1791903681n,
      TAXED,
      SELLER,
      9524577198059481306993673n,
      61000668703544502n,
      622455803097392n,
      6474509089n,
    ),
  };
  const receiptOf = (logs, from = ZeroAddress) => ({
    transactionHash: "0x1",
    blockNumber: "0x3e5cecb",
    from,
    status: "0x1",
    logs,
  });
  const run = (wallets, logs, ...more) => {
    const receipts = [receiptOf(logs), ...more];
    const payload = { data: [{ block: { timestamp: "0x68f76a26" }, receipts }] };
    return JSON.parse(
      runInNewContext(`${filterSource(wallets, [MANAGER, PORTAL])}\nJSON.stringify(main(payload))`, { payload }),
    );
  };

  it("passes on the wallets' buys and sales", () => {
    const { trades } = run([BUYER, SELLER], [purchase, sale]);
    expect(trades[0]).to.include({ buyer: BUYER, blockTimestamp: 1761045030 });
    expect(trades.map(({ logs }) => logs)).to.deep.equal([
      [
        {
          contract: purchase.address,
          side: "buy",
          token: MEME,
          buyer: BUYER,
          amount: "4397589923821429000000000",
          cost: "49009900990099006",
        },
      ],
      [
        {
          contract: PORTAL.toLowerCase(),
          side: "sell",
          token: TAXED,
          buyer: SELLER,
          amount: "9524577198059481306993673",
          cost: "61000668703544502",
        },
      ],
    ]);
  });

  it("lets no stranger's logs swell a delivery, or crowd out the wallet's own trade", () => {
    const topics = [id("TokensBought(address,uint256,uint256,uint256,uint256,uint256)"), toBeHex(BUYER, 32)];
    const quadratic = { address: MEME, topics, data: dataOf(1, 1, 1, 1, 1) };
    expect(run([BUYER], many(quadratic))).to.equal(null);
    const gifts = many(receiptOf(many(purchase, 5)));
    const delivery = run([BUYER], many(purchase), ...gifts, receiptOf([quadratic], BUYER));
    expect(delivery.trades[0]).to.include({ from: BUYER, contract: MEME });
    expect(JSON.stringify(delivery).length).to.be.below(2 ** 20);
  });

  it("gives null for other wallets, other contracts and short logs", () => {
    expect(run([SELLER], [purchase])).to.equal(null);
    expect(
      run(
        [BUYER],
        [
          { ...purchase, address: MEME },
          { ...purchase, data: "0x" },
          { address: MEME, topics: [], data: "0x" },
        ],
      ),
    ).to.equal(null);
  });
});
