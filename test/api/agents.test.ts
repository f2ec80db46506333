import { readFileSync } from "node:fs";
import { Keypair, SystemProgram, Transaction, VersionedTransaction } from "@solana/web3.js";
import { expect } from "chai";
import { decodeJwt } from "jose";
import { LAUNCH_COST } from "../../src/services/api/agents/budget.js";
import { getSales } from "../../src/solana/index.js";
import { useApi } from "../support/api.js";
import { until } from "../support/chain.js";
import { callerOf, signText } from "../support/http.js";
import { SOL, addressOf, alice, bob, carol, platform, useSolana } from "../support/solana.js";

describe("the launch API, for agents", () => {
  const chain = useSolana();
  const api = useApi({ solana: chain });

  async function proofOf(wallet, signer = wallet) {
    const { nonce } = (await api.post("/api/auth/challenge", { wallet: addressOf(wallet) })).body;
    return {
      wallet: addressOf(wallet),
      nonce,
      signature: signText(signer, `Sign this message to authenticate: ${nonce}`),
    };
  }
  async function signIn(wallet = Keypair.generate(), url = api.url) {
    const { token } = (await api.post("/api/auth/verify", await proofOf(wallet))).body;
    const agent = callerOf(url, { authorization: `Bearer ${token}` });
    const launch = async (ticker, fields = {}) => {
      const { body, text } = await agent.post("/api/v1/tokens/launch", { name: "Agent", ticker, ...fields });
      expect(body.success, text).to.equal(true);
      return until(async () => {
        const status = (await agent.get(`/api/v1/tokens/launch/status/${body.eventId}`)).body;
        return status.status !== "pending" && { ...status, eventId: body.eventId };
      });
    };
    return { ...agent, wallet, token, launch };
  }
  const spent = async () =>
    BigInt(
      (
        await api.store
          .selectFrom("api_spending")
          .select("lamports")
          .where("chain", "=", await chain.gantry.connection.getGenesisHash())
          .executeTakeFirst()
      ).lamports,
    );

  it("gives a 15-minute token for a nonce, once, to its own wallet, and for 5 minutes", async () => {
    const verify = async (proof) => (await api.post("/api/auth/verify", proof)).body;
    const proof = await proofOf(alice);
    const message = `Sign this message to authenticate: ${proof.nonce}`;
    expect((await verify({ ...proof, signature: signText(bob, message) })).error).to.equal("Invalid signature");
    expect((await verify({ ...proof, wallet: addressOf(bob), signature: signText(bob, message) })).error).to.equal(
      "Invalid or expired nonce",
    );
    const { expires_at } = await api.store
      .selectFrom("sign_in_nonces")
      .selectAll()
      .where("nonce", "=", proof.nonce)
      .executeTakeFirst();
    expect(expires_at - Date.now()).to.be.within(240_000, 300_001);
    const answers = await Promise.all([verify(proof), verify(proof)]);
    expect(answers.filter(({ error }) => error)).to.have.length(1);
    const { sub, iat, exp } = decodeJwt(answers.find(({ token }) => token).token);
    expect([sub, exp - iat]).to.deep.equal([addressOf(alice), 900]);

    const late = await proofOf(alice);
    await api.store
      .updateTable("sign_in_nonces")
      .set({ expires_at: new Date(Date.now() - 1) })
      .execute();
    expect((await verify(late)).error).to.equal("Invalid or expired nonce");
  });

  it("refuses a token that is missing, changed, unsigned or old", async () => {
    const { token } = await signIn();
    const [head, claims, signature] = token.split(".");
    const encoded = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
    const errorOf = async (bearer) =>
      (await api.get("/api/v1/tokens/", { authorization: bearer && `Bearer ${bearer}` })).body.error;
    expect(await errorOf(token)).to.equal(undefined);
    expect(await errorOf(undefined)).to.equal("Missing or invalid authorization header");
    expect(await errorOf(`${head}.${encoded({ ...decodeJwt(token), sub: addressOf(bob) })}.${signature}`)).to.equal(
      "Invalid or expired token",
    );
    expect(await errorOf(`${encoded({ alg: "none" })}.${claims}.`)).to.equal("Invalid or expired token");
    const Real = Date;
    globalThis.Date = class extends Real {
      constructor(time = Real.now() + 901_000) {
        super(time);
      }
    } as any;
    expect(await errorOf(token).finally(() => (globalThis.Date = Real))).to.equal("Invalid or expired token");
  });

  it("launches for a wallet with no SOL, books what that cost, and pays its fees to it", async () => {
    const [agent, before] = [await signIn(), chain.lamports(platform)];
    const fields = {
      name: "A name that is far longer than Solana's 32 bytes",
      description: "Two\nlines\0",
      imageUrl: "https://example.com/a.png",
    };
    const { status, tokenMint, eventId } = await agent.launch("ONE", fields);
    const state = await chain.state(tokenMint);
    expect([status, state.name, state.symbol]).to.deep.equal(["success", fields.name.slice(0, 32).trim(), "ONE"]);
    expect((await api.get(`/ipfs/${state.uri.slice(7)}`)).body).to.deep.equal({
      name: fields.name,
      symbol: "ONE",
      description: fields.description,
      image: fields.imageUrl,
    });
    expect(await spent()).to.equal(before - chain.lamports(platform));
    expect(Number(await spent())).to.be.below(Number(LAUNCH_COST) / 2);

    const path = `/api/v1/tokens/claims/${tokenMint}`;
    expect((await agent.post(path)).body.error).to.equal("No fees to claim");
    await chain.buy(tokenMint, alice, 10n * SOL);
    // 70% of a fee of 1%.
    expect((await agent.get("/api/v1/tokens/claims")).body.claims[0]).to.include({
      ticker: "ONE",
      dbcClaimableFees: 0.07,
      isMigrated: false,
    });
    const claim = Transaction.from(Buffer.from((await agent.post(path)).body.transaction, "base64"));
    claim.partialSign(agent.wallet);
    const signed = { signedTransaction: claim.serialize().toString("base64") };
    const paid = await agent.post(path, signed);
    expect(paid.body).to.include({ success: true, claimedSOL: 0.07 });
    expect((await agent.post(path, signed)).body, "a repeat").to.deep.equal(paid.body);
    expect(chain.lamports(agent.wallet)).to.equal(70_000_000n);
    expect((await agent.get("/api/v1/tokens/claims")).body.claims[0]).to.include({
      dbcClaimableFees: 0,
      dbcClaimedFees: 0.07,
      dbcTotalFees: 0.07,
    });
    const listed = (await agent.get("/api/v1/tokens/")).body.tokens;
    expect(listed).to.deep.equal([(await agent.get(`/api/v1/tokens/${tokenMint}`)).body]);
    expect(listed[0]).to.include({
      poolAddress: state.sale,
      tokenName: fields.name,
      isClaimed: true,
      claimedToAddress: addressOf(agent.wallet),
    });

    const stranger = await signIn();
    for (const own of [`/${tokenMint}`, `/launch/status/${eventId}`])
      expect((await stranger.get(`/api/v1/tokens${own}`)).status).to.equal(404);
    expect((await stranger.post(path, signed)).status).to.equal(404);
  });

  it("claims a pool's fees too, and sends no claim but the one it built", async () => {
    const agent = await signIn(bob);
    const { tokenMint } = await agent.launch("TWO");
    await chain.fill(tokenMint, alice);
    await chain.graduate(tokenMint);
    await chain.earn(tokenMint, SOL / 10n);
    const [due] = (await agent.get("/api/v1/tokens/claims")).body.claims;
    expect(due.isMigrated).to.equal(true);
    expect(due.lpClaimableFees).to.be.closeTo(0.07, 0.001);

    const path = `/api/v1/tokens/claims/${tokenMint}`;
    const built = Buffer.from((await agent.post(path, "")).body.transaction, "base64");
    const send = (transaction) =>
      agent.post(path, { signedTransaction: Buffer.from(transaction.serialize()).toString("base64") });
    const longer = Transaction.from(built).add(
      SystemProgram.transfer({ fromPubkey: bob.publicKey, toPubkey: carol.publicKey, lamports: 1 }),
    );
    longer.instructions.splice(0, 3);
    longer.sign(bob);
    expect((await send(longer)).body.code).to.equal("TRANSACTION_MISMATCH");
    const claim = VersionedTransaction.deserialize(built);
    expect((await send(claim)).body.code).to.equal("INVALID_SIGNATURE");
    claim.sign([bob]);
    expect((await send(claim)).body.claimedLamports).to.equal(due.claimableLamports);
  });

  it("keeps tickers unique and a wallet to one launch a day, also at once", async () => {
    const agents = await Promise.all([signIn(), signIn(), signIn()]);
    const same = await Promise.all(
      agents.map((agent) => agent.post("/api/v1/tokens/launch", { name: "A", ticker: "SAME" })),
    );
    expect(same.map(({ body }) => body.error).toSorted()).to.deep.equal([
      "Ticker already exists",
      "Ticker already exists",
      undefined,
    ]);
    const agent = await signIn();
    const both = await Promise.all([agent.launch("AA"), agent.launch("BB")]);
    expect(both.map(({ status }) => status)).to.have.members(["success", "rate_limited"]);
    await api.store
      .updateTable("api_agent_launches")
      .set({ day: "2020-01-01" })
      .where("wallet", "=", addressOf(agent.wallet))
      .execute();
    expect((await agent.launch(both[0].status === "success" ? "BB" : "AA")).status, "on the next day").to.equal(
      "success",
    );
    for (const [field, value] of [
      ["ticker", "abc"],
      ["ticker", "A"],
      ["name", " "],
      ["name", "a".repeat(256)],
      ["imageUrl", "javascript:1"],
    ]) {
      const { status, body } = await agent.post("/api/v1/tokens/launch", { name: "A", ticker: "CC", [field]: value });
      expect([status, body.error.split(":")[0]]).to.deep.equal([400, field]);
    }
  });

  it("stops at the day's cap, however many wallets ask, and pins what it launches", async () => {
    const cap = String(Number((await spent()) + LAUNCH_COST + 1n) / 1e9);
    const capped = await api.start({ AGENT_DAILY_CAP_SOL: cap, IPFS_API_URL: api.ipfs.url });
    const results = await Promise.all(
      ["C1", "C2", "C3"].map(async (ticker) => (await signIn(undefined, capped.url)).launch(ticker)),
    );
    expect(results.map(({ status }) => status).toSorted()).to.deep.equal(["rate_limited", "rate_limited", "success"]);
    const { uri } = await chain.state(results.find(({ tokenMint }) => tokenMint).tokenMint);
    await until(() => api.ipfs.files.has(`/ipfs/${uri.slice(7)}`));
    await capped.stop();
  });

  it("builds a launch anew only once the lost one has expired", async () => {
    const [{ ledger }, lost] = [chain, []];
    ledger.send = (transaction) => lost.push(transaction);
    const launching = (await signIn()).launch("LOST");
    await until(() => lost.length >= 2);
    expect(lost[1].serialize()).to.deep.equal(lost[0].serialize());
    delete ledger.send;
    ledger.advance(70);
    const { tokenMint } = await launching;
    expect(lost[0].message.staticAccountKeys.map(String)).to.not.include(tokenMint);
    expect(ledger.send(lost[0]).err).to.equal("BlockhashNotFound");
  });

  it("does not launch again what a node with no history has forgotten", async () => {
    const { ledger } = chain;
    const sales = async () => (await getSales(chain.gantry)).length;
    const before = await sales();
    ledger.send = (transaction) => {
      delete ledger.send;
      ledger.send(transaction);
      ledger.history.clear();
      ledger.advance(70);
    };
    expect([(await (await signIn()).launch("GONE")).status, await sales()]).to.deep.equal(["success", before + 1]);
  });

  it("frees the ticker, the day and the budget of a launch that fails", async () => {
    const [agent, before] = [await signIn(), await spent()];
    await chain.govern("setPaused", true);
    expect((await agent.launch("FAIL")).status).to.equal("failed");
    await chain.govern("setPaused", false);
    expect(await spent()).to.equal(before);
    expect((await agent.launch("FAIL")).status).to.equal("success");
  });

  it("has a skill file that names each of its routes, and no other", async () => {
    const { paths } = (await api.get("/openapi.json")).body;
    const own = Object.entries<any>(paths).flatMap(([path, methods]) =>
      Object.keys(methods)
        .filter((method) => path.startsWith("/api/") && /Agents|sign-in/.test(methods[method].tags))
        .map((method) => `${method.toUpperCase()} ${path}`),
    );
    expect([
      ...new Set(readFileSync("skills/gantry-launch/SKILL.md", "utf8").match(/(GET|POST) \/[\w/{}]+/g)),
    ]).to.have.members(own);
  });
});
