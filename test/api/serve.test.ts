import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "chai";
import { readSettings } from "../../src/services/api/settings.js";
import { serveRpc, until, useDevnet, useFolder } from "../support/chain.js";
import { gantry, gantryServer } from "../support/cli.js";
import { callerOf } from "../support/http.js";

describe("gantry serve", () => {
  const [chain, folder] = [useDevnet(), useFolder()];

  it("starts on devnets of its own, with a key and a request that works", async () => {
    const server = gantryServer(["serve"]);
    try {
      const { url, apiKey, example } = await server.ready;
      const api = callerOf(url, { "x-api-key": apiKey });
      const { statusUrl } = JSON.parse((await promisify(execFile)("sh", ["-c", `${example} --noproxy '*'`])).stdout);
      await until(async () => (await api.get(statusUrl)).body.status === "confirmed");
      expect((await api.get("/ready")).body)
        .to.deep.include({ status: "ready" })
        .and.have.nested.property("solana.ok", true);
      expect(server.stderr()).to.not.include(apiKey);
    } finally {
      await server.stop();
    }
  });

  it("reads a file, lets the environment override it, and answers what is under way before it stops", async () => {
    const [node, config] = [await serveRpc(chain.rpcUrl), join(folder.path, "serve.json")];
    const file = { chains: [{ rpcUrl: node.url }], IdempotencyRequireKey: true, rateLimitMax: 5 };
    writeFileSync(config, Buffer.from(`\uFEFF${JSON.stringify(file, null, 2).replaceAll("\n", "\r\n")}`, "utf16le"));
    const server = gantryServer(["serve", "--config", config, "--data", join(folder.path, "data")], {
      API_KEY: "k",
      RATE_LIMIT_MAX: "77",
    });
    const api = callerOf((await server.ready).url, { "x-api-key": "k" });
    const keyless = await api.post("/v1/launches", { name: "A", symbol: "A" });
    expect([keyless.body.error.code, keyless.headers.get("x-ratelimit-limit")]).to.deep.equal([
      "IDEMPOTENCY_KEY_REQUIRED",
      "77",
    ]);

    let release;
    node.intercept = (method) => method === "eth_estimateGas" && new Promise((resolve) => (release = resolve));
    const launching = api.post("/v1/launches", { name: "A", symbol: "A" }, { "idempotency-key": "1" });
    await until(() => release);
    const stopping = server.stop();
    await until(() =>
      api.get("/health").then(
        ({ status }) => status !== 200,
        () => true,
      ),
    );
    release();
    expect(await chain.provider.getCode((await launching).body.predicted.tokenAddress)).to.not.equal("0x");
    expect((await stopping)[0]).to.deep.equal([0, null]);
    await node.stop();
  });

  it("does not start on another's node with no key", async () => {
    const { code, stderr } = await gantry(["serve", "--rpc", chain.rpcUrl]);
    expect([code, stderr]).to.deep.equal([1, "Error: Anyone could launch at this account's cost. Set API_KEY.\n"]);
  });

  it("names a wrong setting where it was given, and repeats no value", () => {
    const read =
      (env, file = "{}") =>
      () =>
        readSettings(env, Buffer.from(file));
    expect(read({ RPC_URL: "wss://secret" })).to.throw(
      /^RPC_URL has to be a URL that starts with http:\/\/ or https:\/\/\.$/,
    );
    expect(read({}, '{"chains": [{"rpcUrl": "http://a", "confirmations": -1}]}')).to.throw(
      "chains[0].confirmations has to be a whole number from 0 to 100.",
    );
    expect(read({}, '{"apiKey": "k"}')).to.throw("apiKey is not a setting of the file.");
    expect(read({}, '{"port": 1, "port": 2}')).to.throw("port: Given twice");
    expect(read({ PRICE_ENABLED: " No ", API_KEYS: "a, b" }, '{"priceEnabled": true}')()).to.deep.include({
      priceEnabled: false,
      apiKeys: ["a", "b"],
    });
  });
});
