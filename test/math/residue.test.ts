import { createHash } from "node:crypto";
import { expect } from "chai";
import { isSquare } from "../../src/math/residue.js";

const P = 2n ** 255n - 19n;

describe("isSquare", () => {
  it("knows a square from its double, which is none modulo 2^255 - 19", () => {
    for (let seed = 0; seed < 5000; seed++) {
      const square = BigInt(`0x${createHash("sha256").update(String(seed)).digest("hex")}`) ** 2n % P;
      expect([isSquare(square, P), isSquare((2n * square) % P, P)], String(seed)).to.deep.equal([true, false]);
    }
  });

  it("is right for a small prime, and gives up where a quotient is too long", () => {
    expect([1, 2, 3, 4, 5, 6, 7, 8, 9, 10].filter((value) => isSquare(BigInt(value), 11n))).to.deep.equal([
      1, 3, 4, 5, 9,
    ]);
    expect(isSquare(4n, P)).to.equal(undefined);
  });
});
