// Runs Schemathesis, from PyPI, against `gantry serve` on its own devnets. It needs Python 3.10 or later, with venv.
// The first argument is how many requests to make up for each route.
import { spawn } from "node:child_process";
import { createPrivateKey, sign } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { utils } from "@coral-xyz/anchor";
import { Keypair } from "@solana/web3.js";
import { pythonTool, root } from "./tools.mjs";

const schemathesis = pythonTool("schemathesis", "schemathesis", "4.32.5");
const CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance";

// Every URI resolves, so that builds get as far as the chain, and no request leaves this machine.
const gateway = createServer((_, response) => response.end('{"image":"ipfs://image"}')).listen(0, "127.0.0.1");
await once(gateway, "listening");
const gatewayUrl = `http://127.0.0.1:${gateway.address().port}`;
const env = {
  API_KEY: "key",
  RATE_LIMIT_MAX: "1000000",
  LOG_LEVEL: "error",
  IPFS_GATEWAYS: gatewayUrl,
  ARWEAVE_GATEWAYS: gatewayUrl,
};
const command = [join(root, "dist/cjs/src/cli/main.js"), "serve", "--port", "0", "--json"];
const service = spawn(process.execPath, command, { env, stdio: ["ignore", "pipe", "inherit"] });
process.on("exit", () => service.kill());
const { url } = JSON.parse((await once(createInterface({ input: service.stdout }), "line"))[0]);

const post = async (path, body) => (await fetch(url + path, { method: "POST", body: JSON.stringify(body) })).json();
const { publicKey, secretKey } = Keypair.generate();
const [d, x] = [secretKey.slice(0, 32), publicKey.toBytes()].map((bytes) => Buffer.from(bytes).toString("base64url"));
const { nonce, message } = await post("/api/auth/challenge", { wallet: publicKey });
const signature = sign(
  null,
  Buffer.from(message),
  createPrivateKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", d, x } }),
);
const { token } = await post("/api/auth/verify", {
  wallet: publicKey,
  nonce,
  signature: utils.bytes.bs58.encode(signature),
});

// 501 is the protocol's own answer to a migration to Uniswap V3.
const cwd = join(root, "cache", "schemathesis");
mkdirSync(cwd, { recursive: true });
writeFileSync(
  join(cwd, "schemathesis.toml"),
  '[checks.not_a_server_error]\nexpected-statuses = ["2xx", "3xx", "4xx", "501"]\n',
);
const options = [
  "--checks",
  CHECKS,
  "--max-examples",
  process.argv[2] ?? "100",
  "--seed",
  "1",
  "--suppress-health-check",
  "all",
];
const headers = ["--header", "x-api-key: key", "--header", `Authorization: Bearer ${token}`];
const run = spawn(schemathesis, ["run", `${url}/openapi.json`, ...options, ...headers], { cwd, stdio: "inherit" });
process.exit((await once(run, "close"))[0] ?? 1);
