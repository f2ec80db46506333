import { createPrivateKey, sign } from "node:crypto";
import { utils } from "@coral-xyz/anchor";

/** Calls a JSON API. `body` goes as it is if it is text or bytes. */
export function callerOf(url, standard = {}) {
  const call = async (method, path, body?, headers = {}) => {
    const isRaw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const all = Object.entries({
      ...(body !== undefined && { "content-type": "application/json" }),
      ...standard,
      ...headers,
    });
    const response = await fetch(`${url}${path}`, {
      method,
      headers: all.filter(([, value]) => value !== undefined) as any,
      body: isRaw ? body : JSON.stringify(body),
    });
    const text = await response.text();
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: /^[[{]/.test(text) ? JSON.parse(text) : undefined,
    };
  };
  return {
    call,
    get: (path, headers?) => call("GET", path, undefined, headers),
    post: (path, body?, headers?) => call("POST", path, body, headers),
  };
}

export function signText(wallet, text) {
  const [d, x] = [wallet.secretKey.slice(0, 32), wallet.publicKey.toBytes()].map((bytes) =>
    Buffer.from(bytes).toString("base64url"),
  );
  const key = createPrivateKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", d, x } });
  return utils.bytes.bs58.encode(sign(null, Buffer.from(text), key));
}
