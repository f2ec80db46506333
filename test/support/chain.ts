import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect } from "chai";
import { Contract, ContractFactory, toQuantity } from "ethers";
import { artifacts } from "hardhat";
import { devnetAccount } from "../../src/devnet/accounts.js";
import { startDevnet } from "../../src/devnet/devnet.js";
import { connect } from "../../src/index.js";

export const addressOf = (index) => devnetAccount(index).address;

/** Starts a devnet for the enclosing suite. */
export function useDevnet(options = {}) {
  const chain = {} as any;
  before(async () => {
    Object.assign(chain, await startDevnet(options));
    chain.as = (index) => connect({ runner: devnetAccount(index, chain.provider), portal: chain.contracts.Portal });
  });
  after(() => chain.stop?.());
  return chain;
}

/** Gives the enclosing suite a folder that is removed after it. */
export function useFolder() {
  const folder = { path: "" };
  before(() => void (folder.path = mkdtempSync(join(tmpdir(), "gantry-test-"))));
  after(() => rmSync(folder.path, { recursive: true, force: true }));
  return folder;
}

/** Sends a call to the Portal as the timelock, without its delay. */
export async function asOwner({ provider, contracts }, portal, method, ...args) {
  await provider.send("anvil_setBalance", [contracts.Timelock, toQuantity(10n ** 18n)]);
  await provider.send("anvil_impersonateAccount", [contracts.Timelock]);
  const signer = await provider.getSigner(contracts.Timelock);
  await (await portal.connect(signer)[method](...args)).wait();
  await provider.send("anvil_stopImpersonatingAccount", [contracts.Timelock]);
}

export async function deployDouble(name, signer, ...args) {
  const { abi, bytecode } = await artifacts.readArtifact(name);
  return (await new ContractFactory(abi, bytecode, signer).deploy(...args)).waitForDeployment() as Promise<any>;
}

export function erc20(address, runner) {
  const abi = [
    "function balanceOf(address) view returns (uint256)",
    "function allowance(address, address) view returns (uint256)",
    "function approve(address, uint256)",
    "function mint(address, uint256)",
  ];
  return new Contract(address, abi, runner);
}

export async function failureOf(promise) {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error, "it should have failed").to.be.instanceOf(Error);
  return error;
}

/** A loopback HTTP server. `answer` gets the body, the URL and the response, and returns what to send as JSON. */
export async function serve(answer) {
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const result = await answer(body, new URL(request.url, "http://127.0.0.1"), response);
    if (!response.destroyed) response.setHeader("content-type", "application/json").end(JSON.stringify(result));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve as any));
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as any).port}`, stop };
}

/** A node in front of another. Set `intercept` to answer a call in its place, or to return "drop" to cut the connection. */
export async function serveRpc(rpcUrl) {
  const front = { intercept: undefined } as any;
  const forward = async (body) =>
    (await fetch(rpcUrl, { method: "POST", headers: { "content-type": "application/json" }, body })).json();
  const server = await serve(async (body, _, response) => {
    const call = JSON.parse(body);
    const answer = await front.intercept?.(call.method, call.params, () => forward(body));
    if (answer === "drop") return void response.destroy();
    return answer ? { jsonrpc: "2.0", id: call.id, ...answer } : forward(body);
  });
  return Object.assign(front, server);
}

/** Waits until `read` gives something truthy, and returns that. */
export async function until(read) {
  for (const giveUpAt = Date.now() + 90_000; Date.now() < giveUpAt; await setTimeout(20)) {
    const value = await read();
    if (value) return value;
  }
  throw new Error(`It never came to pass: ${read}`);
}

/** A URL on this machine at which nothing listens. */
export async function deadUrl() {
  const server = await serve(() => null);
  await server.stop();
  return server.url;
}
