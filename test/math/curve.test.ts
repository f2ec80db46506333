import { expect } from "chai";
import {
  costToFill,
  curveOf,
  priceAt,
  progressAt,
  quoteCurveBuy,
  quoteCurveSell,
  reserveUp,
} from "../../src/math/curve.js";
import { displayAmount, formatAmount, parseAmount } from "../../src/math/decimal.js";
import { BNB_CURVE, LAUNCH, SALE, SIMULATIONS, STATES, THRESHOLD } from "../support/flapRecords.js";

const plain = { curve: BNB_CURVE, threshold: THRESHOLD, buyFeeBps: 100, sellFeeBps: 100, supply: 0n };
const taxed = (supply) => ({ ...plain, supply, buyTaxBps: 100, sellTaxBps: 100 });

describe("curve arithmetic", () => {
  it("gives the k, reserve, price and progress of Flap's recorded states", () => {
    for (const { curve, supply, reserve, price, progress } of STATES) {
      expect(curveOf(curve.r, curve.h, 18)).to.deep.equal(curve);
      expect(reserveUp(curve, supply)).to.equal(reserve);
      if (price === undefined) continue;
      expect([priceAt(curve, supply), progressAt(curve, supply, THRESHOLD)]).to.deep.equal([price, progress]);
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
    expect(costToFill(plain)).to.equal(cost);
    const filling = { amountIn: cost, amountOut: THRESHOLD, fee: 161596816319114840n, graduates: true };
    expect(quoteCurveBuy(plain, 100n * 10n ** 18n)).to.include(filling);
    expect(quoteCurveBuy(plain, cost)).to.include(filling);
    expect(quoteCurveBuy(plain, cost - 1n)).to.include({ amountIn: cost - 1n, graduates: false });
  });

  it("gives nothing for a payment that the fee eats, even where the reserve was rounded up", () => {
    const state = { ...plain, curve: curveOf(3837n * 10n ** 18n, BNB_CURVE.h, 0), supply: 10n ** 18n };
    expect(quoteCurveBuy(state, 1n).amountOut).to.equal(0n);
  });

  it("refuses a negative amount, and a sale of more than was sold", () => {
    expect(() => quoteCurveBuy(plain, -1n)).to.throw("cannot be negative");
    expect(() => quoteCurveSell(plain, 1n)).to.throw("more than the curve has sold");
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
