import { expect } from "chai";
import { parseEther } from "ethers";
import { buy, launchToken } from "../../src/index.js";
import { useDevnet } from "../support/chain.js";

describe("a trade's gas limit", () => {
  const chain = useDevnet();

  it("covers the price records that a V2 pair writes only once time has passed", async () => {
    const gantry = await chain.as(0);
    const secondsABlock = (seconds) => chain.provider.send("anvil_setBlockTimestampInterval", [seconds]);
    const { token } = await launchToken(gantry, { name: "Late", symbol: "LATE", sale: { graduateTo: "uniswapV2" } });
    await secondsABlock(0);
    await buy(gantry, { token, amount: parseEther("100") });
    const [signer, estimates] = [gantry.runner, []];
    const estimate = signer.estimateGas.bind(signer);
    signer.estimateGas = async (request) => {
      estimates.push(await estimate(request));
      await secondsABlock(1);
      return estimates[0];
    };
    const { gasUsed } = await buy(gantry, { token, amount: parseEther("1") });
    expect(gasUsed).to.be.above((estimates[0] * 11n) / 10n);
  });
});
