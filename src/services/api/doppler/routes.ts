import { z } from "zod";
import { launchSchema } from "../../../launch/schema.js";
import { solanaSchema } from "../../../launch/solana/schema.js";
import { ApiError, malformed } from "../../rest/errors.js";
import { type Call, type Route, checked, route } from "../../rest/route.js";
import type { Api } from "../context.js";
import { onChain } from "../failures.js";
import { type Keep, once } from "../idempotency.js";
import { acceptLaunchFile } from "../launchFile.js";
import { createLaunch } from "./create.js";
import { openPrices } from "./prices.js";
import { AUCTIONS, EXAMPLE, dopplerRequest } from "./request.js";
import { type Launched, launchStatus, launched } from "./results.js";
import { statusOf } from "./status.js";
import { broken } from "./units.js";

const MAX_KEY_LENGTH = 255;
const LAUNCH_ID = /^(?:\d{1,15}:0x[0-9a-fA-F]{64}|solana:[1-9A-HJ-NP-Za-km-z]{64,88})$/;
const OWN_FIELDS = ["userAddress", "tokenMetadata", "economics", "auction", "migration"];

export function dopplerRoutes(api: Api): Route[] {
  const { settings, store, keyAuth: auth, chains, solana } = api;
  const [prices, tag] = [openPrices(api), "Launches"];
  // Each start of a devnet is a new chain, on which an old answer means nothing.
  const devnets = [...chains, solana].flatMap((chain) => (chain?.onDevnet ? chain.outbox.chain : []));

  const launchOnce = (
    { request, reply, caller, query }: Call<unknown, unknown, unknown>,
    launch: (keep: Keep<Launched>) => Promise<Launched>,
  ): Promise<Launched> => {
    const key = String(request.headers["idempotency-key"] ?? "").trim() || undefined;
    if (key && key.length > MAX_KEY_LENGTH)
      throw malformed("Idempotency-Key", `Can be ${MAX_KEY_LENGTH} characters at most`);
    if (!key && (settings.databaseUrl || settings.idempotencyRequireKey))
      throw new ApiError(
        422,
        "IDEMPOTENCY_KEY_REQUIRED",
        "This service needs an Idempotency-Key header with each launch.",
      );
    const attempt = {
      store,
      key,
      reply,
      scope: ["launch", caller, ...devnets].join(),
      ttlMs: settings.idempotencyTtlMs,
    };
    return once({ ...attempt, request: [request.body, query ?? {}] }, (keep) => onChain(() => launch(keep)));
  };
  const creating = {
    method: "POST",
    tag,
    auth,
    headers: { "Idempotency-Key": "With the same key and body, a repeat gets the first answer and launches nothing." },
    query: z.object({
      chainId: z
        .string()
        .regex(/^\d{1,15}$/, "Has to be a chain id")
        .transform(Number)
        .optional()
        .describe("Where the body names no chain."),
    }),
    result: launched,
    errors: {
      409: "The key is in use, or was used with another body.",
      422: "The request breaks a rule.",
      501: "migration.type is uniswapV3.",
      502: "A node or the price provider failed.",
      503: "The service's account has no funds.",
    },
  } as const;

  const create = route({
    ...creating,
    path: "/v1/launches",
    summary: "Launch from Doppler's request, or from a launch file for either chain",
    body: z.looseObject({}),
    documentedBody: z.union([dopplerRequest, launchSchema, solanaSchema]),
    example: EXAMPLE,
    handle(call) {
      const { body, query } = call;
      if (Object.keys(body).length > 0 && !OWN_FIELDS.some((field) => field in body))
        return launchOnce(call, acceptLaunchFile(api, body, query.chainId));
      const request = checked(dopplerRequest, body);
      return launchOnce(call, (keep) => createLaunch(api, prices, { chainId: query.chainId, ...request }, keep));
    },
  });
  const aliases = Object.entries(AUCTIONS).map(([type, auction]) =>
    route({
      ...creating,
      path: `/v1/launches/${type}`,
      summary: `Launch from Doppler's request, whose auction is ${type}`,
      body: dopplerRequest,
      documentedBody: dopplerRequest.extend({ auction }),
      handle(call) {
        if (call.body.auction.type !== type) throw broken("auction.type", `Has to be "${type}" on this route`);
        return launchOnce(call, (keep) =>
          createLaunch(api, prices, { chainId: call.query.chainId, ...call.body }, keep),
        );
      },
    }),
  );

  const status = route({
    method: "GET",
    path: "/v1/launches/:launchId",
    tag,
    summary: "How a launch stands",
    auth,
    params: z.object({ launchId: z.string() }),
    result: launchStatus,
    errors: { 422: "The id is not <chainId>:<txHash>, or names another chain.", 502: "The node failed." },
    handle({ params: { launchId } }) {
      if (!LAUNCH_ID.test(launchId)) throw broken("launchId", "Has to be <chainId>:<txHash>", "INVALID_LAUNCH_ID");
      return onChain(() => statusOf(api, launchId));
    },
  });

  const names = z.array(z.string());
  const capabilities = route({
    method: "GET",
    path: "/v1/capabilities",
    tag,
    summary: "The chains, and what can be launched on them",
    auth,
    result: z.object({
      defaultChainId: z.int().nullable(),
      pricing: z.object({ enabled: z.boolean(), provider: z.enum(["coingecko", "none"]) }),
      chains: z.array(
        z.object({
          chainId: z.int(),
          auctionTypes: names,
          multicurveInitializers: names,
          migrationModes: names,
          governanceModes: names,
          governanceEnabled: z.boolean(),
        }),
      ),
      solana: z.object({ enabled: z.boolean(), program: z.string().nullable() }),
    }),
    handle: () => ({
      defaultChainId: chains[0]?.outbox.chainId ?? null,
      pricing: { enabled: prices.enabled, provider: prices.enabled ? ("coingecko" as const) : ("none" as const) },
      chains: chains.map(({ outbox: { chainId } }) => ({
        chainId,
        auctionTypes: Object.keys(AUCTIONS),
        multicurveInitializers: ["standard", "scheduled", "decay", "rehype"],
        migrationModes: ["noOp", "uniswapV2", "uniswapV4"],
        governanceModes: ["noOp", "default"],
        governanceEnabled: true,
      })),
      solana: { enabled: solana !== undefined, program: solana?.outbox.gantry.programId.toBase58() ?? null },
    }),
  });
  return [create, ...aliases, status, capabilities];
}
