import { utils } from "@coral-xyz/anchor";
import { Connection, SystemProgram, Transaction } from "@solana/web3.js";
import { expect } from "chai";
import * as sdk from "../../src/solana/index.js";
import { useApi } from "../support/api.js";
import { until } from "../support/chain.js";
import { SOL, addressOf, alice, bob, platform, useSolana } from "../support/solana.js";
import { requirePrograms } from "../support/venues.js";

const { bs58 } = utils.bytes;

describe("manager deposits", () => {
  const chain = useSolana();
  const api = useApi({ solana: chain });
  const forget = () => api.store.deleteFrom("rate_limits").execute();
  beforeEach(forget);
  afterEach(forget);

  it("checks the amounts, says what is not set up, and takes ten requests in five minutes", async () => {
    const build = (body) => api.post("/damm/deposit/build", body, { "x-api-key": undefined });
    for (const [body, status, words] of [
      [{ tokenAAmount: 1 }, 400, "tokenBAmount: Missing required fields"],
      [{ tokenAAmount: "1", tokenBAmount: 1 }, 400, "must be numbers"],
      [{ tokenAAmount: -1, tokenBAmount: 1 }, 400, "must be non-negative"],
      ...Array.from({ length: 7 }, () => [{ tokenAAmount: 1, tokenBAmount: 1 }, 404, "MANAGER_WALLET"]),
      [{}, 429, "Too many liquidity requests, please wait a moment."],
    ]) {
      const answer = await build(body);
      expect(answer.status).to.equal(status);
      expect(answer.body.error).to.include(words);
    }
  });

  for (const token of [{}, { transferFee: "2%" }]) {
    describe(`on Meteora's program, for a token with ${JSON.stringify(token)}`, () => {
      requirePrograms("MeteoraDammV2", "RaydiumCpmm");
      let mint, pool, manager, position;
      const build = async (amounts = {}) =>
        (await manager.post("/damm/deposit/build", { tokenAAmount: 1e6, tokenBAmount: 5, ...amounts })).body;
      const confirm = ({ requestId, transaction }, change: any = () => {}, wallet = alice) => {
        const signed = Transaction.from(bs58.decode(transaction));
        change(signed);
        if (wallet) signed.partialSign(wallet);
        return manager.post("/damm/deposit/confirm", {
          requestId,
          signedTransaction: bs58.encode(signed.serialize({ requireAllSignatures: false })),
        });
      };

      before(async () => {
        mint = await chain.launch({ token });
        await chain.buy(mint, platform, SOL);
        await chain.fill(mint, alice);
        ({ pool } = await sdk.graduate(chain.gantry, alice, { token: mint }));
        manager = await api.start({ MANAGER_WALLET: addressOf(alice), DAMM_POOL_ADDRESS: pool });
        expect((await build()).error).to.include("No positions found");
        const step = await sdk.openPosition(chain.gantry, {
          owner: platform.publicKey,
          address: pool,
          tokenAmount: "1000",
        });
        await sdk.sendPoolStep(chain.gantry, platform, step);
        ({ position } = step.facts);
      });

      it("deposits once, nine minutes after the build, and takes only what the price calls for", async () => {
        const [built, rival] = [await build(), await build()];
        expect(built).to.include({ poolAddress: pool, tokenAMint: mint, isTokenBNativeSOL: true });
        expect(built.requestId).to.match(/^[0-9a-f]{32}$/);
        expect(Number(built.amounts.tokenB) / 1e9, "a million tokens at about 0.00000041 SOL").to.be.within(0.38, 0.43);
        const [held, owners] = [chain.balance(mint, alice), [chain.balance(mint, platform), chain.lamports(platform)]];
        const sol = chain.lamports(alice);
        chain.ledger.advance(540);
        const { body, text } = await confirm(built);
        expect(body.success, text).to.equal(true);
        expect(sol - chain.lamports(alice), "with two signatures' fee").to.equal(
          BigInt(built.amounts.tokenB) + 10_000n,
        );
        expect(held - chain.balance(mint, alice)).to.equal(10n ** 12n);
        expect(
          chain.balance(mint, platform) >= owners[0] && chain.lamports(platform) >= owners[1],
          "the LP owner loses nothing",
        ).to.equal(true);
        expect(Number((await sdk.describePool(chain.gantry, { address: position })).tokenAmount)).to.be.within(
          930_000,
          1_001_000,
        );
        expect((await confirm(built)).body).to.deep.include({
          code: "REQUEST_USED",
          details: { signature: body.signature },
        });
        expect((await confirm(rival)).body.code).to.equal("REQUEST_OVERTAKEN");
      });

      it("voids a deposit that has not landed in its ten minutes, and takes no older nonce for its end", async () => {
        const [built, { ledger, gantry }, lost] = [await build(), chain, []];
        const { connection } = gantry;
        ledger.send = (transaction) => lost.push(transaction);
        // A final slot lags, and there the nonce has its earlier value.
        connection.getAccountInfoAndContext = async (address, commitment) => {
          const answer = await Connection.prototype.getAccountInfoAndContext.call(connection, address, commitment);
          if (commitment !== "finalized") return answer;
          answer.value.data[40] ^= 1;
          return { ...answer, context: { slot: answer.context.slot - 32 } };
        };
        const confirming = confirm(built);
        await until(() => lost.length >= 2);
        delete connection.getAccountInfoAndContext;
        ledger.send = (transaction) =>
          transaction.signatures.length === 1 && Object.getPrototypeOf(ledger).send.call(ledger, transaction);
        await api.store
          .updateTable("api_intents")
          .set({ expires_at: new Date(Date.now() - 1) })
          .execute();
        expect((await confirming).status).to.equal(409);
        delete ledger.send;
        expect(ledger.send(lost[0]).err).to.equal("BlockhashNotFound");
      });

      it("signs nothing that is changed, unsigned or late", async () => {
        const [built, landed] = [await build(), chain.ledger.history.size];
        const theft = SystemProgram.transfer({ fromPubkey: platform.publicKey, toPubkey: bob.publicKey, lamports: 1 });
        expect((await confirm(built, (transaction) => transaction.add(theft))).body.code).to.equal(
          "TRANSACTION_MISMATCH",
        );
        expect((await confirm(built, undefined, null)).body.code).to.equal("INVALID_SIGNATURE");
        const { expires_at } = await api.store
          .selectFrom("api_intents")
          .selectAll()
          .where("id", "=", built.requestId)
          .executeTakeFirst();
        expect(expires_at - Date.now()).to.be.within(540_000, 600_001);
        await api.store
          .updateTable("api_intents")
          .set({ expires_at: new Date(Date.now() - 1) })
          .execute();
        expect((await confirm(built)).status).to.equal(410);
        expect((await build({ tokenAAmount: 0 })).error).to.include("Deposit amount too small");
        expect(chain.ledger.history.size).to.equal(landed);
      });
    });
  }
});
