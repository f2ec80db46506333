import { expect } from "chai";
import { progressAt, quoteCurveBuy, quoteCurveSell, shapeOf } from "../../src/math/curve.js";
import { flapCurve } from "../../src/math/flap.js";
import { displayAmount, formatAmount, parseAmount } from "../../src/math/decimal.js";
import { fourMemeCurve } from "../../src/math/fourmeme.js";
import { BNB_CURVE, LAUNCH, SALE, SIMULATIONS, STATES, THRESHOLD } from "../support/flapRecords.js";

const plain = { curve: BNB_CURVE, threshold: THRESHOLD, buyFeeBps: 100, sellFeeBps: 100, supply: 0n };
const taxed = (supply) => ({ ...plain, supply, buyTaxBps: 100, sellTaxBps: 100 });

describe("curve arithmetic", () => {
  it("gives the k, reserve, price and progress of Flap's recorded states", () => {
    for (const { curve, supply, reserve, price, progress } of STATES) {
      expect(flapCurve(curve.r, curve.h, 18)).to.deep.equal(curve);
      expect(shapeOf(curve).reserve(supply)).to.equal(reserve);
      if (price === undefined) continue;
      expect([shapeOf(curve).price(supply), progressAt(curve, supply, THRESHOLD)]).to.deep.equal([price, progress]);
    }
  });

  it("gives Flap's recorded quotes, curve tax included", () => {
    const state = taxed(SIMULATIONS.supply);
    for (const [amount, out] of SIMULATIONS.buys) expect(quoteCurveBuy(state, amount).amountOut).to.equal(out);
    for (const [amount, out] of SIMULATIONS.sells) expect(quoteCurveSell(state, amount).amountOut).to.equal(out);
  });

  it("gives every field of a recorded first buy and of a recorded sale", () => {
    const bought = quoteCurveBuy(taxed(0n), LAUNCH.paid);
    expect(bought).to.include({ amountOut: LAUNCH.tokens, fee: LAUNCH.fee, tax: LAUNCH.fee, priceAfter: LAUNCH.price });
    expect(progressAt(BNB_CURVE, bought.supplyAfter, THRESHOLD)).to.equal(LAUNCH.progress);
    const sold = quoteCurveSell(taxed(SALE.supplyAfter + SALE.tokens), SALE.tokens);
    expect(sold).to.include({ amountOut: SALE.received, fee: SALE.fee, tax: SALE.fee, priceAfter: SALE.price });
    expect(progressAt(BNB_CURVE, sold.supplyAfter, THRESHOLD)).to.equal(SALE.progress);
  });

  it("cuts the filling buy to the raise over 99%, rounded up, and fills no earlier", () => {
    // 15998084815592369216 / 0.99 = 16159681631911484056.56…
    const cost = 16159681631911484057n;
    const filling = {
      amountIn: cost,
      maxAmountIn: cost,
      amountOut: THRESHOLD,
      fee: 161596816319114840n,
      graduates: true,
    };
    expect(quoteCurveBuy(plain, 100n * 10n ** 18n)).to.include(filling);
    expect(quoteCurveBuy(plain, cost)).to.include(filling);
    expect(quoteCurveBuy(plain, cost - 1n)).to.include({ amountIn: cost - 1n, graduates: false });
  });

  it("gives nothing for a payment that the fee eats, even where the reserve was rounded up", () => {
    const state = { ...plain, curve: flapCurve(3837n * 10n ** 18n, BNB_CURVE.h, 0), supply: 10n ** 18n };
    expect(quoteCurveBuy(state, 1n).amountOut).to.equal(0n);
  });

  it("refuses a negative amount, and a sale of more than was sold", () => {
    expect(() => quoteCurveBuy(plain, -1n)).to.throw("cannot be negative");
    expect(() => quoteCurveSell(plain, 1n)).to.throw("more than the curve has sold");
  });
});

describe("four.meme's arithmetic", () => {
  const state = (supply) => ({ ...plain, curve: fourMemeCurve(18n * 10n ** 18n), supply });

  // QuickNode's copy-trading guide, transaction 0x4f4e720a…9523.
  it("gives every field of a recorded purchase", () => {
    const [offers, amount] = [494569930785511810000000000n, 4397589923821429000000000n];
    const bought = quoteCurveBuy(state(THRESHOLD - offers - amount), 49500000000000000n);
    const [cost, fee] = [49009900990099006n, 490099009900990n];
    expect(bought).to.include({ amountOut: amount, amountIn: cost + fee, fee, priceAfter: 11208488247n });
    expect(shapeOf(state(0n).curve).reserve(bought.supplyAfter)).to.equal(2449816393459315434n);
  });

  // snipergangkodak888/GhostBot, recorded calls to the manager and the helper.
  it("gives the recorded K of each raise, and the cost of the whole curve", () => {
    const ks = [18n, 65n, 2000n].map((raise) => fourMemeCurve(raise * 10n ** 18n).k);
    expect(ks).to.deep.equal([
      6620379057293150682482642147n,
      23906924375408219169239069244n,
      735597673109063013426534058923n,
    ]);
    const all = quoteCurveBuy(state(0n), 10n ** 20n);
    expect(all).to.include({ amountIn: 18179999998101199993n, fee: 179999999981199999n, graduates: true });
    expect(quoteCurveBuy(state(0n), all.maxAmountIn)).to.deep.equal(all);
  });

  it("sells whole lots only", () => {
    expect(quoteCurveSell(state(10n ** 24n), 10n ** 18n + 999_999_999n).amountIn).to.equal(10n ** 18n);
  });
});

describe("the quadratic curve", () => {
  const curve = { shape: "quadratic", raise: 4n * 10n ** 18n };

  it("costs (b³ − a³) / 248,000,000 wei, from 483,870,967 a token to 25 times that", () => {
    const { reserve, price } = shapeOf(curve);
    expect(reserve(450_000_000n * 10n ** 18n)).to.be.closeTo(
      (650_000_000n ** 3n - 200_000_000n ** 3n) / 248_000_000n,
      1n,
    );
    expect([price(0n), price(THRESHOLD)]).to.deep.equal([
      (3n * 200_000_000n ** 2n) / 248_000_000n,
      (3n * 10n ** 18n) / 248_000_000n,
    ]);
  });

  it("sells 800 million tokens for exactly 4 ETH and a 1% tax", () => {
    const all = {
      amountIn: 4040000000000000000n,
      maxAmountIn: 4040000000000000000n,
      amountOut: THRESHOLD,
      fee: 4n * 10n ** 16n,
    };
    expect(quoteCurveBuy({ ...plain, curve }, 10n ** 19n)).to.include(all);
  });
});

describe("decimal amounts", () => {
  it("parse and format exactly", () => {
    expect(parseAmount("1234567.000000000000000001", 18)).to.equal(1234567000000000000000001n);
    expect([parseAmount(" .5 ", 6), parseAmount("7.000", 0)]).to.deep.equal([500000n, 7n]);
    expect([formatAmount(1500000n, 6), formatAmount(7n, 0), formatAmount(1n, 3)]).to.deep.equal(["1.5", "7", "0.001"]);
  });

  it("refuse what would be rounded or could be read two ways", () => {
    expect(() => parseAmount("0.0000001", 6)).to.throw("7 decimal places");
    for (const text of ["1,000", "1e3", "-1", "", "0x10", "1 000"])
      expect(() => parseAmount(text, 18)).to.throw("not an amount");
  });

  it("are shown with six significant digits and every whole one", () => {
    expect(displayAmount(15998084815592369216n, 18)).to.equal("15.9981");
    expect(displayAmount(123456789600n, 3)).to.equal("123,456,790");
    expect(displayAmount(5546338n, 15)).to.equal("0.00000000554634");
  });
});
