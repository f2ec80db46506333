import { expect } from "chai";
import { Contract, Interface, ZeroAddress, parseEther } from "ethers";
import { devnetAccount } from "../../src/devnet/accounts.js";
import { openProvider } from "../../src/evm/provider.js";
import {
  buy,
  connect,
  decodeError,
  ensureAllowance,
  executeTrade,
  getAllowance,
  getToken,
  launchToken,
  locateToken,
  mineSalt,
  quoteTrade,
  sell,
} from "../../src/index.js";
import { TokenManagerHelper__factory, TokenManager__factory } from "../../typechain-types/index.js";
import { addressOf, deployDouble, erc20, failureOf } from "../support/chain.js";
import { gantryDevnet, gantryJson } from "../support/cli.js";
import { FLAP_ABI } from "../support/flapAbi.js";
import { HELPER_ABI, MANAGER_ABI } from "../support/fourMemeAbi.js";

const PORTAL = "0xe2cE6ab80874Fa9Fa2aAE65D277Dd6B8e65C9De0";
const MANAGER = "0x5c952063c7fc8610FFDB798152D69F0B9550762b";
const HELPER = "0xF251F83e40a78868FcfA3FA4599Dad6494E46034";

describe("four.meme's ABI", () => {
  // A struct of plain values and a list of them encode alike.
  const shape = (fragment) =>
    `${fragment.format()} ${(fragment.outputs ?? []).map((output) => output.format().replace(/[()]/g, ""))}`;
  const shapes = (abi) =>
    new Interface(abi).fragments.filter(({ type }) => type === "function" || type === "event").map(shape);

  it("is all there, on the manager and on the helper", () => {
    expect(shapes(TokenManager__factory.abi)).to.include.members(shapes(MANAGER_ABI));
    expect(shapes(TokenManagerHelper__factory.abi)).to.include.members(shapes(HELPER_ABI));
  });
});

describe("gantry devnet --as bsc", () => {
  let devnet, provider, gantry;
  before(async () => {
    devnet = await gantryDevnet(["--as", "bsc"]);
    provider = await openProvider(devnet.rpcUrl);
    gantry = await connect({ runner: devnetAccount(0, provider), portal: PORTAL });
  });
  after(() => devnet.stop());
  const launch = async (fields = {}) =>
    (await launchToken(gantry, { name: "T", symbol: "T", sale: { kind: "fourmeme" }, ...fields })).token;
  /** With no ledger, the SDK takes the manager and the helper for four.meme's own. */
  const asStranger = (changes = {}) => ({ ...gantry, ledger: null, ...changes });

  it("has chain id 56 and the mainnet addresses, and warns about signatures", () => {
    expect(devnet.chainId).to.equal(56);
    expect(devnet.contracts).to.include({ Portal: PORTAL, TokenManager: MANAGER, TokenManagerHelper: HELPER });
    expect(devnet.stderr()).to.contain("valid on the real one too");
  });

  it("runs a four.meme bot, and the command line with no setting", async () => {
    const { token } = await gantryJson(["launch", "examples/fourmeme.json", "--rpc", devnet.rpcUrl]);
    const helper = new Contract(HELPER, HELPER_ABI, provider);
    const manager = new Contract(
      (await helper.getTokenInfo(token)).tokenManager,
      MANAGER_ABI,
      devnetAccount(1, provider),
    );
    await provider.send("evm_mine", [(await provider.getBlock("latest")).timestamp + 61]);
    const estimate = await helper.tryBuy(token, 0, parseEther("1"));
    const sent = await manager["buyTokenAMAP(address,uint256,uint256)"](token, estimate.amountFunds, 0, {
      value: estimate.amountMsgValue,
    });
    const { args } = (await sent.wait()).logs.find((log) => log.eventName === "TokenPurchase");
    expect([args.amount, args.cost, args.fee]).to.deep.equal([
      estimate.estimatedAmount,
      estimate.estimatedCost,
      estimate.estimatedFee,
    ]);
    expect(decodeError(await failureOf(manager["sellToken(address,uint256)"](token, 1))).code).to.equal("GW");
  });

  it("takes a salt mined for Flap's own tax token", async () => {
    const { salt, address } = await mineSalt({
      suffix: "7777",
      deployer: PORTAL,
      implementation: "0x5dd913731C12aD8DF3E574859FDe45412bF4aaD9",
      creator: addressOf(0),
    });
    const portal = new Contract(PORTAL, FLAP_ABI, gantry.runner);
    await (await portal.newTokenV2(["T", "T", "", 1, salt, 300, 1, ZeroAddress, 0, addressOf(0), "0x"])).wait();
    expect((await getToken(gantry, address)).tax).to.include({ rateBps: 300 });
  });

  it("lets the SDK read, quote and trade a V2 token through the helper alone, with a token quote too", async () => {
    const usdt = new Contract(devnet.contracts.USDT, ["function mint(address, uint256)"], gantry.runner);
    await (await usdt.mint(addressOf(0), parseEther("10"))).wait();
    for (const quote of ["native", "USDT"]) {
      const token = await launch({ quote });
      expect(await getToken(asStranger(), token)).to.include({
        platform: "fourmeme",
        stage: "fourmemeCurve",
        version: 2,
        mpcOnly: false,
      });
      const order = { token, amount: parseEther("2") };
      const bought = await buy(asStranger(), order);
      const quoted = await quoteTrade(gantry, { token, side: "sell", amount: bought.amountOut });
      expect(await sell(asStranger(), { token, amount: bought.amountOut, slippageBps: 0 })).to.include({
        amountOut: quoted.amountOut,
      });
      const stale = await quoteTrade(asStranger(), { ...order, side: "buy", slippageBps: 0 });
      await buy(gantry, order);
      expect((await failureOf(executeTrade(asStranger(), stale))).code).to.equal("Slippage");
    }
  });

  it("makes a first buy in a token quote by permit, with no approval", async () => {
    const usdt = erc20(devnet.contracts.USDT, gantry.runner);
    await (await usdt.mint(addressOf(0), parseEther("101"))).wait();
    const before = await usdt.balanceOf(addressOf(0));
    const file = { name: "T", symbol: "T", quote: "USDT", sale: { kind: "fourmeme" }, firstBuy: "101" };
    const { token, approvals, firstBuy } = await launchToken(gantry, file);
    expect(approvals).to.deep.equal([]);
    expect(before - (await usdt.balanceOf(addressOf(0)))).to.equal(firstBuy.amountIn);
    // 100 to the curve and 1 in fees, less what rounding down to a whole lot leaves.
    expect(firstBuy.amountIn).to.be.within(parseEther("101") - 10_000n, parseEther("101"));
    expect((await getToken(gantry, token)).reserve).to.be.within(parseEther("100") - 10_000n, parseEther("100"));
  });

  it("routes a V1 token to its own manager, on a stand-in for it", async () => {
    const v1 = await deployDouble("FourMemeV1", gantry.runner);
    const [token, connection] = [await v1.TOKEN(), asStranger({ fourMemeHelper: v1.target })];
    expect(await getToken(connection, token)).to.include({ version: 1, launchpad: v1.target });
    const bought = await buy(connection, { token, amount: parseEther("1.01") });
    expect(bought).to.include({ amountIn: parseEther("1.01"), amountOut: parseEther("1000000") });
    const approval = { asset: token, spender: v1.target, amount: bought.amountOut };
    expect(
      [await ensureAllowance(gantry, approval), await ensureAllowance(gantry, approval)].map(({ length }) => length),
    ).to.deep.equal([1, 0]);
    expect(await getAllowance(gantry, { ...approval, owner: addressOf(0) })).to.equal(bought.amountOut);
    expect(await sell(connection, { token, amount: bought.amountOut })).to.deep.include({
      amountOut: parseEther("0.99"),
      approvals: [],
    });
  });

  it("detects a token that is for MPC wallets only, by bit 16 of its template", async () => {
    const token = await launch();
    const { selector } = new Interface(MANAGER_ABI).getFunction("_tokenInfos");
    const marked = await openProvider(devnet.rpcUrl);
    marked.call = async (request) => {
      const answer = await provider.call(request);
      return request.data.startsWith(selector) ? `${answer.slice(0, 189)}1${answer.slice(190)}` : answer;
    };
    expect((await getToken(asStranger({ provider: marked }), token)).mpcOnly).to.equal(true);
    expect((await failureOf(buy(asStranger({ provider: marked }), { token, amount: 1n }))).code).to.equal("MpcOnly");
  });

  it("tells whether a token is on a curve or in a pool, with reserves", async () => {
    const onCurve = await locateToken(asStranger(), await launch({ firstBuy: "1.01" }));
    expect(onCurve.curve.platform).to.equal("fourmeme");
    expect([onCurve.curve.quoteReserve, onCurve.pools]).to.satisfy(
      ([reserve, pools]) => parseEther("1") - reserve < 10n && pools.length === 0,
    );
    expect((await locateToken(gantry, await launch({ sale: {} }))).curve).to.include({
      kind: "curve",
      tokenReserve: 8n * 10n ** 26n,
    });
    for (const [graduateTo, fee, quoteReserve] of [
      ["uniswapV2", null, "17.64"],
      ["pancakeV3", 10_000, "18"],
    ]) {
      const token = await launch({ sale: { kind: "fourmeme", graduateTo }, firstBuy: "19" });
      const { curve, pools } = await gantryJson(["locate", token, "--rpc", devnet.rpcUrl]);
      expect([curve, pools.length, pools[0].dex, pools[0].fee]).to.deep.equal([null, 1, graduateTo, fee]);
      expect(BigInt(pools[0].quoteReserve)).to.be.closeTo(parseEther(quoteReserve), 10n ** 10n);
      expect(BigInt(pools[0].tokenReserve)).to.be.closeTo(2n * 10n ** 26n, 10n ** 18n);
    }
    expect((await failureOf(locateToken(gantry, addressOf(1)))).code).to.equal("TokenNotFound");
  });
});
