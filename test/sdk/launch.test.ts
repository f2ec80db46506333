import { expect } from "chai";
import { ZeroAddress, parseEther } from "ethers";
import { devnetAccount } from "../../src/devnet/accounts.js";
import {
  buy,
  claimFees,
  connect,
  getClaimable,
  getToken,
  launchToken,
  mineSalt,
  planLaunch,
  planLaunchOnChain,
  sell,
} from "../../src/index.js";
import { IDexAdapter__factory } from "../../typechain-types/index.js";
import { addressOf, asOwner, deployDouble, erc20, failureOf, useDevnet } from "../support/chain.js";

const FILE = { name: "农民ai 土豛AI", symbol: "土豛", addressSuffix: "88" };

describe("launching through the SDK", () => {
  const chain = useDevnet();
  let creator;
  before(async () => void (creator = await chain.as(0)));

  it("gives a token with the file's text, address ending and first buy", async () => {
    const file = { name: FILE.name, symbol: FILE.symbol, metadata: "ipfs://cid", firstBuy: "0.2" };
    const { token, firstBuy } = await launchToken(creator, file);
    expect(token).to.match(/8888$/);
    expect(await getToken(creator, token)).to.include({
      name: FILE.name,
      symbol: FILE.symbol,
      metadata: "ipfs://cid",
      stage: "curve",
    });
    expect(firstBuy).to.deep.equal({ amountIn: parseEther("0.2"), amountOut: planLaunch(file).firstBuy.amountOut });
    expect(await erc20(token, chain.provider).balanceOf(addressOf(0))).to.equal(firstBuy.amountOut);
  });

  it("plans offline what the devnet's Portal then offers", async () => {
    for (const quote of ["native", "USDC", chain.contracts.USDC]) {
      expect(await planLaunchOnChain(creator, { ...FILE, quote })).to.deep.equal(planLaunch({ ...FILE, quote }));
    }
  });

  for (const graduateTo of ["uniswapV2", "uniswapV3", "pancakeV3", "uniswapV4"]) {
    it(`divides the raise and the supply on ${graduateTo} as its plan says`, async () => {
      for (const graduateAt of ["50%", "80%", "95%"]) {
        const file = { ...FILE, sale: { graduateTo, graduateAt }, firstBuy: "99" };
        const plan = planLaunch(file);
        const { token, txHash } = await launchToken(creator, file);
        const { logs } = await chain.provider.getTransactionReceipt(txHash);
        const events = logs.map((log) => IDexAdapter__factory.createInterface().parseLog(log));
        const [{ opening, burned, graduationFee }, bids] = events
          .filter((event) => event?.name === "LiquidityLocked")
          .map(({ args }) => args);
        // Concentrated liquidity is a whole number, which leaves a few thousand wei of the token over.
        expect(opening.tokenAmount).to.be.closeTo(plan.supply.pool, 100_000n);
        expect(burned).to.be.closeTo(plan.supply.burned, 100_000n);
        expect(graduationFee).to.be.closeTo(plan.graduation.fee, 1n);
        const locked = opening.quoteAmount + (bids?.opening.quoteAmount ?? 0n);
        expect(locked).to.be.closeTo(plan.graduation.poolQuote + plan.graduation.bids, 1n);
        expect(locked + graduationFee).to.equal(plan.raise);
        expect((await getToken(creator, token)).price).to.be.closeTo(plan.endPrice, 1n);
      }
    });
  }

  it("keeps others from buying until the start time", async () => {
    const startTime = (await chain.provider.getBlock("latest")).timestamp + 1000;
    const { token } = await launchToken(creator, { ...FILE, sale: { startTime }, firstBuy: "0.1" });
    const order = { token, amount: parseEther("1") };
    const error = await failureOf(buy(await chain.as(1), order));
    expect(error.message).to.contain(new Date(startTime * 1000).toISOString().slice(0, 19));
    await chain.provider.send("evm_mine", [startTime]);
    expect((await buy(await chain.as(1), order)).amountIn).to.equal(order.amount);
  });

  it("refuses another account's salt, a used salt, and one with the wrong ending", async () => {
    const implementation = chain.contracts.TokenImplementation;
    const { salt } = await mineSalt({
      suffix: "88",
      deployer: chain.contracts.Portal,
      implementation,
      creator: addressOf(0),
    });
    expect((await failureOf(launchToken(await chain.as(1), FILE, { salt }))).code).to.equal("SaltBelongsToAnother");
    expect((await failureOf(launchToken(creator, { ...FILE, addressSuffix: "77" }, { salt }))).code).to.equal(
      "InvalidSalt",
    );
    await launchToken(creator, FILE, { salt });
    expect((await failureOf(launchToken(creator, FILE, { salt }))).code).to.equal("SaltAlreadyUsed");
  });

  it("pays each payee its share, as listed beforehand, and nobody else", async () => {
    const recipients = [
      { address: addressOf(2), share: "75%" },
      { address: addressOf(3), share: "25%" },
    ];
    const { token } = await launchToken(creator, {
      ...FILE,
      fees: { recipients, referrer: addressOf(4) },
      firstBuy: "10",
    });
    const expected = ["0.0525", "0.0175", "0.01", "0.02"].map((amount) => parseEther(amount));
    expect((await getClaimable(creator, token)).map(({ quoteAmount }) => quoteAmount)).to.deep.equal(expected);
    expect((await claimFees(await chain.as(2), token)).quoteAmount).to.equal(expected[0]);

    await buy(creator, { token, amount: parseEther("50") });
    await sell(creator, { token, amount: parseEther("1234567.89") });
    const listed = await getClaimable(creator, token);
    for (const [i, index] of [2, 3, 4, 7].entries()) {
      const { account, tokenAmount, quoteAmount } = listed[i];
      expect(tokenAmount).to.be.above(0n);
      expect(await claimFees(await chain.as(index), token)).to.include({ account, tokenAmount, quoteAmount });
    }
    expect((await failureOf(claimFees(creator, token))).code).to.equal("CallerNotBeneficiary");
  });

  it("launches against a quote that governance enables later, and pays a creation fee", async () => {
    const quote = await deployDouble("TestToken", creator.runner, "WBTC", 8);
    const file = { ...FILE, quote: quote.target, firstBuy: "0.01" };
    expect((await failureOf(launchToken(creator, file))).problems[0].field).to.equal("quote");
    await asOwner(chain, creator.portal, "enableQuote", quote.target, parseEther("0.05"), 0);
    await asOwner(chain, creator.portal, "setFees", [200, 300, 5000, 0, parseEther("0.003")]);
    await (await quote.mint(addressOf(0), 1_000_000n)).wait();

    const { token, approvals } = await launchToken(creator, file);
    // With h = 0, 0.0098 net buys 1e9 × 0.0098 / 0.0598 tokens.
    expect(await getToken(creator, token)).to.include({
      supply: 163879598662207357859531772n,
      reserve: 980_000n,
      sellFeeBps: 300,
    });
    expect([approvals, await creator.portal.creationFees()]).to.deep.equal([[], parseEther("0.003")]);
  });

  it("says what is missing: a Portal, a signer or funds", async () => {
    const { provider, contracts } = chain;
    for (const portal of [ZeroAddress, contracts.WETH, contracts.FeeLedger]) {
      expect((await failureOf(connect({ runner: provider, portal }))).code).to.equal("PortalNotFound");
    }
    const launchWith = async (runner) =>
      (await failureOf(launchToken(await connect({ runner, portal: contracts.Portal }), FILE))).code;
    expect(await launchWith(provider)).to.equal("NoSigner");
    expect(await launchWith(devnetAccount(99, provider))).to.equal("InsufficientFunds");
  });
});
