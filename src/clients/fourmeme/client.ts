import { type Signer, decodeBase64, hexlify } from "ethers";
import { z } from "zod";
import { GantryError } from "../../errors.js";
import { requireAddress } from "../../launch/address.js";
import { printable } from "../../launch/text.js";
import { changedEnvelope, exchange, jsonOf } from "../http.js";
import { type NewToken, checkToken } from "./token.js";

const MAX_IMAGE_BYTES = 5 * 2 ** 20;
const LOGIN = { verifyType: "LOGIN", networkCode: "BSC" };
/** By their first bytes, as Latin-1. */
const IMAGES = { png: /^\x89PNG/, jpeg: /^\xFF\xD8\xFF/, gif: /^GIF8/, webp: /^RIFF[^]{4}WEBP/, bmp: /^BM/ };

const text = z.string().regex(/^[\x21-\x7E]+$/);
const record = z.looseObject({});
/** The server has sent hex with and without 0x, and base64. */
const bytes = z.union([
  z
    .string()
    .regex(/^(0x)?([0-9a-fA-F]{2})+$/)
    .transform((hex) => `0x${hex.replace(/^0x/, "")}`),
  z
    .base64()
    .min(4)
    .transform((base64) => hexlify(decodeBase64(base64))),
]);
const quotes = z.array(z.looseObject({ symbol: z.string(), status: z.string().optional() })).min(1);

export interface FourMemeOptions {
  /** The default is https://four.meme/meme-api. Whatever is named here sees your login. */
  baseUrl?: string;
  /** For each request. The default is 15 seconds. */
  timeoutMs?: number;
}

/** For `TokenManager.createToken`. */
export interface SignedCreation {
  createArg: string;
  signature: string;
}

export interface TokenQuery {
  /** The default is "Hot". */
  orderBy?: string;
  tokenName?: string;
  symbol?: string;
  labels?: string;
  listedPancake?: boolean;
  pageIndex?: number;
  pageSize?: number;
}

export interface FourMemeClient {
  generateNonce(address: string): Promise<string>;
  /** `signature` is over `buildLoginMessage(nonce)`. Returns the access token. */
  loginDex(address: string, signature: string): Promise<string>;
  /** Both steps. */
  login(signer: Pick<Signer, "getAddress" | "signMessage">): Promise<string>;
  /** PNG, JPEG, GIF, WebP or BMP, of up to 5 MiB. Returns its URL. */
  uploadImage(accessToken: string, image: Uint8Array | Blob): Promise<string>;
  /** Sends nothing to the chain. */
  createToken(accessToken: string, token: NewToken & { imgUrl: string }): Promise<SignedCreation>;
  getTokenByAddress(address: string, accessToken?: string): Promise<Record<string, unknown>>;
  getTokenById(id: string | number, accessToken?: string): Promise<Record<string, unknown>>;
  listTokens(query?: TokenQuery): Promise<unknown>;
  rankTokens(
    orderBy: "Time" | "ProgressDesc" | "TradingDesc" | "Hot" | "Graduated",
    barType?: string,
  ): Promise<unknown>;
  /** The quote assets. */
  getPublicConfig(): Promise<z.output<typeof quotes>>;
}

export function buildLoginMessage(nonce: string): string {
  return `You are sign in Meme ${nonce}`;
}

export function createFourMemeClient({
  baseUrl = "https://four.meme/meme-api",
  timeoutMs,
}: FourMemeOptions = {}): FourMemeClient {
  const call = async <T>(path: string, result: z.ZodType<T>, body?: object, accessToken?: string): Promise<T> => {
    const isJson = body !== undefined && !(body instanceof FormData);
    const answer = await exchange(`${baseUrl.replace(/(\/v1)?\/*$/, "")}/v1${path}`, {
      service: "four.meme",
      timeoutMs,
      method: body ? "POST" : "GET",
      headers: {
        accept: "application/json",
        ...(isJson && { "content-type": "application/json" }),
        ...(accessToken && { "meme-web-access": accessToken }),
      },
      body: isJson ? JSON.stringify(body) : (body as FormData | undefined),
    });
    const [{ code, msg, data }, route] = [Object(jsonOf(answer)), path.split("?")[0]];
    if (typeof code !== "number" && typeof code !== "string") throw changedEnvelope(answer, "a code");
    if (String(code) !== "0") {
      const said = printable(`code ${code}${msg ? `, ${msg}` : ""}`.slice(0, 500));
      throw new GantryError(
        "Refused",
        `four.meme refused ${route}: ${accessToken ? said.replaceAll(accessToken, "***") : said}.`,
      );
    }
    const parsed = result.safeParse(data);
    if (parsed.success) return parsed.data;
    throw changedEnvelope(answer, `the data that ${route} gives`);
  };
  const lookUp = async (
    path: string,
    query: Record<string, string>,
    accessToken?: string,
  ): Promise<Record<string, unknown>> => {
    const found = await call(`${path}?${new URLSearchParams(query)}`, record.nullish(), undefined, accessToken);
    return found ?? Promise.reject(new GantryError("TokenNotFound", `four.meme has no token ${Object.values(query)}.`));
  };
  const anything = z.union([z.array(z.unknown()), record]);

  const client: FourMemeClient = {
    generateNonce: async (address) =>
      call("/private/user/nonce/generate", z.union([text, z.int().transform(String)]), {
        accountAddress: requireAddress(address, "account"),
        ...LOGIN,
      }),
    loginDex: (address, signature) =>
      call("/private/user/login/dex", text, {
        region: "WEB",
        langType: "EN",
        loginIp: "",
        inviteCode: "",
        walletName: "MetaMask",
        verifyInfo: { address, signature, ...LOGIN },
      }),
    async login(signer) {
      const address = await signer.getAddress();
      return client.loginDex(address, await signer.signMessage(buildLoginMessage(await client.generateNonce(address))));
    },
    async uploadImage(accessToken, image) {
      const [file, form] = [new Blob([image]), new FormData()];
      const start = String.fromCharCode(...new Uint8Array(await file.slice(0, 12).arrayBuffer()));
      const [kind] = Object.entries(IMAGES).find(([, pattern]) => pattern.test(start)) ?? [];
      if (!kind || file.size > MAX_IMAGE_BYTES)
        throw new GantryError("InvalidImage", "The image has to be PNG, JPEG, GIF, WebP or BMP, of up to 5 MiB.");
      form.set("file", new Blob([file], { type: `image/${kind}` }), `image.${kind}`);
      return call("/private/token/upload", text, form, accessToken);
    },
    async createToken(accessToken, { imgUrl, ...input }) {
      const token = checkToken(input);
      const offered = (await client.getPublicConfig()).filter(({ status = "PUBLISH" }) => status === "PUBLISH");
      const raisedToken = offered.find(({ symbol }) => symbol.toLowerCase() === token.symbol.toLowerCase());
      if (!raisedToken)
        throw new GantryError(
          "InvalidToken",
          `symbol: four.meme offers ${printable(offered.map(({ symbol }) => symbol).join(", "))}.`,
        );
      const terms = {
        totalSupply: raisedToken.totalAmount,
        raisedAmount: raisedToken.totalBAmount,
        saleRate: raisedToken.saleRate,
      };
      const body = {
        ...token,
        ...Object.fromEntries(
          Object.entries(terms).map(([name, value]) => [name, value === undefined ? value : Number(value)]),
        ),
        imgUrl,
        raisedToken,
        symbol: raisedToken.symbol,
        launchTime: token.launchTime ?? Date.now(),
        // These have one value.
        lpTradingFee: 0.0025,
        dexType: "PANCAKE_SWAP",
        reserveRate: 0,
        funGroup: false,
        clickFun: false,
        rushMode: false,
      };
      return call("/private/token/create", z.object({ createArg: bytes, signature: bytes }), body, accessToken);
    },
    getTokenByAddress: async (address, accessToken) =>
      lookUp("/private/token/get/v2", { address: requireAddress(address, "token").toLowerCase() }, accessToken),
    getTokenById: (id, accessToken) => lookUp("/private/token/getById", { id: String(id) }, accessToken),
    listTokens(query = {}) {
      const fields = Object.entries({ orderBy: "Hot", listedPancake: false, pageIndex: 1, pageSize: 30, ...query });
      const given = fields.flatMap(([name, value]): [string, string][] =>
        value === undefined ? [] : [[name, String(value)]],
      );
      return call(`/private/token/query?${new URLSearchParams(given)}`, anything);
    },
    rankTokens: (orderBy, barType) => call("/private/token/query/advanced", anything, { orderBy, barType }),
    getPublicConfig: () => call("/public/config", quotes),
  };
  return client;
}
