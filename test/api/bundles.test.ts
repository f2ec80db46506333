import { Keypair, PublicKey, VersionedTransaction } from "@solana/web3.js";
import { expect } from "chai";
import { LaunchSubmissionFailedError, createGantryClient, pinMetadata } from "../../src/clients/gantry/index.js";
import { KEY, useApi } from "../support/api.js";
import { deadUrl, failureOf, serve, serveRpc, until } from "../support/chain.js";
import { addressOf, alice, bob, carol, platform, useSolana } from "../support/solana.js";

const INPUT = { name: "Example", symbol: "EXM", metadataUri: "ipfs://good" };
const BUILD = { ...INPUT, creator: addressOf(alice) };

describe("build, sign, submit", () => {
  const chain = useSolana();
  const api = useApi({ solana: chain });
  const clientOf = (baseUrl = api.url) => createGantryClient({ baseUrl, apiKey: KEY }).launch;
  const signed = ({ submissionIntentId, payload }, change: any = () => {}, wallet = alice) => ({
    submissionIntentId,
    signedTransactions: payload.transactions.map((text) => {
      const transaction = VersionedTransaction.deserialize(Buffer.from(text, "base64"));
      change(transaction);
      if (wallet) transaction.sign([wallet]);
      return Buffer.from(transaction.serialize()).toString("base64");
    }),
  });
  before(() => api.ipfs.files.set("/ipfs/good", { image: "ipfs://image" }).set("/ar/good", { image: "ar://image" }));

  it("pins, waits for the gateway, and launches with a split and staking, in one call each", async () => {
    let lag = 1;
    const gateway = await serve((_, url, response) =>
      lag-- > 0 ? void (response.statusCode = 504) : api.ipfs.files.get(url.pathname),
    );
    const { metadataUri, imageUri } = await pinMetadata({
      ipfsApiUrl: api.ipfs.url,
      gateway: gateway.url,
      image: Buffer.from("picture"),
      metadata: INPUT,
    });
    await gateway.stop();
    expect([lag, api.ipfs.files.get(`/ipfs/${imageUri.slice(7)}`)]).to.deep.equal([-2, "picture"]);

    const creatorFeeSplit = [bob, carol].map((wallet, i) => ({
      walletAddress: addressOf(wallet),
      bps: [7000, 3000][i],
    }));
    const before = chain.lamports(platform);
    const result = await clientOf().create(
      { ...INPUT, metadataUri, creatorFeeSplit, staking: { shareBps: 2000 } },
      alice,
    );
    const state = await chain.state(result.mintAddress);
    expect(result).to.include({ status: "confirmed", transport: "rpc", poolAddress: state.sale });
    expect(state).to.include({ creator: addressOf(alice), uri: metadataUri });
    expect(state.ledger).to.deep.include({
      stakersBps: 2000,
      payees: creatorFeeSplit.map(({ walletAddress: wallet, bps }) => ({ wallet, bps })),
    });
    expect(chain.lamports(platform), "the service pays nothing").to.equal(before);
  });

  it("sends new terms as a tipped bundle, all or nothing, and a launch alone once another has made its config", async () => {
    const jito = await serveRpc(chain.rpcUrl);
    const bundles = [];
    jito.intercept = (method, params) => void (method === "sendBundle" && bundles.push(params));
    const through = await api.start({}, { jitoUrl: jito.url });
    const largest = {
      ...BUILD,
      name: "N".repeat(32),
      symbol: "S".repeat(10),
      antiSnipeEnabled: true,
      creatorFeeSplit: [0, 1, 2, 3, 4].map(() => ({ walletAddress: addressOf(Keypair.generate()), bps: 2000 })),
    };
    const [first, second] = [await clientOf(through.url).build(largest), await clientOf(through.url).build(largest)];
    expect(
      first.payload.transactions.map((text) => VersionedTransaction.deserialize(Buffer.from(text, "base64")).version),
    ).to.deep.equal([0, 0]);
    await api.stop();

    await chain.govern("setPaused", true);
    const submitting = clientOf(through.url).retrySubmit(signed(first));
    await until(() => bundles.length > 1);
    expect(await chain.gantry.connection.getAccountInfo(new PublicKey(first.dbcConfig))).to.equal(null);
    await chain.govern("setPaused", false);
    expect(await submitting).to.include({ transport: "jito" });
    expect(bundles[0]).to.deep.equal([signed(first).signedTransactions, { encoding: "base64" }]);
    expect((await chain.state(first.mintAddress)).terms.schedule).to.include({ mode: "exponential", peakBps: 5000 });

    const sentBefore = bundles.length;
    await clientOf(through.url).retrySubmit(signed(second));
    expect([bundles.length, (await chain.state(second.mintAddress)).config]).to.deep.equal([
      sentBefore,
      first.dbcConfig,
    ]);
    await Promise.all([through.stop(), jito.stop()]);
    Object.assign(api, await api.start());
  });

  it("launches a Solana launch file at its own cost, with Jito and without", async () => {
    const plain = await api.start({}, { jitoUrl: null });
    for (const [through, raise] of [
      [api, "50"],
      [plain, "60"],
    ]) {
      const { body } = await through.post("/v1/launches", { chain: "solana", name: "A", symbol: "A", sale: { raise } });
      await until(async () => (await api.get(body.statusUrl)).body.status === "confirmed");
      expect(Number((await chain.state(body.predicted.tokenAddress)).raise) / 1e9).to.be.closeTo(Number(raise), 1e-6);
    }
    await plain.stop();
  });

  it("submits again with no new signature, and launches once", async () => {
    let [signatures, drops] = [0, 1];
    const wallet = {
      publicKey: alice.publicKey,
      signTransaction: async (transaction) => (signatures++, transaction.sign([alice]), transaction),
    };
    const lossy = await serve(async (body, url, response) => {
      const answer = await api.post(url.pathname, body);
      if (url.pathname.endsWith("submit") && drops-- > 0) response.destroy();
      return answer.body;
    });
    const error = await failureOf(clientOf(lossy.url).create({ ...INPUT, metadataUri: "ar://good" }, wallet));
    expect(error).to.be.instanceOf(LaunchSubmissionFailedError).and.include({ isFinal: false });
    const landed = chain.ledger.history.size;
    expect(await clientOf(lossy.url).retrySubmit(error)).to.include({ status: "confirmed" });
    expect([signatures, chain.ledger.history.size]).to.deep.equal([1, landed]);
    await lossy.stop();
  });

  it("takes only what it built, signed, and within a minute", async () => {
    const built = await clientOf().build(BUILD);
    expect(Date.parse(built.expiresAt) - Date.now()).to.be.within(30_000, 60_001);
    const codeOf = async (submission) => (await api.post("/api/v1/token/submit", submission)).body.error?.code;
    expect(await codeOf(signed(built, ({ message }) => message.compiledInstructions[1].data[1]++))).to.equal(
      "TRANSACTION_MISMATCH",
    );
    expect(
      await codeOf({ ...signed(await clientOf().build(BUILD)), submissionIntentId: built.submissionIntentId }),
    ).to.equal("TRANSACTION_MISMATCH");
    expect(await codeOf(signed(built, undefined, null))).to.equal("INVALID_SIGNATURE");
    expect(await codeOf({ ...signed(built), signedTransactions: ["AAAA"] })).to.equal("INVALID_REQUEST");
    const [oversized] = signed(built, undefined, null).signedTransactions.map((text) => Buffer.from(text, "base64"));
    const head = oversized.subarray(
      0,
      oversized.indexOf(new PublicKey(VersionedTransaction.deserialize(oversized).message.recentBlockhash).toBuffer()) +
        32,
    );
    // One instruction, with 900 bytes of data.
    const padded = Buffer.concat([head, Buffer.from([1, 0, 0, 0x84, 7]), Buffer.alloc(901)]).toString("base64");
    expect(await codeOf({ ...signed(built), signedTransactions: [padded] })).to.equal("INVALID_REQUEST");
    expect(await codeOf({ ...signed(built), transport: "auto" })).to.equal("INVALID_REQUEST");

    const direct = await clientOf().build(BUILD);
    await chain.gantry.connection.sendEncodedTransaction(signed(direct).signedTransactions[0]);
    chain.ledger.advance(61);
    expect(await failureOf(clientOf().retrySubmit(signed(built)))).to.include({
      code: "LAUNCH_EXPIRED",
      isFinal: true,
    });
    expect(await clientOf().retrySubmit(signed(direct)), "one that went straight to a node").to.include({
      status: "confirmed",
    });
  });

  it("replays a build for its key, and lets a failed one be tried again", async () => {
    const build = (fields) =>
      api.post("/api/v1/launch/build", { ...BUILD, metadataUri: "ipfs://later", idempotencyKey: "k", ...fields });
    expect((await build({})).status).to.equal(422);
    api.ipfs.files.set("/ipfs/later", { image: "x" });
    const [first, again] = [await build({}), await build({})];
    expect([first.status, again.status, again.text]).to.deep.equal([201, 201, first.text]);
    expect((await build({ symbol: "B" })).status).to.equal(409);
  });

  it("holds names, symbols, splits and staking to their rules", async () => {
    const split = (...shares) => shares.map((bps) => ({ walletAddress: addressOf(Keypair.generate()), bps }));
    const refused = {
      name: ["", "é".repeat(17), "Ｅxample", "e\u0301", "a\u200Bb", "a\u202Eb", "Sоlana", "Solana", " bit-COIN"],
      symbol: ["ELEVENCHARS", "A B", "SOL", "$usdc", "BLNK"],
      metadataUri: [
        `${api.ipfs.url}/ipfs/good`,
        `ipfs://${"a".repeat(66)}`,
        "ipfs://good/../x",
        "ipfs://a@b",
        "ipfs://good?x",
      ],
      creatorFeeSplit: [
        [],
        split(9999),
        split(1, 1, 1, 1, 1, 9995),
        [0, 1].map(() => ({ walletAddress: addressOf(bob), bps: 5000 })),
      ],
      staking: [{ shareBps: 99 }, { shareBps: 10_001 }],
    };
    for (const [field, values] of Object.entries(refused)) {
      for (const value of values) {
        const { status, body } = await api.post("/api/v1/launch/build", { ...BUILD, [field]: value });
        expect([status, body.error?.message.split(/[:.]/)[0]], JSON.stringify(value)).to.deep.equal([400, field]);
      }
    }
    for (const name of ["日本のトークン", "Монета 2", "عملة", "Rocket 🚀"])
      expect((await api.post("/api/v1/launch/build", { ...BUILD, name })).status, name).to.equal(201);
  });

  it("reads metadata only from its gateways, and only so much and so long", async () => {
    const elsewhere = await serve(() => (api.ipfs.requests.push("elsewhere"), { image: "x" }));
    const redirect = (location) => (response) => void response.writeHead(302, { location }).end().destroy();
    const faults = {
      absent: [undefined, "HTTP 404"],
      bare: [{ name: "A" }, 'no "image"'],
      large: [{ image: "x".repeat(70_000) }, "more than 65536 bytes"],
      slow: [() => new Promise(() => {}), "did not answer within"],
      away: [redirect(elsewhere.url), "HTTP 302"],
    };
    const hasty = await api.start({
      METADATA_TIMEOUT_MS: "1000",
      IPFS_GATEWAYS: `${await deadUrl()}, ${api.ipfs.url}/ipfs/`,
    });
    for (const [name, [file, words]] of Object.entries(faults)) {
      api.ipfs.files.set(`/ipfs/${name}`, file);
      const error = await failureOf(clientOf(hasty.url).build({ ...BUILD, metadataUri: `ipfs://${name}` }));
      expect(error).to.include({ status: 422, code: "LAUNCH_BUILD_METADATA_UNRESOLVABLE" });
      expect(error.message).to.include(words);
    }
    api.ipfs.files.set("/ipfs/moved", redirect("/ipfs/good"));
    expect(await clientOf(hasty.url).build({ ...BUILD, metadataUri: "ipfs://moved" })).to.have.property("mintAddress");
    expect(api.ipfs.requests).to.not.include("elsewhere");
    await Promise.all([hasty.stop(), elsewhere.stop()]);
  });
});
