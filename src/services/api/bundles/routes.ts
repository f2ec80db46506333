// Build, sign, submit: the creator's own wallet signs and pays.
import { randomUUID } from "node:crypto";
import { PublicKey } from "@solana/web3.js";
import { z } from "zod";
import type { BuiltLaunch, SubmittedLaunch } from "../../../clients/gantry/types.js";
import { resolveMetadata } from "../../../clients/ipfs/gateways.js";
import { formatPercent } from "../../../math/decimal.js";
import { saleAddresses } from "../../../solana/addresses.js";
import { planLaunchOnChain } from "../../../solana/launch.js";
import { ApiError, notFound, refusal } from "../../rest/errors.js";
import { type Route, route } from "../../rest/route.js";
import { type Api, solanaOf } from "../context.js";
import { onChain } from "../failures.js";
import { type Keep, once } from "../idempotency.js";
import { draftOf, findIntent, readTransaction, saveIntent, submit, withSignatures } from "../intents.js";
import { buildLaunchBundle } from "../launchSolana.js";
import { type BuildRequest, buildRequest } from "./rules.js";

const LIFE_MS = 60_000;
const REPLAY_MS = 5 * 60_000;

const text = z.string();
const token = { launchId: text, mintAddress: text, poolAddress: text };
const built: z.ZodType<BuiltLaunch> = z.object({
  ...token,
  dbcConfig: text,
  feeCollector: text,
  feeVault: text,
  feeSplitConfig: text,
  stakingPoolAddress: text.nullable(),
  lookupTable: z.null(),
  submissionIntentId: text,
  payload: z.object({
    kind: z.literal("solana-v0-transaction-bundle"),
    transactions: z.array(text),
    requiredUserSigner: text,
  }),
  expiresAt: text,
});
const submitted: z.ZodType<SubmittedLaunch> = z.object({
  ...token,
  status: z.enum(["confirmed", "pending"]),
  signature: text,
  transport: z.enum(["jito", "rpc"]),
});

type Facts = Record<keyof typeof token, string>;

export function bundleRoutes(api: Api): Route[] {
  const common = { method: "POST", tag: "Build, sign, submit", auth: api.keyAuth } as const;
  return [
    route({
      ...common,
      path: "/api/v1/launch/build",
      summary: "Build a Solana launch for its creator to sign within a minute",
      headers: { "Idempotency-Key": "In place of the body's idempotencyKey." },
      body: buildRequest,
      statuses: [201],
      result: built,
      errors: {
        409: "The key is in use, or was used with another body.",
        422: "The metadata does not resolve, or the launch would fail.",
        502: "The node or Jito failed.",
      },
      handle({ body: { idempotencyKey, ...request }, caller, reply, request: { headers } }) {
        const key = idempotencyKey ?? (String(headers["idempotency-key"] ?? "") || undefined);
        const scope = ["build", caller, solanaOf(api).outbox.chain].join();
        return once({ store: api.store, key, scope, request, ttlMs: REPLAY_MS, reply }, (keep) =>
          onChain(() => build(api, request, keep)),
        );
      },
    }),
    route({
      ...common,
      path: "/api/v1/token/submit",
      summary: "Send a signed launch. It can be repeated, and answers 202 while the launch is under way",
      body: z.object({
        submissionIntentId: z.uuid(),
        signedTransactions: z.array(z.string().max(2048)).min(1).max(5),
        transport: z
          .string()
          .refine((name) => name !== "auto", "Leave it out: the service chooses")
          .optional(),
        bundleOnly: z.literal(true).optional(),
      }),
      statuses: [200, 202],
      result: submitted,
      errors: { 404: "There is no such build.", 410: "It has expired, and cannot land.", 422: "It failed on chain." },
      async handle({ body: { submissionIntentId, signedTransactions }, reply }) {
        const { outbox } = solanaOf(api);
        const sent = signedTransactions.map((bytes, i) =>
          readTransaction(`signedTransactions[${i}]`, () => Buffer.from(bytes, "base64")),
        );
        const intent = await findIntent<Facts>(outbox, "launch", submissionIntentId.toLowerCase());
        if (!intent) throw notFound("SUBMISSION_INTENT_NOT_FOUND", "submissionIntentId: There is no such build.");
        const outcome = await submit(outbox, intent, withSignatures(intent, sent));
        if (!outcome) throw new ApiError(410, "LAUNCH_EXPIRED", "The launch expired before it landed. Build it again.");
        const { status, signature, error } = outcome;
        if (status !== "confirmed" && status !== "pending")
          throw new ApiError(422, "LAUNCH_FAILED", `The launch failed. ${error}`);
        reply.code(status === "pending" ? 202 : 200);
        return {
          ...intent.facts,
          status,
          signature,
          transport: sent.length > 1 && outbox.jitoUrl ? "jito" : "rpc",
        } as const;
      },
    }),
  ];
}

async function build(api: Api, request: BuildRequest, keep: Keep<BuiltLaunch>): Promise<BuiltLaunch> {
  const [{ outbox }, { settings, store }, creator] = [solanaOf(api), api, new PublicKey(request.creator)];
  const { name, symbol, metadataUri, staking, creatorFeeSplit } = request;
  const gateways = {
    ipfs: settings.ipfsGateways,
    arweave: settings.arweaveGateways,
    timeoutMs: settings.metadataTimeoutMs,
  };
  await resolveMetadata(gateways, metadataUri).catch(({ message }: Error) => {
    throw refusal(422, "LAUNCH_BUILD_METADATA_UNRESOLVABLE", [{ field: "metadataUri", message }]);
  });
  const plan = await planLaunchOnChain(outbox.gantry, {
    name,
    symbol,
    metadata: metadataUri,
    fees: {
      recipients: creatorFeeSplit?.map(({ walletAddress, bps }) => ({
        address: walletAddress,
        share: formatPercent(bps),
      })),
      stakers: staking && formatPercent(staking.shareBps),
      schedule: request.antiSnipeEnabled ? { kind: "exponential" } : undefined,
    },
  });
  const { transactions, mint, config, ...limits } = await buildLaunchBundle(api, plan, creator);
  // One account is the curve, holds the fees, shares them and takes the stakes.
  const [sale, id] = [String(saleAddresses(outbox.gantry.programId, mint).sale), randomUUID()];
  const facts: Facts = { launchId: id, mintAddress: mint, poolAddress: sale };
  const draft = { ...draftOf(transactions, creator), ...limits, facts };
  return store.transaction().execute(async (trx) => {
    const expiresAt = await saveIntent(
      { store: trx, chain: outbox.chain },
      { id, kind: "launch", lifeMs: LIFE_MS },
      draft,
    );
    return keep(trx, {
      ...facts,
      dbcConfig: config,
      feeCollector: sale,
      feeVault: sale,
      feeSplitConfig: sale,
      stakingPoolAddress: staking ? sale : null,
      lookupTable: null,
      submissionIntentId: id,
      payload: {
        kind: "solana-v0-transaction-bundle",
        transactions: draft.transactions,
        requiredUserSigner: draft.signer,
      },
      expiresAt: expiresAt.toISOString(),
    });
  });
}
