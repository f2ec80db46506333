import { z } from "zod";
import { findHidden } from "../../../launch/text.js";
import { saleAddresses } from "../../../solana/addresses.js";
import { notFound } from "../../rest/errors.js";
import { type Route, route } from "../../rest/route.js";
import { walletSignIn } from "../../rest/signIn.js";
import { type Api, type SolanaChain } from "../context.js";
import { onChain } from "../failures.js";
import { buildAgentClaim, claimable, claimableOf, inSol, submitAgentClaim } from "./claims.js";
import { type AgentLaunch, queueLaunch } from "./launch.js";

const READS_AT_ONCE = 8;

const text = z.string();
const order = z.object({
  name: text
    .min(1)
    .max(255)
    .refine((name) => findHidden(name).length === 0, "Has invisible or direction-changing characters"),
  ticker: text.regex(/^[A-Z0-9]{2,10}$/, "Has to be 2 to 10 capitals or digits"),
  description: text.max(1000).optional(),
  imageUrl: z
    .url({ protocol: /^(https?|ipfs|ar)$/, error: "Has to be an http(s), ipfs or ar URL" })
    .max(255)
    .optional(),
});
const token = z.object({
  poolAddress: text,
  tokenMint: text,
  ticker: text,
  tokenName: text,
  isClaimed: z.boolean(),
  claimedAt: text.nullable(),
  claimedToAddress: text.nullable(),
  deployedAt: text,
});

export function agentRoutes(api: Api, { outbox: { chain, gantry }, wallet: service }: SolanaChain): Route[] {
  const { store, settings } = api;
  const { auth, routes } = walletSignIn({
    store,
    // Replicas have the same signer, so they agree with no setting.
    secret: settings.jwtSecret ?? service.secretKey,
    audience: `gantry serve ${chain}`,
    message: (nonce) => `Sign this message to authenticate: ${nonce}`,
    flatErrors: true,
  });
  const common = { tag: "Agents", auth, flatErrors: true };
  const params = z.object({ mintAddress: text });

  const launchesOf = (
    wallet: string,
    only: { id?: string; mint?: string; status?: "success" },
  ): Promise<AgentLaunch[]> =>
    store
      .selectFrom("api_agent_launches")
      .selectAll()
      .where((eb) => eb.and({ chain, wallet, ...only }))
      .orderBy("created_at", "desc")
      .execute();
  const tokenOf = async (wallet: string, mint: string): Promise<AgentLaunch> => {
    const [launch] = /^\w+$/.test(mint) ? await launchesOf(wallet, { mint, status: "success" }) : [];
    return launch ?? Promise.reject(notFound("TOKEN_NOT_FOUND", "Token not found"));
  };
  const shown = ({ mint, ticker, name, wallet, claimed_at, processed_at }: AgentLaunch): z.output<typeof token> => ({
    poolAddress: String(saleAddresses(gantry.programId, mint as string).sale),
    tokenMint: mint as string,
    ticker,
    tokenName: name,
    isClaimed: claimed_at !== null,
    claimedAt: claimed_at?.toISOString() ?? null,
    claimedToAddress: claimed_at && wallet,
    deployedAt: (processed_at as Date).toISOString(),
  });

  return [
    ...routes,
    route({
      ...common,
      method: "POST",
      path: "/api/v1/tokens/launch",
      summary: "Queue a launch on Solana, which the service pays for",
      body: order,
      result: z.object({ success: z.literal(true), message: text, eventId: text }),
      errors: { 409: "The ticker is taken." },
      async handle({ body, caller }) {
        const { id, error } = await queueLaunch(api, caller, body);
        return { success: true as const, message: error ?? "The launch is queued. Poll its status.", eventId: id };
      },
    }),
    route({
      ...common,
      method: "GET",
      path: "/api/v1/tokens/launch/status/:eventId",
      summary: "How a queued launch stands",
      params: z.object({ eventId: text }),
      result: z.object({
        status: z.enum(["pending", "success", "failed", "rate_limited"]),
        processedAt: text.nullable(),
        tokenMint: text.optional(),
        reason: text.optional(),
      }),
      async handle({ params: { eventId }, caller }) {
        const [launch] = z.guid().safeParse(eventId).success ? await launchesOf(caller, { id: eventId }) : [];
        if (!launch) throw notFound("LAUNCH_NOT_FOUND", "Launch not found");
        const { status, processed_at, mint, error } = launch;
        const tokenMint = status === "success" ? (mint as string) : undefined;
        return { status, processedAt: processed_at?.toISOString() ?? null, tokenMint, reason: error ?? undefined };
      },
    }),
    route({
      ...common,
      method: "GET",
      path: "/api/v1/tokens",
      summary: "The wallet's tokens, newest first",
      result: z.object({ tokens: z.array(token) }),
      handle: async ({ caller }) => ({ tokens: (await launchesOf(caller, { status: "success" })).map(shown) }),
    }),
    route({
      ...common,
      method: "GET",
      path: "/api/v1/tokens/claims",
      summary: "The wallet's fees, in SOL",
      result: z.object({ claims: z.array(claimable) }),
      async handle({ caller }) {
        const [launches, claims] = [
          await launchesOf(caller, { status: "success" }),
          [] as z.output<typeof claimable>[],
        ];
        while (launches.length > 0)
          claims.push(
            ...(await Promise.all(launches.splice(0, READS_AT_ONCE).map((launch) => claimableOf(api, launch)))),
          );
        return { claims };
      },
    }),
    route({
      ...common,
      method: "GET",
      path: "/api/v1/tokens/:mintAddress",
      summary: "One of the wallet's tokens",
      params,
      result: token,
      handle: async ({ params: { mintAddress }, caller }) => shown(await tokenOf(caller, mintAddress)),
    }),
    route({
      ...common,
      method: "POST",
      path: "/api/v1/tokens/claims/:mintAddress",
      summary: "With no body, a claim to sign. With the signed claim, its result, or 202 while it is under way",
      params,
      body: z.object({ signedTransaction: text.max(2048).optional() }).optional(),
      statuses: [200, 202],
      result: z.union([
        z.object({ success: z.literal(true), transaction: text }),
        z.object({
          success: z.boolean(),
          transactionHash: text,
          claimedSOL: z.number().optional(),
          claimedLamports: text.optional(),
        }),
      ]),
      errors: { 410: "The transaction has expired." },
      async handle({ params: { mintAddress }, body: { signedTransaction } = {}, caller, reply }) {
        const launch = await tokenOf(caller, mintAddress);
        if (signedTransaction === undefined)
          return { success: true as const, transaction: await onChain(() => buildAgentClaim(api, launch), 400) };
        const { signature: transactionHash, lamports } = await submitAgentClaim(api, launch, signedTransaction);
        if (lamports !== null)
          return { success: true, transactionHash, claimedSOL: inSol(lamports), claimedLamports: String(lamports) };
        reply.code(202);
        return { success: false, transactionHash };
      },
    }),
  ];
}
