import { expect } from "chai";
import { AbiCoder, getBytes, id, parseEther, verifyMessage } from "ethers";
import { createFourMemeClient, createTokenFlow } from "../../src/clients/fourmeme/index.js";
import { devnetAccount } from "../../src/devnet/accounts.js";
import { startDevnet } from "../../src/devnet/devnet.js";
import { connect, getToken } from "../../src/index.js";
import { addressOf, failureOf, serve } from "../support/chain.js";

const PNG = Buffer.from("\x89PNG\r\n\x1A\npicture", "latin1");
const PAYLOAD = { name: "Example", shortName: "EXM", desc: "A token", preSale: "0.1" };
const BNB = { symbol: "BNB", status: "PUBLISH", totalAmount: "1000000000", totalBAmount: "18", saleRate: "0.8" };

/** A stand-in for four.meme's server, after its published API notes. It checks the login, and signs nothing. */
function serveFourMeme(requests, faults) {
  const routes = {
    "/private/user/nonce/generate": () => "123456",
    "/private/user/login/dex": ({ verifyInfo }) =>
      verifyMessage("You are sign in Meme 123456", verifyInfo.signature) === verifyInfo.address && "the-session",
    "/private/token/upload": (body, _, session) =>
      session &&
      /name="file"; filename="image.png"\r\nContent-Type: image\/png/.test(body) &&
      "https://static.example/a.png",
    "/public/config": () => [{ symbol: "OLD", status: "INIT" }, BNB],
    "/private/token/create": ({ name, shortName, preSale, raisedAmount, launchTime }, _, session) => {
      const words = [
        1,
        id(name),
        name,
        shortName,
        10n ** 27n,
        8n * 10n ** 26n,
        0,
        0,
        0,
        parseEther(String(raisedAmount)),
        parseEther(preSale),
        Math.floor(launchTime / 1000),
        0,
        0,
        0,
        0,
      ];
      const createArg = AbiCoder.defaultAbiCoder().encode(
        [`(uint256,bytes32,string,string${",uint256".repeat(12)})`],
        [words],
      );
      return session && { createArg: Buffer.from(getBytes(createArg)).toString("base64"), signature: "ab".repeat(65) };
    },
    "/private/token/get/v2": (_, query) => (query.address === addressOf(1).toLowerCase() ? { version: "V8" } : null),
    "/private/token/getById": (_, query) => query,
    "/private/token/query": (_, query) => [query],
    "/private/token/query/advanced": (body) => [body],
  };
  return serve((text, url, response) => {
    const { headers } = response.req;
    const body = headers["content-type"] === "application/json" ? JSON.parse(text) : text;
    requests.push({ path: url.pathname, body });
    if (faults.length > 0) return faults.shift()(response);
    const data = routes[url.pathname.replace("/meme-api/v1", "")](
      body,
      Object.fromEntries(url.searchParams),
      headers["meme-web-access"] === "the-session",
    );
    // It has sent the code as text and as a number.
    return data === false
      ? { code: -1, msg: `Bad session ${headers["meme-web-access"]}` }
      : { code: requests.length % 2 ? 0 : "0", data };
  });
}

describe("four.meme's client", () => {
  const [requests, faults] = [[], []];
  let server, devnet, baseUrl;
  before(async () => {
    [server, devnet] = await Promise.all([serveFourMeme(requests, faults), startDevnet({ asBsc: true })]);
    baseUrl = `${server.url}/meme-api`;
  });
  beforeEach(() => requests.splice(0));
  after(() => Promise.all([server.stop(), devnet.stop()]));

  it("launches in one call, with its first buy, at the manager's own address", async () => {
    const signer = devnetAccount(1, devnet.provider);
    const { token, txReceipt, imgUrl } = await createTokenFlow({ baseUrl, signer, payload: PAYLOAD, image: PNG });
    const state: any = await getToken(await connect({ runner: signer, portal: devnet.contracts.Portal }), token);
    expect(state).to.include({ name: "Example", symbol: "EXM", kind: "fourmeme" });
    expect(Number(state.reserve) / 1e18).to.be.closeTo(0.1, 1e-9);
    expect((await txReceipt.getTransaction()).value).to.equal(parseEther("0.101"));
    expect(requests.at(-1).body).to.deep.include({
      ...PAYLOAD,
      imgUrl,
      raisedToken: BNB,
      label: "Meme",
      lpTradingFee: 0.0025,
      raisedAmount: 18,
      symbol: "BNB",
    });
  });

  it("refuses a wrong launch before anyone hears of it", async () => {
    const signer = devnetAccount(1, devnet.provider);
    const tokenTaxInfo = {
      feeRate: 5,
      burnRate: 1,
      divideRate: 0,
      liquidityRate: 100,
      recipientRate: 0,
      recipientAddress: "",
      minSharing: 0,
    };
    for (const [change, words] of [
      [{ payload: { ...PAYLOAD, preSale: "0,1" } }, "preSale"],
      [{ payload: { ...PAYLOAD, label: "Other" } }, "label"],
      [{ payload: { ...PAYLOAD, launchTime: 1_800_000_000 } }, "milliseconds"],
      [{ payload: { ...PAYLOAD, tokenTaxInfo } }, "add up to 100"],
      [{ payload: { ...PAYLOAD, symbol: "USDT" } }, "only in BNB"],
      [{ imgUrl: "https://static.example/a.png" }, "not both"],
      [{ signer: devnetAccount(1) }, "BNB Chain"],
    ] as any)
      expect(
        (await failureOf(createTokenFlow({ baseUrl, signer, payload: PAYLOAD, image: PNG, ...change }))).message,
      ).to.include(words);
    expect(
      await failureOf(createFourMemeClient({ baseUrl }).uploadImage("the-session", Buffer.from("<svg>"))),
    ).to.include({ code: "InvalidImage" });
    expect(requests).to.deep.equal([]);
  });

  it("looks tokens up, with text kept as text", async () => {
    const client = createFourMemeClient({ baseUrl: `${baseUrl}/v1/` });
    expect(await client.getTokenByAddress(addressOf(1))).to.deep.equal({ version: "V8" });
    expect(await failureOf(client.getTokenByAddress(addressOf(2)))).to.include({ code: "TokenNotFound" });
    expect(await client.getTokenById("1&x=2")).to.deep.equal({ id: "1&x=2" });
    expect((await client.listTokens({ tokenName: "a&b", pageIndex: 2 }))[0]).to.include({
      tokenName: "a&b",
      pageIndex: "2",
      orderBy: "Hot",
    });
    expect(await client.rankTokens("Hot")).to.deep.equal([{ orderBy: "Hot" }]);
  });

  it("names a refusal, a page, an empty body, a changed envelope and silence, and follows no redirect", async () => {
    const refusal = await failureOf(createFourMemeClient({ baseUrl }).uploadImage("an-old-session", PNG));
    expect(refusal.message).to.equal("four.meme refused /private/token/upload: code -1, Bad session ***.");
    const raw =
      (status, text, headers = {}) =>
      (response) =>
        void response.writeHead(status, headers).end(text).destroy();
    for (const [fault, code] of [
      [raw(503, "\n<html>"), "HtmlResponse"],
      [raw(200, ""), "EmptyResponse"],
      [() => ({ success: true }), "InvalidResponse"],
      [() => ({ code: 0, data: { nonce: "1" } }), "InvalidResponse"],
      [raw(307, "", { location: `${baseUrl}/v1/public/config` }), "EmptyResponse"],
      [() => new Promise(() => {}), "Timeout"],
    ]) {
      faults.push(fault);
      expect(
        await failureOf(
          createFourMemeClient({ baseUrl, timeoutMs: code === "Timeout" ? 100 : undefined }).generateNonce(
            addressOf(1),
          ),
        ),
      ).to.include({ code });
    }
    expect(requests.map(({ path }) => path)).to.not.include("/meme-api/v1/public/config");
  });
});
