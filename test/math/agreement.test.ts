import { expect } from "chai";
import { devnetAccount } from "../../src/devnet/accounts.js";
import * as math from "../../src/math/curve.js";
import * as fees from "../../src/math/fees.js";
import { flapCurve } from "../../src/math/flap.js";
import { fourMemeCurve } from "../../src/math/fourmeme.js";
import { deployDouble, useDevnet } from "../support/chain.js";
import { seeded } from "../support/random.js";

const WAD = 10n ** 18n;

function generate({ between, pick }) {
  const decimals = pick([18, 18, 6, 8, Number(between(0n, 36n))]);
  const curve = flapCurve(between(10n ** 12n, 2n ** 96n - 1n), between(0n, 10n ** 10n) * WAD, decimals);
  const threshold = between(10n ** 25n, 95n * 10n ** 25n);
  const supply = between(0n, threshold - 1n);
  const feeBps = Number(between(0n, 1000n));
  const state = { curve, supply, threshold, buyFeeBps: feeBps, sellFeeBps: feeBps };
  const filling = math.quoteCurveBuy(state, 2n ** 250n).amountIn;
  const quoteIn = pick([
    between(0n, filling),
    between(0n, filling),
    filling + between(0n, 2n ** 200n),
    (filling || 1n) - 1n,
  ]);
  return { ...state, rate: feeBps * 100_000, quoteIn, tokensIn: between(0n, supply) };
}

function inTypeScript(c) {
  const [bought, sold] = [math.quoteCurveBuy(c, c.quoteIn), math.quoteCurveSell(c, c.tokensIn)];
  return [
    [bought.amountIn, bought.amountOut, bought.fee, bought.priceAfter, sold.amountOut, sold.fee, sold.priceAfter],
    [math.shapeOf(c.curve).reserve(c.supply), math.progressAt(c.curve, c.supply, c.threshold)],
    [math.shapeOf(c.curve).priceX128(c.threshold), c.curve.k],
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

  it("agree on 500 four.meme and quadratic states", async () => {
    const harness = await deployDouble("CurveHarness", devnetAccount(0, chain.provider));
    const { between } = seeded("other curves");
    for (let i = 0; i < 500; i++) {
      const raise = between(10n ** 15n, 10n ** 24n);
      const [sold, net] = [between(0n, 8n * 10n ** 17n) * 10n ** 9n, between(0n, raise)];
      const expected = [fourMemeCurve(raise), { shape: "quadratic", raise }].map(math.shapeOf).flatMap((shape) => {
        return [shape.reserve(sold), shape.soldAfter(sold, net), shape.price(sold), shape.priceX128(sold)];
      });
      expect((await harness.otherCurves(raise, sold, net)).join(), `case ${i}`).to.equal(expected.join());
    }
  });

  it("agree on 1,000 fee schedules", async () => {
    const harness = await deployDouble("CurveHarness", devnetAccount(0, chain.provider));
    const { between, pick } = seeded("schedules");
    const number = (low, high) => Number(between(BigInt(low), BigInt(high)));
    for (let i = 0; i < 1000; i++) {
      const floorBps = number(0, 1000);
      const shape = {
        peakBps: number(floorBps + 1, 9900),
        holdSteps: number(0, 200),
        steps: number(1, 2000),
        period: number(1, 30),
      };
      const s = {
        ...fees.FLAT,
        ...shape,
        mode: pick(["linear", "exponential"]),
        changeBps: number(1, 10_000),
        referenceAmount: between(1n, 10n ** 20n),
      };
      const [floor, elapsed, size] = [
        fees.rateOfBps(floorBps),
        number(0, fees.durationOf(s) + 1),
        s.referenceAmount * between(0n, 200n) + between(0n, s.referenceAmount),
      ];
      const tracker = {
        sqrtReference: between(2n ** 48n, 2n ** 100n),
        carried: between(0n, 7_230_000n),
        refreshedAt: 0,
      };
      const [root, now] = [(tracker.sqrtReference * between(9000n, 12_000n)) / 10_000n, pick([0, 9, 10, 119, 120])];
      const expected = [
        fees.rateByTime(s, floor, elapsed),
        fees.rateByPrice(s, floor, tracker.sqrtReference, root),
        fees.rateBySize(s, floor, size),
        fees.surcharge(floor, fees.volatilityAt(tracker, root, now)),
      ];
      const actual = await harness.rates({ ...s, mode: fees.MODES.indexOf(s.mode) }, tracker, [
        floor,
        elapsed,
        size,
        root,
        now,
      ]);
      expect(actual.join(), `case ${i}`).to.equal(expected.join());
    }
  });
});
