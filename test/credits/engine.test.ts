import {
  AuthorityType,
  NATIVE_MINT,
  createAssociatedTokenAccountInstruction,
  createSyncNativeInstruction,
  createApproveInstruction,
  createMintToInstruction,
  createSetAuthorityInstruction,
  createTransferInstruction,
  getAccount,
  getAssociatedTokenAddressSync,
} from "@solana/spl-token";
import { PublicKey, SystemProgram, TransactionMessage, VersionedTransaction } from "@solana/web3.js";
import { expect } from "chai";
import { sql } from "kysely";
import { solanaAccount } from "../../src/devnet/solana/genesis.js";
import { standInSwapper } from "../../src/devnet/solana/swapper.js";
import { USDC } from "../../src/launch/solana/quotes.js";
import { advance } from "../../src/services/credits/engine.js";
import { resumeRun, startDueRun, startRun } from "../../src/services/credits/runs.js";
import { deleteStrategy } from "../../src/services/credits/strategies.js";
import { outcomeOf, post } from "../../src/services/outbox/solana.js";
import { getClaimable } from "../../src/solana/fees.js";
import { graduate } from "../../src/solana/graduate.js";
import { launchToken } from "../../src/solana/launch.js";
import { TOKEN_PROGRAMS } from "../../src/solana/spl.js";
import { getToken } from "../../src/solana/token.js";
import { buy } from "../../src/solana/trade.js";
import { newWallet, useCredits } from "../support/credits.js";
import { buildTransaction } from "../../src/solana/transaction.js";
import { failureOf } from "../support/chain.js";
import { SOL } from "../support/solana.js";
import { sharedStore } from "../support/store.js";

const [A, B] = [newWallet(), newWallet()];
const [signer, trader, stranger] = [0, 1, 2].map(solanaAccount);
const customList = { [A]: 1, [B]: 2 };
const usdcAccount = getAssociatedTokenAddressSync(new PublicKey(USDC.address), signer.publicKey);

describe("credits: a run", () => {
  const rig = useCredits(sharedStore);
  const usdcHeld = async () => (await getAccount(rig.devnet.gantry.connection, usdcAccount)).amount;
  const landed = () => rig.devnet.ledger.history.size;
  const claimable = async (token) =>
    (await getClaimable(rig.devnet.gantry, await getToken(rig.devnet.gantry, token), signer.publicKey)).fees
      .quoteAmount;
  const launched = async (amount, more = {}) => {
    const { token } = await launchToken(rig.devnet.gantry, signer, { name: "Fees", symbol: "FEE", ...more });
    await buy(rig.devnet.gantry, trader, { token, amount });
    return token;
  };

  it("claims a token's positions at Bags, swaps them, and allocates what arrived", async () => {
    rig.bags.accrue(rig.newMint(), 7n * SOL);
    const [strategy, before] = [await rig.strategy({ customList }, SOL, 2n * SOL), await usdcHeld()];
    rig.bags.refusals = 1;
    expect(await rig.run(strategy)).to.include({
      claimed_sol: "3000000000",
      usdc: "450000000",
      allocated: "450000000",
      keys_provisioned: 2,
    });
    expect((await usdcHeld()) - before).to.equal(450_000_000n);
    expect(await rig.column(strategy, "remainingUsd")).to.deep.equal({ [A]: "150", [B]: "300" });
  });

  it("books a claim that pays in wrapped SOL, and unwraps it for the swap", async () => {
    const [{ gantry, ledger }, payer] = [rig.devnet, signer.publicKey];
    const wrapped = getAssociatedTokenAddressSync(NATIVE_MINT, payer);
    const instructions = [
      createAssociatedTokenAccountInstruction(stranger.publicKey, wrapped, payer, NATIVE_MINT),
      SystemProgram.transfer({ fromPubkey: stranger.publicKey, toPubkey: wrapped, lamports: SOL }),
      createSyncNativeInstruction(wrapped),
    ];
    const { transaction } = await buildTransaction(gantry, { payer, instructions, signers: [stranger] });
    const bags = { claimable: async () => SOL, claimTransactions: async () => [transaction] };
    const run = await rig.run(await rig.strategy({ customList }), { ...rig.credits, bags });
    expect([run.allocated, ledger.account(wrapped)]).to.deep.equal(["150000000", null]);
  });

  it("claims a partner's fees", async () => {
    rig.bags.accrue(undefined, 2n * SOL);
    expect((await rig.run(await rig.strategy({ customList, feeSource: "PARTNER_FEES" }))).allocated).to.equal(
      "300000000",
    );
  });

  it("claims a Gantry launch's fees up to the cap, and pays its holder and not its curve", async () => {
    const tokenMint = await launched(50n * SOL);
    const [strategy, due] = [await rig.strategy({ tokenMint }), await claimable(tokenMint)];
    const run = await rig.run(strategy, await rig.withEnv({ MAX_CLAIMABLE_SOL_PER_RUN: "0.1" }));
    expect(run).to.include({ claimed_sol: "100000000", allocated: "15000000" });
    expect(await claimable(tokenMint)).to.equal(due - SOL / 10n);
    expect(await rig.column(strategy, "totalAllocatedUsd")).to.deep.equal({ [String(trader.publicKey)]: "15" });
  });

  it("collects from the pool of a launch that has graduated", async function () {
    if (!rig.devnet.contracts.MeteoraDammV2) this.skip();
    const token = await launched(200n * SOL);
    await graduate(rig.devnet.gantry, trader, { token });
    const strategy = await rig.strategy({ tokenMint: token });
    await rig.run(strategy);
    await buy(rig.devnet.gantry, stranger, { token, amount: 50n * SOL });
    expect(await claimable(token)).to.equal(0n);
    expect(Number((await rig.run(strategy)).claimed_sol)).to.be.above(1e7);
    expect(Object.keys(await rig.column(strategy, "status"))).to.have.members(
      [trader, stranger].map(({ publicKey }) => String(publicKey)),
    );
  });

  it("needs no swap for fees in USDC", async () => {
    const tokenMint = await launched(1000_000_000n, { quote: "USDC", sale: { raise: "10000" } });
    const [strategy, due, before] = [await rig.strategy({ tokenMint }), await claimable(tokenMint), landed()];
    expect(await rig.run(strategy)).to.include({ claimed_sol: "0", allocated: String(due) });
    expect(landed() - before).to.equal(1);
  });

  it("sends nothing below the threshold, over the cap, or in a dry run", async () => {
    const before = landed();
    expect((await rig.run(await rig.strategy({ customList, thresholdSol: 5 }, 4n * SOL))).note).to.equal(
      "4 SOL is claimable, and the threshold is 5.",
    );
    expect((await rig.attempt(await rig.strategy({ customList }, 101n * SOL))).error).to.contain(
      "MAX_CLAIMABLE_SOL_PER_RUN",
    );
    const strategy = await rig.strategy({ customList }, 2n * SOL);
    expect(await rig.run(strategy, await rig.withEnv({ DRY_RUN: "true" }))).to.include({
      is_dry: true,
      allocated: "300000000",
      holders: 2,
    });
    expect([landed(), await rig.column(strategy, "status")]).to.deep.equal([before, {}]);
  });

  it("keeps its dollars while nobody holds the token, and allocates them when resumed", async () => {
    const strategy = await rig.strategy({}, SOL);
    const failed = await rig.attempt(strategy);
    expect(failed).to.include({ status: "FAILED", phase: "ALLOCATING" });
    for (const refused of [() => startRun(rig.credits, strategy.id), () => deleteStrategy(rig.credits, strategy.id)])
      expect((await failureOf(refused())).code).to.equal("RUN_UNFINISHED");
    rig.give(strategy.token_mint, A, 1);
    const before = landed();
    await rig.finish(await resumeRun(rig.credits, failed.id));
    expect([landed(), await rig.column(strategy, "remainingUsd")]).to.deep.equal([before, { [A]: "150" }]);
  });

  it("asks for a new swap only once the lost one has expired", async () => {
    const [{ ledger }, strategy, before] = [rig.devnet, await rig.strategy({ customList }, SOL), await usdcHeld()];
    let sent = 0;
    ledger.send = (transaction) => {
      if (++sent !== 2) return Object.getPrototypeOf(ledger).send.call(ledger, transaction);
      setTimeout(() => ledger.advance(130), 300);
    };
    const run = await rig.run(strategy).finally(() => delete ledger.send);
    const steps = await rig.store
      .selectFrom("credit_steps")
      .select("status")
      .where("run_id", "=", run.id)
      .orderBy("number")
      .execute();
    expect(steps.map(({ status }) => status)).to.deep.equal(["landed", "dropped", "landed"]);
    expect((await usdcHeld()) - before).to.equal(150_000_000n);
  });

  it("does not take a transaction for lost on the word of a node that has forgotten its slot", async () => {
    const { outbox } = rig.credits;
    const instructions = [
      SystemProgram.transfer({ fromPubkey: signer.publicKey, toPubkey: trader.publicKey, lamports: 1 }),
    ];
    const built = await buildTransaction(outbox.gantry, { payer: signer.publicKey, signers: [signer], instructions });
    const posting = await post(outbox, {
      key: "forgotten",
      transactions: [built.transaction],
      lastValidBlockHeight: built.lastValidBlockHeight,
    });
    rig.devnet.ledger.history.delete(posting.signature);
    rig.devnet.ledger.advance(130);
    const connection = Object.assign(Object.create(outbox.gantry.connection), {
      getFirstAvailableBlock: async () => rig.devnet.ledger.slot,
    });
    expect((await outcomeOf({ ...outbox, gantry: { ...outbox.gantry, connection } }, posting)).status).to.equal(
      "pending",
    );
    expect((await outcomeOf(outbox, posting)).status).to.equal("expired");
  });

  it("does not sign a swap that does anything else", async () => {
    const [{ ledger, gantry }, me, other] = [rig.devnet, signer.publicKey, stranger.publicKey];
    const mint = new PublicKey(rig.newMint());
    const [mine, theirs] = [rig.give(mint, me, 5), rig.give(mint, other, 0)];
    ledger.setAccount(
      mint,
      TOKEN_PROGRAMS.spl,
      Buffer.concat([Buffer.of(1, 0, 0, 0), me.toBuffer(), ledger.account(mint).data.subarray(36)]),
    );
    const theirUsdc = getAssociatedTokenAddressSync(new PublicKey(USDC.address), other);
    const extras = {
      "changes the wallet by -1.02": SystemProgram.transfer({ fromPubkey: me, toPubkey: other, lamports: 20_000_000 }),
      "149.249999 USDC, where the least is 149.25": createTransferInstruction(usdcAccount, theirUsdc, me, 750_001),
      "takes the token": createTransferInstruction(mine, theirs, me, 1),
      "gives another a right": createApproveInstruction(usdcAccount, other, me, 1),
      "a right to the token account": createSetAuthorityInstruction(mine, me, AuthorityType.AccountOwner, other),
      "takes the wallet's name": createSetAuthorityInstruction(mint, me, AuthorityType.MintTokens, other),
      "uses the wallet's authority": createMintToInstruction(mint, theirs, me, 1),
      "hands the wallet": SystemProgram.assign({ accountPubkey: me, programId: other }),
    };
    const strategy = await rig.strategy({ customList }, SOL);
    let [run, before] = [undefined, landed() + 1];
    for (const [message, extra] of Object.entries(extras)) {
      rig.bags.swapInstead = async (wallet) => {
        const honest = await (await standInSwapper(gantry.connection).quote(SOL, 0)).build(wallet);
        const parts = TransactionMessage.decompile(honest.message);
        parts.instructions.push(extra);
        const transaction = new VersionedTransaction(parts.compileToV0Message());
        transaction.sign([solanaAccount(9)]);
        return transaction;
      };
      run = run ? await rig.finish(await resumeRun(rig.credits, run.id)) : await rig.attempt(strategy);
      expect(run.error).to.contain("was not signed").and.contain(message);
      expect(landed()).to.equal(before);
    }
    rig.bags.swapInstead = undefined;
    expect((await rig.finish(await resumeRun(rig.credits, run.id))).allocated).to.equal("150000000");
  });

  it("does not sign a claim that pays another", async () => {
    const before = landed();
    rig.bags.payInstead = stranger.publicKey;
    expect((await rig.attempt(await rig.strategy({ customList }, SOL, SOL))).error).to.contain(
      "pays 1 SOL to other wallets",
    );
    rig.bags.payInstead = PublicKey.findProgramAddressSync([], PublicKey.default)[0];
    expect((await rig.attempt(await rig.strategy({ customList }, SOL))).error).to.contain("outside 0.98 to 100");
    expect(landed()).to.equal(before);
  });

  it("does not swap under the least price, nor swap dust", async () => {
    const failed = await rig.attempt(
      await rig.strategy({ customList }, SOL),
      await rig.withEnv({ MIN_SOL_PRICE_USD: "150.01" }),
    );
    expect([failed.phase, failed.error]).to.deep.equal([
      "SWAPPING",
      "Bags offers 150 USDC for 1 SOL, which is under MIN_SOL_PRICE_USD.",
    ]);
    expect(await rig.run(await rig.strategy({ customList, thresholdSol: "0.0001" }, 999_999n))).to.include({
      usdc: "0",
      holders: 0,
    });
  });

  it("books a transaction once, if two strategies are given the same", async () => {
    const first = await rig.strategy({ customList }, SOL);
    const second = await rig.strategy({ customList, tokenMint: first.token_mint });
    const [{ ledger }, same] = [
      rig.devnet,
      await rig.credits.bags.claimTransactions(signer.publicKey, first.token_mint),
    ];
    const credits = { ...rig.credits, bags: { ...rig.credits.bags, claimTransactions: async () => same } };
    // It lands late, so that both pass their checks.
    ledger.send = (transaction) =>
      void setTimeout(() => Object.getPrototypeOf(ledger).send.call(ledger, transaction), 300);
    const runs = await Promise.all([first, second].map((strategy) => rig.run(strategy, credits))).finally(
      () => delete ledger.send,
    );
    expect(runs.map(({ allocated }) => allocated)).to.have.members(["150000000", "0"]);
  });

  it("does not end a run that another replica has claimed for meanwhile", async () => {
    const run = await startRun(rig.credits, (await rig.strategy({ customList }, SOL)).id);
    const other = { ...rig.credits };
    const stalling = async () => {
      // The other stops as soon as its claim is sent.
      rig.devnet.ledger.send = (transaction) => {
        delete rig.devnet.ledger.send;
        other.isStopping = true;
        return rig.devnet.ledger.send(transaction);
      };
      await advance(other, run.id);
      return 0n;
    };
    expect(
      (await rig.finish(run, { ...rig.credits, bags: { ...rig.credits.bags, claimable: stalling } })).allocated,
    ).to.equal("150000000");
  });

  it("waits under the kill switch, and keeps to the daily cap", async () => {
    const [strategy, before] = [await rig.strategy({ customList }, SOL), landed()];
    const [run, halted] = [
      await startRun(rig.credits, strategy.id),
      await rig.withEnv({ EXECUTION_KILL_SWITCH: "true" }),
    ];
    expect(await advance(halted, run.id)).to.be.above(0);
    expect([landed(), (await failureOf(startRun(halted, strategy.id))).code]).to.deep.equal([before, "HALTED"]);
    expect((await rig.finish(run)).allocated).to.equal("150000000");
    const capped = await rig.withEnv({ MAX_DAILY_RUNS: "2" });
    await rig.run(strategy, capped);
    expect((await failureOf(startRun(capped, strategy.id))).code).to.equal("DAILY_CAP");
  });

  it("runs on schedule, once for all the times that it missed, and resumes a failed run", async () => {
    const strategy = await rig.strategy({ cronExpression: "30 3 * * *" }, SOL);
    const makeDue = () =>
      sql`update credit_strategies set next_run_at = now() - interval '9 days' where id = ${strategy.id}`.execute(
        rig.store,
      );
    const runs = () => rig.store.selectFrom("credit_runs").selectAll().where("strategy_id", "=", strategy.id).execute();
    expect(strategy.next_run_at.toISOString()).to.contain("T03:30:00");
    expect(await startDueRun(rig.credits)).to.equal(false);
    await makeDue();
    expect([await startDueRun(rig.credits), await startDueRun(rig.credits)]).to.deep.equal([true, false]);
    expect((await rig.finish((await runs())[0])).status).to.equal("FAILED");
    await makeDue();
    await startDueRun(rig.credits);
    expect((await runs()).map(({ status, phase }) => [status, phase])).to.deep.equal([["RUNNING", "ALLOCATING"]]);
  });

  it("has an audit log that cannot be changed", async () => {
    for (const statement of [
      "update credit_audit set action = ''",
      "delete from credit_audit",
      "truncate credit_audit",
    ])
      expect((await failureOf(sql.raw(statement).execute(rig.store))).message).to.contain("append-only");
  });
});
