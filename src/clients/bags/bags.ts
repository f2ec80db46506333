// Bags' fee claims and swaps, through its own SDK. Nothing that comes from here is trusted.
import { type Connection, Keypair, PublicKey, VersionedTransaction } from "@solana/web3.js";
import { utils } from "@coral-xyz/anchor";
import { z } from "zod";
import { GantryError } from "../../errors.js";
import { USDC } from "../../launch/solana/quotes.js";
import { withBackoff } from "../backoff.js";

export const BAGS_URL = "https://public-api-v2.bags.fm/api/v1";
const WRAPPED_SOL = new PublicKey("So11111111111111111111111111111111111111112");
const TIMEOUT_MS = 20_000;

export interface Swapper {
  /** For `lamports` of SOL: the USDC that is expected, and a way to have the transaction built. */
  quote(
    lamports: bigint,
    slippageBps: number,
  ): Promise<{ usdc: bigint; build(wallet: PublicKey): Promise<VersionedTransaction> }>;
}

export interface Bags extends Swapper {
  /** In lamports: of the wallet's positions in `mint`, or with no mint its fees as a partner. */
  claimable(wallet: PublicKey, mint?: string): Promise<bigint>;
  claimTransactions(wallet: PublicKey, mint?: string): Promise<VersionedTransaction[]>;
  /** The key of a Bags Agent's wallet. */
  agentWallet(jwt: string, address: string): Promise<Keypair>;
}

const units = z
  .union([
    z.string().regex(/^\d{1,20}$/),
    z
      .number()
      .min(0)
      .max(2 ** 64)
      .transform(Math.floor),
  ])
  .transform(BigInt);
const positions = z.array(z.object({ baseMint: z.string(), totalClaimableLamportsUserShare: units }));

export async function openBags(apiKey: string, connection: Connection, baseUrl = BAGS_URL): Promise<Bags> {
  const [{ BagsSDK }, { BagsApiClient }] = await Promise.all([
    import("@bagsfm/bags-sdk"),
    import("@bagsfm/bags-sdk/dist/api/bags-client.js"),
  ]).catch((cause: unknown) => {
    throw new GantryError("PackageMissing", 'This needs @bagsfm/bags-sdk. Run "npm install @bagsfm/bags-sdk@1.3.7".', {
      cause,
    });
  });
  // It has its own copy of web3.js, and gives each service a client with a fixed URL.
  const { fee, partner, trade } = new BagsSDK(apiKey, connection as never, "confirmed");
  const bagsApiClient = new BagsApiClient(apiKey, baseUrl, {
    timeout: TIMEOUT_MS,
    maxRedirects: 0,
    maxContentLength: 2 ** 23,
  });
  for (const service of [fee, partner, trade]) Object.assign(service, { bagsApiClient });

  const ask = <T>(call: () => Promise<T>): Promise<T> =>
    withBackoff(call, (error) => ((error as { status?: number }).status === 429 ? null : undefined)).catch(
      ({ name, message, status }: Error & { status?: number }) => {
        const what =
          name === "ApiError" && message
            ? `${status ? `answered HTTP ${status}` : "failed"}: ${message.slice(0, 200)}`
            : "gave an answer that its SDK does not describe. Its API may have changed.";
        throw new GantryError("BagsFailed", `Bags at ${new URL(baseUrl).host} ${what}`);
      },
    );

  return {
    claimable: (wallet, mint) =>
      ask(async () =>
        mint
          ? positions
              .parse(await fee.getAllClaimablePositions(wallet))
              .reduce((total, each) => total + (each.baseMint === mint ? each.totalClaimableLamportsUserShare : 0n), 0n)
          : units.parse((await partner.getPartnerConfigClaimStats(wallet)).unclaimedFees),
      ),
    claimTransactions: (wallet, mint) =>
      ask(async () => {
        const all = mint
          ? (await fee.getClaimTransactions(wallet, new PublicKey(mint))).map((each) =>
              each.serialize({ requireAllSignatures: false, verifySignatures: false }),
            )
          : (await partner.getPartnerConfigClaimTransactions(wallet)).map(({ transaction }) => transaction.serialize());
        return all.map((bytes) => VersionedTransaction.deserialize(bytes));
      }),
    quote: (lamports, slippageBps) =>
      ask(async () => {
        const pair = { inputMint: WRAPPED_SOL, outputMint: new PublicKey(USDC.address) };
        const quoteResponse = await trade.getQuote({
          ...pair,
          amount: Number(lamports),
          slippageMode: "manual",
          slippageBps,
        });
        z.literal(lamports).parse(units.parse(quoteResponse.inAmount));
        const build = (userPublicKey: PublicKey): Promise<VersionedTransaction> =>
          ask(async () => {
            const { transaction } = await trade.createSwapTransaction({ quoteResponse, userPublicKey });
            return VersionedTransaction.deserialize(transaction.serialize());
          });
        return { usdc: units.parse(quoteResponse.outAmount), build };
      }),
    async agentWallet(token, walletAddress) {
      const wallet = await ask(async () => {
        const { privateKey } = await bagsApiClient.post<{ privateKey: string }>("/agent/wallet/export", {
          token,
          walletAddress,
        });
        return Keypair.fromSecretKey(utils.bytes.bs58.decode(privateKey));
      });
      if (wallet.publicKey.toBase58() === walletAddress) return wallet;
      throw new GantryError("BagsFailed", "Bags gave the key of another wallet than BAGS_AGENT_WALLET_ADDRESS.");
    },
  };
}
