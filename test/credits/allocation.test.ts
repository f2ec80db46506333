import { createHash } from "node:crypto";
import { Keypair, PublicKey } from "@solana/web3.js";
import { expect } from "chai";
import { allocate } from "../../src/services/credits/allocate.js";
import { readCustomList } from "../../src/services/credits/customList.js";
import { isWallet } from "../../src/services/credits/wallets.js";
import { newWallet, useCredits } from "../support/credits.js";
import { sharedStore } from "../support/store.js";

const [A, B, C] = [newWallet(), newWallet(), newWallet()].toSorted();
const hashOf = (seed) => createHash("sha256").update(String(seed)).digest();

describe("credits: allocation", () => {
  const rig = useCredits(sharedStore);
  const POOL = String(PublicKey.findProgramAddressSync([Buffer.from("pool")], PublicKey.default)[0]);
  const shares = async (fields, total = 100n, credits = rig.credits) =>
    Object.fromEntries(
      (await allocate(credits, await rig.strategy(fields), total)).map(({ wallet, amount }) => [wallet, amount]),
    );
  let tokenMint;
  before(() => {
    tokenMint = rig.newMint();
    const accounts = [
      [A, 1e6],
      [A, 4e6],
      [B, 1e6],
      [C, 1e6],
      [newWallet(), 0],
      [POOL, 9e9],
      ["1nc1nerator11111111111111111111111111111111", 9e9],
      ["1".repeat(32), 9e9],
    ];
    for (const [owner, amount] of accounts) rig.give(tokenMint, owner, amount);
  });

  it("shares by each of the five modes, summed by owner and without pools or burn addresses", async () => {
    expect(await shares({ tokenMint, distributionMode: "WEIGHTED_BY_HOLDINGS" })).to.deep.equal({
      [A]: 72n,
      [B]: 14n,
      [C]: 14n,
    });
    expect(await shares({ tokenMint, distributionMode: "EQUAL_SPLIT" })).to.deep.equal({
      [A]: 34n,
      [B]: 33n,
      [C]: 33n,
    });
    expect(await shares({ tokenMint, distributionMode: "TOP_N_HOLDERS", distributionTopN: 2 })).to.deep.equal({
      [A]: 83n,
      [B]: 17n,
    });
    expect(await shares({ tokenMint, distributionMode: "OWNER_ONLY", ownerWallet: C })).to.deep.equal({ [C]: 100n });
    expect(await shares({ tokenMint, customList: { [B]: 0.5, [C]: "1.5" } })).to.deep.equal({ [B]: 25n, [C]: 75n });
  });

  it("leaves out small holders and listed ones", async () => {
    expect(await shares({ tokenMint, distributionMode: "EQUAL_SPLIT", minBalance: "1.0000001" })).to.deep.equal({
      [A]: 100n,
    });
    expect(await shares({ tokenMint, distributionMode: "EQUAL_SPLIT", excludedWallets: [A] })).to.deep.equal({
      [B]: 50n,
      [C]: 50n,
    });
  });

  it("pages through Helius, past a 429, and keeps digits that a float would lose", async () => {
    rig.bags.tokenAccounts = [
      ["a", A, 2n ** 60n + 1n],
      ...Array.from({ length: 2100 }, (_, i) => [`b${i}`, B, 1]),
      ["a", A, 2n ** 60n + 1n],
    ];
    const strategy = await rig.strategy({ distributionMode: "WEIGHTED_BY_HOLDINGS" });
    rig.bags.refusals = 1;
    const result = await allocate({ ...rig.credits, heliusUrl: `${rig.bags.url}/helius` }, strategy, 2n ** 60n + 2101n);
    expect(result.map(({ amount }) => amount)).to.deep.equal([2n ** 60n + 1n, 2100n]);
  });

  it("adds up exactly, with everyone within a micro-dollar of their share", async () => {
    const wallets = Array.from({ length: 40 }, (_, i) => String(Keypair.fromSeed(hashOf(i)).publicKey));
    for (let seed = 0; seed < 200; seed++) {
      const weights = wallets
        .slice(0, 1 + (seed % 40))
        .map((_, i) => 1n + BigInt(hashOf(`${seed}:${i}`).readUIntBE(0, 1 + (seed % 6))));
      const [total, whole] = [BigInt(hashOf(seed).readUIntBE(0, 1 + (seed % 5))), weights.reduce((a, b) => a + b)];
      const custom_list = weights.map((weight, i) => ({ wallet: wallets[i], weight: String(weight) }));
      const result = await allocate(rig.credits, { mode: "CUSTOM_LIST", custom_list } as any, total);
      expect(result.reduce((sum, { amount }) => sum + amount, 0n)).to.equal(total);
      for (const { wallet, amount } of result)
        expect(amount - (total * weights[wallets.indexOf(wallet)]) / whole).to.be.oneOf([0n, 1n]);
    }
  });

  it("tells wallets from programs' addresses as web3.js does", () => {
    for (let seed = 0; seed < 600; seed++) {
      const key = new PublicKey(hashOf(seed));
      expect(isWallet(String(key)), String(key)).to.equal(PublicKey.isOnCurve(key));
    }
  });
});

describe("credits: a custom list", () => {
  const files = {
    "CSV with no heading": `${A},1\n${B},2.5`,
    "a BOM, CRLF, spaces, quotes and blank lines": `\uFEFFWallet , Weight\r\n\r\n "${A}" , 1 \r\n${B},"2.50"\r\n,\r\n`,
    "Excel in Europe": `sep=;\nADDRESS;AMOUNT\n${A};1\n${B};2,5\n`,
    "tabs, other columns and per cent": `Name\tShare\tWallet address\nx\t1%\t${A}\ny\t2.5 %\t${B}`,
    "comments, dollars and old Mac lines": `# the team, in 2026\r${A},$1\r${B},$2.5\r`,
    "a title, and an exponent": `Holders, December\n\nWallet;Weight\n${A};1.0E+00\n${B};25e-1`,
    "a JSON object": `{"${A}": 1, "${B}": "2.5", "${C}": 0,}`,
    "JSON records": JSON.stringify([
      { Wallet: A, weight: 1 },
      { allocation: 2.5, wallet_address: B },
    ]),
    "JSON pairs": JSON.stringify([
      [A, 1],
      [B, 2.5],
    ]),
  };
  for (const [name, text] of Object.entries(files))
    it(`reads ${name}`, () =>
      expect(readCustomList(text)).to.deep.equal([
        { wallet: A, weight: "1" },
        { wallet: B, weight: "2.5" },
      ]));

  it("gives equal shares where there are no weights", () =>
    expect(readCustomList(`wallet\n${A}\n${B}`).map(({ weight }) => weight)).to.deep.equal(["1", "1"]));

  it("names the line and the cause of a refusal", () => {
    for (const [text, message] of [
      [`${A},1\n${A},2`, "Line 2 has the same wallet as line 1"],
      [`${A},1\n${B}`, "Line 2 needs a weight"],
      [`[{"wallet": "${A}", "weight": null}]`, "Entry 1 needs a weight"],
      [`wallet,weight\n${A},`, "Line 2 needs a weight"],
      [`Top holders,\n${A},90`, 'name a "weight" column'],
      [`${A},-1`, "Line 1 needs a weight"],
      [`${A};1,000`, "two ways"],
      [`${A},2,5`, "Line 1 has more cells"],
      [`${A.slice(0, 20)},1`, "Line 1 has no Solana address"],
      [`${A},"1`, "quote"],
      [`wallet,amount,share\n${A},1,2`, 'one "weight" column'],
      [`wallet,points\n${A},1`, 'one "weight" column'],
      [`{"${A}": 1, "${A}": 2}`, A],
      [`${A}\n`.repeat(10_001), "the limit is 10000"],
    ])
      expect(() => readCustomList(text), text.slice(0, 99)).to.throw(message);
  });
});
