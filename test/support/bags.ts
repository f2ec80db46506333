// A stand-in for the routes of Bags that @bagsfm/bags-sdk calls, and for Helius's `getTokenAccounts`.
// A position is a devnet account that pays itself out, so what is claimable follows the chain.
import { utils } from "@coral-xyz/anchor";
import { Keypair, PublicKey, SystemProgram, Transaction } from "@solana/web3.js";
import { fastify } from "fastify";
import { standInSwapper } from "../../src/devnet/solana/swapper.js";

const { bs58 } = utils.bytes;
const PARTNER = "partner";

export async function startBags({ ledger, gantry: { connection } }) {
  const [app, swapper, vaults] = [fastify({ forceCloseConnections: true }), standInSwapper(connection), []];
  const bags = {
    apiKey: "bags_key_for_tests",
    url: "",
    agents: new Map(),
    /** For Helius: `[address, owner, amount]`. */
    tokenAccounts: [],
    /** The next so many requests get 429. */
    refusals: 0,
    /** Replaces the swap's transaction, or the receiver of a claim. */
    swapInstead: undefined,
    payInstead: undefined,
    accrue(mint, ...positions) {
      for (const lamports of positions) {
        const vault = Keypair.generate();
        ledger.setAccount(vault.publicKey, SystemProgram.programId, new Uint8Array(), lamports);
        vaults.push({ mint: mint ?? PARTNER, vault });
      }
    },
    stop: () => app.close(),
  };
  const due = () =>
    vaults
      .map((each) => ({ ...each, lamports: ledger.account(each.vault.publicKey)?.lamports }))
      .filter(({ lamports }) => lamports);
  const claims = (mint, wallet) =>
    due()
      .filter((each) => each.mint === mint)
      .map(({ vault, lamports }) => {
        const [feePayer, blockhash] = [new PublicKey(wallet), ledger.newBlockhash()];
        const transfer = SystemProgram.transfer({
          fromPubkey: vault.publicKey,
          toPubkey: bags.payInstead ?? feePayer,
          lamports,
        });
        const transaction = new Transaction({ feePayer, ...blockhash }).add(transfer);
        transaction.partialSign(vault);
        return { encoded: bs58.encode(transaction.serialize({ requireAllSignatures: false })), blockhash };
      });
  const routes = {
    "GET /token-launch/claimable-positions": () =>
      due()
        .filter(({ mint }) => mint !== PARTNER)
        .map(({ mint, lamports }) => ({
          baseMint: mint,
          isMigrated: false,
          totalClaimableLamportsUserShare: lamports,
        })),
    "POST /token-launch/claim-txs/v3": ({ feeClaimer, tokenMint }) =>
      claims(tokenMint, feeClaimer).map(({ encoded, blockhash }) => ({ tx: encoded, blockhash })),
    "GET /fee-share/partner-config/stats": () => ({
      claimedFees: "0",
      unclaimedFees: String(due().reduce((total, each) => total + (each.mint === PARTNER ? each.lamports : 0), 0)),
    }),
    "POST /fee-share/partner-config/claim-tx": ({ partnerWallet }) => ({
      transactions: claims(PARTNER, partnerWallet).map(({ encoded, blockhash }) => ({
        transaction: encoded,
        blockhash,
      })),
    }),
    "GET /trade/quote": async ({ inputMint, outputMint, amount, slippageBps }) => {
      const { usdc } = await swapper.quote(BigInt(amount), 0);
      const minOutAmount = String((usdc * (10_000n - BigInt(slippageBps))) / 10_000n);
      return {
        inputMint,
        outputMint,
        inAmount: amount,
        outAmount: String(usdc),
        minOutAmount,
        slippageBps: Number(slippageBps),
        routePlan: [],
      };
    },
    "POST /trade/swap": async ({ quoteResponse, userPublicKey }) => {
      const { build } = await swapper.quote(BigInt(quoteResponse.inAmount), 0);
      const transaction = await (bags.swapInstead ?? build)(new PublicKey(userPublicKey));
      return {
        swapTransaction: bs58.encode(transaction.serialize()),
        computeUnitLimit: 200_000,
        lastValidBlockHeight: 0,
        prioritizationFeeLamports: 0,
      };
    },
    "POST /agent/wallet/export": ({ token }) => ({ privateKey: bs58.encode(bags.agents.get(token).secretKey) }),
  };
  app.addHook("onRequest", async (_, reply) => {
    if (bags.refusals > 0 && bags.refusals--)
      return reply.code(429).send({ success: false, error: "Rate limit exceeded" });
  });
  for (const [route, answer] of Object.entries(routes)) {
    const [method, url] = route.split(" ");
    const handler = async ({ headers, body, query }, reply) =>
      headers["x-api-key"] === bags.apiKey
        ? { success: true, response: await answer(body ?? query) }
        : reply.code(401).send({ success: false, error: "Invalid API key" });
    app.route({ method, url, handler } as any);
  }
  app.post("/helius", async ({ body: { params } }: any, reply) => {
    const from = Number(params.cursor ?? 0);
    const page = bags.tokenAccounts.slice(from, from + Math.min(params.limit, 1000));
    const accounts = page.map(
      ([address, owner, amount]) =>
        `{"address":"${address}","mint":"${params.mint}","owner":"${owner}","amount":${amount},"delegated_amount":0,"frozen":false}`,
    );
    const cursor = page.length > 0 ? `"cursor":"${from + page.length}",` : "";
    return reply
      .type("application/json")
      .send(
        `{"jsonrpc":"2.0","id":1,"result":{"total":${page.length},"limit":${params.limit},${cursor}"token_accounts":[${accounts}]}}`,
      );
  });
  bags.url = await app.listen({ host: "127.0.0.1", port: 0 });
  return bags;
}
