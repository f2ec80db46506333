import { readFileSync } from "node:fs";
import { expect } from "chai";
import { Interface, ZeroAddress, getAddress, parseEther, zeroPadValue } from "ethers";
import { getAllocations, getGovernor, getToken } from "../../src/index.js";
import { FeeLedger__factory } from "../../typechain-types/index.js";
import { useApi } from "../support/api.js";
import { addressOf, erc20, serve, until, useDevnet } from "../support/chain.js";

const [USER, OTHER] = ["0x" + "11".repeat(20), "0x" + "22".repeat(20)];
const tokens = (whole) => String(parseEther(String(whole)));
const wad = (percent) => tokens(percent / 100);
const BASE = {
  chainId: 31_337,
  userAddress: USER,
  tokenMetadata: { name: "My Token", symbol: "MTK", tokenURI: "ipfs://metadata" },
  economics: { totalSupply: tokens(1e6) },
  pricing: { numerairePriceUsd: 3000 },
  migration: { type: "noOp" },
  auction: { type: "multicurve", curveConfig: { type: "preset" } },
};
const band = (marketCapStartUsd, marketCapEndUsd, share) => ({
  marketCapStartUsd,
  marketCapEndUsd,
  numPositions: 11,
  sharesWad: wad(share),
});
const multicurve = (curveConfig, initializer?) => ({
  auction: { type: "multicurve", curveConfig: { type: "preset", ...curveConfig }, initializer },
});
const dynamic = (config = {}, migration: any = { type: "uniswapV2" }) => ({
  migration,
  auction: {
    type: "dynamic",
    curveConfig: {
      type: "range",
      marketCapStartUsd: 100,
      marketCapMinUsd: 50,
      minProceeds: "0.01",
      maxProceeds: "0.1",
      durationSeconds: 86_400,
      ...config,
    },
  },
});
const economics = (fields) => ({ economics: { ...BASE.economics, ...fields } });
const REHYPE = {
  hookAddress: OTHER,
  buybackDestination: USER,
  customFee: 3000,
  assetBuybackPercentWad: wad(20),
  numeraireBuybackPercentWad: wad(20),
  beneficiaryPercentWad: wad(30),
  lpPercentWad: wad(30),
};
/** Uniswap's own events. */
const UNISWAP = new Interface([
  "event Initialize(bytes32 indexed id, address indexed currency0, address indexed currency1, uint24 fee, int24 tickSpacing, address hooks, uint160 sqrtPriceX96, int24 tick)",
  "event PoolCreated(address indexed token0, address indexed token1, uint24 indexed fee, int24 tickSpacing, address pool)",
]);

describe("Doppler's protocol", () => {
  const chain = useDevnet();
  const api = useApi({ evm: chain });

  /** Launches, and holds the prediction and the status against the receipt. */
  async function launch(request, path = "/v1/launches", through = api) {
    const { status, body, text } = await through.post(path, request);
    expect(status, text).to.equal(200);
    const final = await until(async () => {
      const { body: now } = await api.get(body.statusUrl);
      return now.status !== "pending" && now;
    });
    const receipt = await chain.provider.getTransactionReceipt(body.txHash);
    const pool = receipt.logs.map((log) => UNISWAP.parseLog(log)).find(Boolean)?.args;
    const poolId = pool ? (pool.id ?? zeroPadValue(pool.pool, 32)) : null;
    const state: any = await getToken(await chain.as(0), body.predicted.tokenAddress);
    expect(body.predicted.poolId).to.equal(poolId);
    expect(body.launchId).to.equal(`31337:${receipt.hash}`);
    expect(final).to.deep.include({
      status: "confirmed",
      result: {
        tokenAddress: state.token,
        poolOrHookAddress: pool?.hooks ?? pool?.pool ?? null,
        poolId,
        blockNumber: String(receipt.blockNumber),
      },
    });
    expect(final.confirmations).to.be.at.least(1);
    return { ...body, state, pool, marketCapUsd: (Number(state.price) / 1e18) * 1e6 * 3000 };
  }

  it("launches the full example, with its allocations, its integrator and the default split", async () => {
    const recipients = [USER, OTHER].map((address) => ({ address, amount: tokens(1e5) }));
    const { state, effectiveConfig, predicted } = await launch({
      ...BASE,
      integrationAddress: OTHER,
      ...economics({
        tokensForSale: tokens(8e5),
        allocations: { recipients, mode: "vest", durationSeconds: 7_776_000 },
      }),
      governance: { enabled: false, mode: "noOp" },
      ...multicurve({ presets: ["low", "medium", "high"] }, { type: "standard" }),
    });
    expect(effectiveConfig).to.deep.equal({
      tokensForSale: tokens(8e5),
      allocationAmount: tokens(2e5),
      allocationRecipient: USER,
      allocationRecipients: recipients,
      allocationLockMode: "vest",
      allocationLockDurationSeconds: 7_776_000,
      numeraireAddress: ZeroAddress,
      numerairePriceUsd: 3000,
      feeBeneficiariesSource: "default",
      initializer: { type: "standard" },
    });
    expect(Number(predicted.gasEstimate)).to.be.within(1e6, 3e6);
    expect(state).to.include({ name: "My Token", symbol: "MTK" });
    const held = await getAllocations(await chain.as(0), state.token);
    expect(held.map(({ amount }) => String(amount))).to.deep.equal([tokens(1e5), tokens(1e5)]);
    // Of 100,000,000: 95% of the creators' 70%, the referrer's 10%, and the rest.
    const ledger = FeeLedger__factory.connect(chain.contracts.FeeLedger, chain.provider);
    const shares = await Promise.all(
      [USER, OTHER, addressOf(7)].map((account) => ledger.shareOf(state.token, account)),
    );
    expect(shares).to.deep.equal([66_500_000n, 10_000_000n, 23_500_000n]);
  });

  it("launches explicit ranges at their opening market cap, fee and spacing", async () => {
    const curves = [band(100, 10_000, 20), band(10_000, 100_000, 30), band(100_000, "max", 50)];
    const request = { ...BASE, ...multicurve({ type: "ranges", fee: 15_000, tickSpacing: 300, curves }) };
    const { pool, marketCapUsd } = await launch(request, "/v1/launches/multicurve");
    expect([pool.fee, pool.tickSpacing]).to.deep.equal([15_000n, 300n]);
    expect(marketCapUsd).to.be.closeTo(100, 1.6);
  });

  it("launches a static range and a static preset on Uniswap V3", async () => {
    const fixed = (curveConfig) => launch({ ...BASE, auction: { type: "static", curveConfig } }, "/v1/launches/static");
    const range = await fixed({ type: "range", marketCapStartUsd: 100, marketCapEndUsd: 100_000 });
    expect(range.marketCapUsd).to.be.closeTo(100, 1.1);
    expect(range.effectiveConfig.numeraireAddress).to.equal(chain.contracts.WETH);
    const preset = await fixed({
      type: "preset",
      preset: "medium",
      fee: 3000,
      numPositions: 2,
      maxShareToBeSoldWad: wad(100),
    });
    expect(preset.marketCapUsd).to.be.closeTo(50_000, 160);
  });

  it("launches a dynamic auction towards either venue, and names what it cannot follow", async () => {
    const { state, marketCapUsd, warnings } = await launch({ ...BASE, ...dynamic() }, "/v1/launches/dynamic");
    expect(state).to.include({ venue: "uniswapV2", minRaise: parseEther("0.01"), raise: parseEther("0.1") });
    expect(state.endTime - state.startTime).to.equal(86_400);
    expect([marketCapUsd.toFixed(), warnings]).to.deep.equal(["100", []]);
    const onV4 = await launch({ ...BASE, ...dynamic({}, { type: "uniswapV4", fee: 3000, tickSpacing: 200 }) });
    expect([onV4.state.venue, onV4.warnings]).to.deep.equal(["uniswapV4", ["migration.fee has no effect on Gantry."]]);
  });

  it("has each initializer", async () => {
    const startTime = Math.floor(Date.now() / 1000) + 3600;
    expect((await launch({ ...BASE, ...multicurve({}, { type: "scheduled", startTime }) })).state.startTime).to.equal(
      startTime,
    );
    const decay = await launch({
      ...BASE,
      ...multicurve({}, { type: "decay", startFee: 800_000, durationSeconds: 86_400, startTime }),
    });
    expect(decay.state.hook).to.include({ fee: 800_000, floor: 10_000 });
    const rehype = await launch({ ...BASE, ...multicurve({}, { type: "rehype", config: REHYPE }) });
    expect(rehype.state.hook).to.include({ floor: 13_000, rehypes: true });
  });

  it("locks the remainder as each mode says, and adds a Governor", async () => {
    const lock = async (allocations) =>
      await launch({ ...BASE, ...economics({ tokensForSale: tokens(2e5), allocations }), governance: true });
    const vested = await lock(undefined);
    expect(vested.launchFile.allocations).to.deep.equal([
      { address: USER, amount: "800000", cliff: 0, vesting: 90 * 86_400 },
    ]);
    expect(await getGovernor(await chain.as(0), vested.state.token)).to.match(/^0x/);
    expect((await lock({ mode: "vault", durationSeconds: 60 })).launchFile.allocations[0]).to.include({ cliff: 60 });
    const { state } = await lock({ mode: "unlock", recipientAddress: OTHER });
    expect(await erc20(state.token, chain.provider).balanceOf(OTHER)).to.equal(BigInt(tokens(8e5)));
  });

  it("rounds beneficiaries' shares to basis points that add up, and takes another numeraire", async () => {
    const feeBeneficiaries = ["316666666666666667", "316666666666666667", "316666666666666666"].map((sharesWad, i) => ({
      address: addressOf(i),
      sharesWad,
    }));
    const pairing = { numeraireAddress: chain.contracts.USDC.toLowerCase() };
    const { launchFile, effectiveConfig } = await launch({
      ...BASE,
      feeBeneficiaries,
      pairing,
      pricing: { numerairePriceUsd: 1 },
    });
    expect(launchFile.fees.recipients.map(({ share }) => share)).to.deep.equal(["31.67%", "31.67%", "31.66%", "5%"]);
    expect(effectiveConfig).to.include({ feeBeneficiariesSource: "request", numeraireAddress: chain.contracts.USDC });
  });

  it("asks the price provider once for many launches, and says nothing of its failure", async () => {
    const asked = [];
    const provider = await serve((_, url) => (asked.push(url.pathname + url.search), { ethereum: { usd: 2500.5 } }));
    const priced = await api.start({ PRICE_BASE_URL: `${provider.url}/api/v3` });
    const request = { ...BASE, pricing: undefined, pairing: { numeraireAddress: chain.contracts.WETH } };
    for (const _ of [1, 2])
      expect((await launch(request, undefined, priced)).effectiveConfig.numerairePriceUsd).to.equal(2500.5);
    expect(asked).to.deep.equal(["/api/v3/simple/price?ids=ethereum&vs_currencies=usd"]);
    const failed = await priced.post("/v1/launches", {
      ...request,
      pairing: { numeraireAddress: chain.contracts.USDC },
    });
    expect([failed.status, failed.body]).to.deep.equal([
      502,
      { error: { code: "PRICE_FETCH_FAILED", message: "Internal server error" } },
    ]);
    expect(api.logged).to.include(failed.headers.get("x-request-id")).and.include("usd-coin");
    await Promise.all([provider.stop(), priced.stop()]);
  });

  for (const name of ["curve", "ranges", "ai-vault"]) {
    it(`takes examples/${name}.json as it is`, async () => {
      const file = readFileSync(`examples/${name}.json`);
      expect((await launch(file)).state.symbol).to.equal(JSON.parse(String(file)).symbol);
    });
  }

  const share = (address, percent) => ({ address, sharesWad: wad(percent) });
  const part = (address, whole) => ({ address, amount: tokens(whole) });
  const many = (count, entry) =>
    Array.from({ length: count }, (_, i) => entry(getAddress(`0x${String(i + 10).repeat(20)}`)));
  const sold = (allocations) => economics({ tokensForSale: tokens(8e5), allocations });
  const REFUSED: [object, number, string, string][] = [
    [{ userAddress: undefined }, 400, "INVALID_REQUEST", "userAddress"],
    [economics({ totalSupply: 5 }), 400, "INVALID_REQUEST", "economics.totalSupply"],
    [multicurve({}, { type: "scheduled" }), 400, "INVALID_REQUEST", "auction.initializer.startTime"],
    [multicurve({}, { type: "decay", startFee: 1 }), 400, "INVALID_REQUEST", "auction.initializer.durationSeconds"],
    [{ auction: { type: "static" } }, 400, "INVALID_REQUEST", "auction.curveConfig"],
    [dynamic({}, { type: "uniswapV4", fee: 1 }), 400, "INVALID_REQUEST", "migration.tickSpacing"],
    [
      sold({ recipients: many(11, (address) => part(address, 1)) }),
      400,
      "INVALID_REQUEST",
      "economics.allocations.recipients",
    ],
    [{ chainId: 1 }, 422, "CHAIN_NOT_CONFIGURED", "chainId"],
    [{ userAddress: ZeroAddress }, 422, "INVALID_REQUEST", "userAddress"],
    [{ tokenMetadata: { ...BASE.tokenMetadata, name: "a\u202Eb" } }, 422, "INVALID_REQUEST", "tokenMetadata.name"],
    [economics({ tokensForSale: "0" }), 422, "INVALID_BIGINT", "economics.tokensForSale"],
    [economics({ tokensForSale: tokens(2e6) }), 422, "INVALID_ECONOMICS", "economics.tokensForSale"],
    [
      economics({ tokensForSale: String(BigInt(tokens(2e5)) - 1n) }),
      422,
      "INVALID_ECONOMICS",
      "economics.tokensForSale",
    ],
    [
      economics({ allocations: { recipients: [part(USER, 9e5)] } }),
      422,
      "INVALID_ECONOMICS",
      "economics.tokensForSale",
    ],
    [economics({ allocations: { mode: "vest" } }), 422, "INVALID_ECONOMICS", "economics.allocations"],
    [sold({ recipients: [part(USER, 1e5)] }), 422, "INVALID_ECONOMICS", "economics.allocations.recipients"],
    [
      sold({ recipients: [part(USER, 1e5), part(USER, 1e5)] }),
      422,
      "INVALID_ECONOMICS",
      "economics.allocations.recipients[1].address",
    ],
    [sold({ mode: "unlock", durationSeconds: 5 }), 422, "INVALID_ECONOMICS", "economics.allocations.durationSeconds"],
    [
      sold({ durationSeconds: 5, cliffDurationSeconds: 6 }),
      422,
      "INVALID_ECONOMICS",
      "economics.allocations.cliffDurationSeconds",
    ],
    [{ feeBeneficiaries: [share(USER, 100)] }, 422, "INVALID_FEE_BENEFICIARIES", "feeBeneficiaries"],
    [
      { feeBeneficiaries: [share(USER, 96), share(addressOf(7), 4)] },
      422,
      "INVALID_FEE_BENEFICIARIES",
      "feeBeneficiaries",
    ],
    [
      { feeBeneficiaries: [share(USER, 90), share(addressOf(7), 5)] },
      422,
      "INVALID_FEE_BENEFICIARIES",
      "feeBeneficiaries",
    ],
    [
      { feeBeneficiaries: [share(USER, 90), share(USER, 5)] },
      422,
      "INVALID_FEE_BENEFICIARIES",
      "feeBeneficiaries[1].address",
    ],
    [
      { feeBeneficiaries: many(10, (address) => share(address, 9.5)) },
      422,
      "INVALID_FEE_BENEFICIARIES",
      "feeBeneficiaries",
    ],
    [{ governance: { enabled: true, mode: "noOp" } }, 422, "GOVERNANCE_MODE_UNSUPPORTED", "governance.mode"],
    [dynamic({}, { type: "noOp" }), 422, "MIGRATION_MODE_UNSUPPORTED", "migration.type"],
    [{ migration: { type: "uniswapV2" } }, 422, "MIGRATION_MODE_UNSUPPORTED", "migration.type"],
    [dynamic({ marketCapMinUsd: 200 }), 422, "INVALID_REQUEST", "auction.curveConfig.marketCapMinUsd"],
    [dynamic({ minProceeds: "1" }), 422, "INVALID_REQUEST", "auction.curveConfig.minProceeds"],
    [multicurve({ type: "ranges", curves: [band(1, 2, 99)] }), 422, "INVALID_REQUEST", "auction.curveConfig.curves"],
    [
      multicurve({ type: "ranges", curves: [band(9, 2, 100)] }),
      422,
      "INVALID_REQUEST",
      "auction.curveConfig.curves[0].marketCapEndUsd",
    ],
    [
      multicurve({}, { type: "rehype", config: { ...REHYPE, lpPercentWad: "0" } }),
      422,
      "INVALID_REQUEST",
      "auction.initializer.config",
    ],
    [
      { auction: { type: "static", curveConfig: { type: "preset", preset: "low", fee: 700 } } },
      422,
      "INVALID_REQUEST",
      "auction.curveConfig.fee",
    ],
    [{ pairing: { numeraireAddress: OTHER } }, 422, "INVALID_REQUEST", "pairing.numeraireAddress"],
    [{ pricing: undefined }, 422, "PRICE_REQUIRED", "pricing.numerairePriceUsd"],
  ];
  it("refuses each broken rule with its code and its field, and sends nothing", async () => {
    const nonce = await chain.provider.getTransactionCount(addressOf(4));
    for (const [change, ...expected] of REFUSED) {
      const { status, body, text } = await api.post("/v1/launches", { ...BASE, ...change });
      expect([status, body.error?.code, body.error?.message.split(":")[0]], text).to.deep.equal(expected);
    }
    const onV3 = await api.post("/v1/launches", { ...BASE, ...dynamic({}, { type: "uniswapV3" }) });
    expect([onV3.status, onV3.body.error.code]).to.deep.equal([501, "MIGRATION_NOT_IMPLEMENTED"]);
    expect((await api.post("/v1/launches/static", BASE)).body.error.message).to.match(/^auction.type:/);
    for (const [field, value, status] of [
      ["colour", 1, 400],
      ["addressSuffix", "abcde", 422],
      ["firstBuy", "1", 422],
    ] as const) {
      const strict = await api.start({ MAX_FIRST_BUY: "0.5" });
      const refused = await strict.post("/v1/launches", { name: "A", symbol: "A", [field]: value });
      expect([refused.status, refused.body.error.details.problems[0].field]).to.deep.equal([status, field]);
      await strict.stop();
    }
    expect(await chain.provider.getTransactionCount(addressOf(4))).to.equal(nonce);
  });

  it("follows a launch through a raised fee, under its first id", async () => {
    await chain.provider.send("evm_setAutomine", [false]);
    const { body } = await api.post("/v1/launches", BASE);
    expect((await api.get(body.statusUrl)).body).to.deep.equal({
      launchId: body.launchId,
      chainId: 31_337,
      txHash: body.txHash,
      status: "pending",
      confirmations: 0,
    });
    await until(async () => (await chain.provider.getTransaction(body.txHash)) === null);
    await chain.provider.send("evm_mine", []);
    await chain.provider.send("evm_setAutomine", [true]);
    await until(async () => (await api.get(body.statusUrl)).body.status === "confirmed");
    const { txHash, result } = (await api.get(body.statusUrl)).body;
    expect(txHash).to.not.equal(body.txHash);
    expect((await chain.provider.getTransactionReceipt(txHash)).logs.map(({ address }) => address)).to.include(
      result.tokenAddress,
    );
  });

  it("reports a launch that reverts", async () => {
    await chain.provider.send("evm_setAutomine", [false]);
    const { body } = await api.post("/v1/launches", BASE);
    await chain.provider.send("anvil_setCode", [body.predicted.tokenAddress, "0x00"]);
    await chain.provider.send("evm_mine", []);
    await chain.provider.send("evm_setAutomine", [true]);
    await until(async () => (await api.get(body.statusUrl)).body.status !== "pending");
    expect((await api.get(body.statusUrl)).body).to.deep.include({
      status: "reverted",
      error: { code: "TX_REVERTED", message: "Transaction reverted on-chain" },
    });
    expect((await api.get("/v1/launches/31337:0x12")).body.error.code).to.equal("INVALID_LAUNCH_ID");
    expect((await api.get(`/v1/launches/31337:0x${"a".repeat(64)}`)).body.status).to.equal("pending");
  });
});
