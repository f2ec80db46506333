import { expect } from "chai";
import { devnetAccount } from "../../src/devnet/accounts.js";
import * as math from "../../src/math/curve.js";
import { deployDouble, useDevnet } from "../support/chain.js";
import { seeded } from "../support/random.js";

const WAD = 10n ** 18n;

function generate({ between, pick }) {
  const decimals = pick([18, 18, 6, 8, Number(between(0n, 36n))]);
  const curve = math.curveOf(between(10n ** 12n, 2n ** 96n - 1n), between(0n, 10n ** 10n) * WAD, decimals);
  const threshold = between(10n ** 25n, 95n * 10n ** 25n);
  const supply = between(0n, threshold - 1n);
  const feeBps = Number(between(0n, 1000n));
  const state = { curve, supply, threshold, buyFeeBps: feeBps, sellFeeBps: feeBps };
  const filling = math.costToFill(state);
  const quoteIn = pick([
    between(0n, filling),
    between(0n, filling),
    filling + between(0n, 2n ** 200n),
    (filling || 1n) - 1n,
  ]);
  return { ...state, feeBps, quoteIn, tokensIn: between(0n, supply) };
}

function inTypeScript(c) {
  const [bought, sold] = [math.quoteCurveBuy(c, c.quoteIn), math.quoteCurveSell(c, c.tokensIn)];
  return [
    [bought.amountIn, bought.amountOut, bought.fee, bought.priceAfter, sold.amountOut, sold.fee, sold.priceAfter],
    [math.reserveUp(c.curve, c.supply), math.progressAt(c.curve, c.supply, c.threshold)],
    [math.priceX128At(c.curve, c.threshold), c.curve.k],
  ].flat();
}

describe("Solidity and TypeScript", () => {
  const chain = useDevnet();

  it("agree to the last unit on 5,000 generated curves, states and trades", async () => {
    const harness = await deployDouble("CurveHarness", devnetAccount(0, chain.provider));
    const random = seeded("agreement");
    for (let batch = 0; batch < 20; batch++) {
      const cases = Array.from({ length: 250 }, () => generate(random));
      const results = await harness.evaluate(cases);
      cases.forEach((c, i) =>
        expect(results[i].join(), `case ${i} of batch ${batch}`).to.equal(inTypeScript(c).join()),
      );
    }
  });
});
