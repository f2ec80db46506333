import { sql } from "kysely";
import { z } from "zod";
import { formatAmount } from "../../../math/decimal.js";
import { type Auth, type Route, route } from "../../rest/route.js";
import type { Credits, Strategy } from "../context.js";
import { type StrategyView, strategyShape } from "../shapes.js";
import { createStrategy, deleteStrategy, getStrategy, strategyFields, updateStrategy } from "../strategies.js";
import { byId, eitherCase, pageOf, pageShape, paging, usd } from "./common.js";

const LAST_RUN = sql<
  string | null
>`(select id from credit_runs where strategy_id = s.id order by started_at desc limit 1)`;

export function strategyRoutes(credits: Credits, auth: Auth): Route[] {
  const { store } = credits;
  const all = store.selectFrom("credit_strategies as s").selectAll().select(LAST_RUN.as("last_run_id"));
  const shown = async ({ id }: Strategy): Promise<StrategyView> => {
    const row = await all.where("id", "=", id).executeTakeFirstOrThrow();
    return { ...viewOf(row), customList: row.custom_list };
  };
  const common = { tag: "Strategies", auth, path: "/api/strategies" };
  const one = { ...common, path: "/api/strategies/:id", params: byId, result: strategyShape };
  const written = { body: eitherCase(strategyFields), documentedBody: strategyFields };
  const errors = { 409: "A run may hold its fees.", 422: "The strategy could not work." };
  return [
    route({
      ...common,
      method: "GET",
      summary: "The strategies, oldest first",
      query: paging,
      result: pageShape(strategyShape),
      handle: ({ query }) =>
        pageOf(all.where("deleted_at", "is", null).orderBy("created_at").orderBy("id"), query, viewOf),
    }),
    route({
      ...common,
      ...written,
      method: "POST",
      summary: "Create a strategy. What is left out comes from the environment",
      statuses: [201],
      result: strategyShape,
      errors,
      handle: ({ body }) => createStrategy(credits, body).then(shown),
    }),
    route({
      ...one,
      method: "GET",
      summary: "A strategy",
      handle: ({ params }) => getStrategy(store, params.id).then(shown),
    }),
    route({
      ...one,
      ...written,
      method: "PATCH",
      summary: "Change a strategy",
      errors,
      handle: ({ params, body }) => updateStrategy(credits, params.id, body).then(shown),
    }),
    route({
      ...one,
      method: "DELETE",
      summary: "Delete a strategy. Its holders keep their credit",
      result: z.object({ deleted: z.boolean() }),
      errors,
      handle: ({ params }) => deleteStrategy(credits, params.id).then(() => ({ deleted: true })),
    }),
    ...["enable", "disable"].map((action) =>
      route({
        ...one,
        method: "POST",
        path: `${one.path}/${action}`,
        summary: `Turn its schedule ${action === "enable" ? "on" : "off"}`,
        handle: ({ params }) => updateStrategy(credits, params.id, { enabled: action === "enable" }).then(shown),
      }),
    ),
  ];
}

function viewOf(row: Strategy & { last_run_id: string | null }): StrategyView {
  return {
    id: row.id,
    name: row.name,
    tokenMint: row.token_mint,
    ownerWallet: row.owner_wallet,
    feeSource: row.fee_source,
    thresholdSol: formatAmount(BigInt(row.threshold), 9),
    slippageBps: row.slippage_bps,
    distributionMode: row.mode,
    distributionTopN: row.top_n,
    minBalance: row.min_balance,
    excludedWallets: row.excluded,
    keyLimitUsd: usd(row.key_limit),
    keyLimitReset: row.key_limit_reset,
    cronExpression: row.cron,
    enabled: row.enabled,
    nextRunAt: row.enabled ? row.next_run_at.toISOString() : null,
    lastRunId: row.last_run_id,
    createdAt: row.created_at.toISOString(),
    updatedAt: row.updated_at.toISOString(),
  };
}
