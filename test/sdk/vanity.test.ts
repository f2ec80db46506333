import { expect } from "chai";
import { mineSalt, predictTokenAddress } from "../../src/index.js";
import { addressOf, failureOf } from "../support/chain.js";
import { LAUNCH } from "../support/flapRecords.js";

const request = { deployer: LAUNCH.portal, implementation: LAUNCH.implementation, creator: addressOf(0) };

describe("salts", () => {
  it("predict the address of a real Flap token", () => {
    expect(predictTokenAddress(LAUNCH.portal, LAUNCH.implementation, LAUNCH.salt)).to.equal(LAUNCH.token);
  });

  it("are mined for any suffix, marked with their creator", async () => {
    for (const suffix of ["", "0", "aBc", "8888"]) {
      const { salt, address } = await mineSalt({ ...request, suffix });
      expect(salt.slice(0, 50)).to.equal(`0x474e5452${addressOf(0).slice(2).toLowerCase()}`);
      expect(address.toLowerCase()).to.match(new RegExp(`${suffix}$`, "i"));
    }
  });

  it("are not searched for when the suffix is impossible or hopeless", async () => {
    expect((await failureOf(mineSalt({ ...request, suffix: "moon" }))).message).to.contain("0-9 and a-f");
    expect((await failureOf(mineSalt({ ...request, suffix: "888888888" }))).message).to.contain("at most 8");
  });

  it("stop being searched for on an abort", async () => {
    const controller = new AbortController();
    const mining = mineSalt({
      ...request,
      suffix: "88888888",
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    expect((await failureOf(mining)).name).to.equal("AbortError");
  });
});
