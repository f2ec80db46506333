import { Validator } from "@seriousme/openapi-schema-validator";
import { expect } from "chai";
import { EXAMPLE } from "../../src/services/api/doppler/request.js";
import { rateCounter } from "../../src/services/store/rateLimit.js";
import { useApi } from "../support/api.js";
import { addressOf, serveRpc, until, useDevnet } from "../support/chain.js";

const FILE = { name: "A", symbol: "A", addressSuffix: "" };

describe("the launch API", () => {
  const chain = useDevnet();
  const api = useApi({ evm: chain });
  const sent = () => chain.provider.getTransactionCount(addressOf(4));
  const keyed = (key) => ({ "idempotency-key": key });
  let node, behind;
  before(async () => {
    node = await serveRpc(chain.rpcUrl);
    behind = await api.start({}, { rpcUrl: node.url });
  });
  afterEach(() => (node.intercept = undefined));
  after(() => node.stop());

  describe("with an Idempotency-Key", () => {
    it("replays the answer on any replica, whatever the order of fields, and refuses another body", async () => {
      const [before, first] = [await sent(), await api.post("/v1/launches", EXAMPLE, keyed("a"))];
      const again = await behind.post(
        "/v1/launches/multicurve",
        Object.fromEntries(Object.entries(EXAMPLE).toReversed()),
        keyed("a"),
      );
      expect(again.text).to.equal(first.text);
      expect([first, again].map(({ headers }) => headers.get("x-idempotency-replayed"))).to.deep.equal([null, "true"]);
      const other = await api.post("/v1/launches", FILE, keyed("a"));
      expect([other.status, other.body.error.code]).to.deep.equal([409, "IDEMPOTENCY_KEY_REUSE_MISMATCH"]);
      expect(await sent()).to.equal(before + 1);
      expect(
        (await api.post("/v1/launches", FILE, { ...keyed("a"), "x-api-key": "another-key" })).status,
        "another caller's",
      ).to.equal(200);
    });

    /** Starts a launch on the second replica, and holds it at its estimate. */
    async function stalled(key) {
      let release;
      node.intercept = (method) => method === "eth_estimateGas" && new Promise((resolve) => (release = resolve));
      const answer = behind.post("/v1/launches", FILE, keyed(key));
      await until(() => release);
      return () => (release(), answer);
    }

    it("refuses a repeat while the first is in flight", async () => {
      const finish = await stalled("b");
      const { status, body } = await api.post("/v1/launches", FILE, keyed("b"));
      expect([status, body.error.code, (await finish()).status]).to.deep.equal([409, "IDEMPOTENCY_KEY_IN_FLIGHT", 200]);
    });

    it("sends nothing from a replica that stalled until another took the key", async () => {
      const [before, finish] = [await sent(), await stalled("c")];
      await api.store
        .updateTable("idempotency")
        .set({ expires_at: new Date(0), lease: crypto.randomUUID() })
        .where("answer", "is", null)
        .execute();
      expect((await api.post("/v1/launches", FILE, keyed("c"))).status).to.equal(200);
      expect((await finish()).status).to.equal(409);
      expect(await sent()).to.equal(before + 1);
    });

    it("lets a failed request be retried", async () => {
      node.intercept = (method) => method === "eth_estimateGas" && { error: { code: -32_005, message: "busy" } };
      const failed = await behind.post("/v1/launches", FILE, keyed("d"));
      expect([failed.status, failed.body.error.message]).to.deep.equal([502, "Internal server error"]);
      expect((await api.post("/v1/launches", FILE, keyed("d"))).status).to.equal(200);
    });

    it("answers for a transaction that the node never took, and lands it", async () => {
      node.intercept = (method) => method === "eth_sendRawTransaction" && "drop";
      const { body } = await behind.post("/v1/launches", FILE, keyed("e"));
      await until(async () => (await api.get(body.statusUrl)).body.status === "confirmed");
      expect(await chain.provider.getCode(body.predicted.tokenAddress)).to.not.equal("0x");
    });
  });

  it("needs its key everywhere but /health, and gives each answer an id", async () => {
    for (const path of ["/v1/capabilities", "/ready", "/metrics", "/v1/launches/1"]) {
      for (const key of [undefined, "wrong"]) {
        const { status, body } = await api.get(path, { "x-api-key": key });
        expect([status, body]).to.deep.equal([
          401,
          { error: { code: "UNAUTHORIZED", message: "Missing or invalid x-api-key" } },
        ]);
      }
    }
    const health = await api.get("/health", { "x-api-key": undefined, "x-request-id": "mine-1" });
    expect(health.body).to.include({ status: "ok", ok: true, db: "connected" });
    expect(health.headers.get("x-request-id")).to.equal("mine-1");
    for (const path of ["/nowhere", "/v1/launches/%zz"])
      expect((await api.get(path, { "x-request-id": "a b" })).headers.get("x-request-id")).to.match(/^[\da-f-]{36}$/);
    expect((await api.get("/v1/capabilities")).body).to.deep.include({
      defaultChainId: 31_337,
      pricing: { enabled: false, provider: "none" },
    });
    expect((await api.get("/metrics")).body.http.byStatusClass["4xx"]).to.be.at.least(8);
  });

  it("takes no launch that its account cannot pay the gas of", async () => {
    const balance = await chain.provider.send("eth_getBalance", [addressOf(4), "latest"]);
    await chain.provider.send("anvil_setBalance", [addressOf(4), "0x1000"]);
    const { status, body } = await api.post("/v1/launches", FILE);
    await chain.provider.send("anvil_setBalance", [addressOf(4), balance]);
    expect([status, body.error.code]).to.deep.equal([503, "SIGNER_UNFUNDED"]);
  });

  it("answers /health while its store hangs", async () => {
    const hasty = await api.start({ READY_RPC_TIMEOUT_MS: "50" });
    expect((await api.store.transaction().execute(() => hasty.get("/health"))).body).to.include({
      status: "ok",
      db: "disconnected",
    });
    await hasty.stop();
  });

  it("is not ready while its node is gone, and does not say why", async () => {
    expect((await behind.get("/ready")).body.status).to.equal("ready");
    node.intercept = () => "drop";
    const { status, body } = await behind.get("/ready");
    expect([status, body.checks]).to.deep.equal([
      503,
      [{ chainId: 31_337, ok: false, error: "dependency unavailable" }],
    ]);
  });

  it("limits each key and each address, which a made-up key or forwarded address does not change", async () => {
    await api.store.deleteFrom("rate_limits").execute();
    const strict = await api.start({ RATE_LIMIT_MAX: "3" });
    const five = async (path, headers) =>
      (await Promise.all([0, 1, 2, 3, 4].map((i) => strict.get(path, headers(i))))).toSorted(
        (a, b) => a.status - b.status,
      );
    const open = await five("/health", (i) => ({ "x-api-key": `made-up-${i}`, "x-forwarded-for": `10.0.0.${i}` }));
    expect(open.map(({ status }) => status)).to.deep.equal([200, 200, 200, 429, 429]);
    expect(open[4].body.error.code).to.equal("RATE_LIMITED");
    expect(Number(open[4].headers.get("retry-after"))).to.be.within(1, 60);
    expect((await five("/metrics", () => ({}))).map(({ status }) => status)).to.deep.equal([200, 200, 200, 429, 429]);
    await strict.stop();
  });

  it("counts uses that come together exactly", async () => {
    const counters = [rateCounter(api.store), rateCounter(api.store)];
    const rates = await Promise.all(
      Array.from({ length: 200 }, (_, i) =>
        new Promise((go) => setTimeout(go, i % 7)).then(() => counters[i % 2]("busy", 150, 60_000)),
      ),
    );
    expect(
      rates
        .map(({ used }) => used)
        .filter((used) => used <= 150)
        .toSorted((a, b) => a - b),
    ).to.deep.equal(Array.from({ length: 150 }, (_, i) => i + 1));
  });

  it("reads a body in any Unicode encoding, and names what is wrong with one", async () => {
    const padded = (bytes) => JSON.stringify(FILE).padEnd(bytes);
    expect((await api.post("/v1/launches", padded(65_536), { "content-type": "text/plain" })).status).to.equal(200);
    expect((await api.post("/v1/launches", Buffer.from(`\uFEFF${padded(0)}`, "utf16le"))).status).to.equal(200);
    for (const [body, status, words] of [
      [padded(65_537), 413, "65536 bytes"],
      ['{"name": ', 400, "line 1, column 10"],
      ['{"name": "A", "name": "B"}', 400, "name: Given twice"],
      ['{"firstBuy": 0.10000000000000000001}', 400, "firstBuy: 0.10000000000000000001 loses digits"],
      ["[".repeat(60_000), 400, "nests more than 8"],
      ["[]", 400, "expected object"],
      ["", 400, "Missing"],
      ["{}", 400, "userAddress: Missing"],
    ]) {
      const answer = await api.post("/v1/launches", body);
      expect(answer.status, answer.text).to.equal(status);
      expect(answer.body.error.message).to.include(words);
    }
  });

  it("serves a valid OpenAPI document, and a page of it that needs no other host", async () => {
    const { body } = await api.get("/openapi.json", { "x-api-key": undefined });
    expect(await new Validator().validate(body)).to.deep.equal({ valid: true });
    expect(body.paths).to.include.keys("/v1/launches/{launchId}", "/api/v1/token/submit", "/damm/deposit/build");
    const page = await api.get("/docs", { "x-api-key": undefined });
    const parts = [...page.text.matchAll(/(?:src|href)="([^"]+)"/g)].map(
      ([, path]) => new URL(path, `${api.url}/docs`),
    );
    expect(parts.length).to.be.above(2);
    for (const part of parts) {
      expect(part.origin).to.equal(api.url);
      expect((await fetch(part, { method: "HEAD" })).status, part.pathname).to.equal(200);
    }
  });
});
