import { z } from "zod";
import { type Auth, type Route, route } from "../../rest/route.js";
import { solanaAddress } from "../../rest/signIn.js";
import type { Credits } from "../context.js";
import { type Holder, revokeKey, rotateKey } from "../keys.js";
import { type HolderView, holderShape, keyShape, usageShape } from "../shapes.js";
import { eitherCase, id, pageShape, paging } from "./common.js";
import { type Filter, holderView, holdersOf, keyPage, usageView } from "./keyViews.js";

/** The operator's. None of them ever answers with a key. */
export function keyRoutes(credits: Credits, auth: Auth): Route[] {
  const { store } = credits;
  const common = { tag: "Keys", auth };
  const one = {
    ...common,
    params: z.object({ wallet: solanaAddress }),
    query: eitherCase(z.object({ strategyId: id.optional() })),
  };
  const each = async (
    filter: Filter & { wallet: string },
    action?: (holder: Holder) => Promise<void>,
  ): Promise<HolderView> => {
    for (const holder of await holdersOf(store, filter)) await action?.(holder);
    return holderView(store, filter);
  };
  const errors = { 502: "OpenRouter failed. The key is ended at the next poll." };
  return [
    route({
      ...common,
      method: "GET",
      path: "/api/keys",
      summary: "Every holder's key and credit",
      query: eitherCase(paging.extend({ strategyId: id.optional(), wallet: solanaAddress.optional() })),
      result: pageShape(keyShape),
      handle: ({ query }) => keyPage(store, query, query),
    }),
    route({
      ...one,
      method: "GET",
      path: "/api/keys/:wallet",
      summary: "A wallet's keys, one for each strategy",
      result: holderShape,
      handle: ({ params, query }) => each({ ...query, ...params }),
    }),
    route({
      ...one,
      method: "POST",
      path: "/api/keys/:wallet/rotate",
      summary: "End its keys, or lift a revocation. The holder collects new ones, with what was left",
      result: holderShape,
      errors,
      handle: ({ params, query }) => each({ ...query, ...params }, (holder) => rotateKey(credits, holder, "operator")),
    }),
    route({
      ...one,
      method: "DELETE",
      path: "/api/keys/:wallet",
      summary: "Delete its keys, and allow no new one",
      result: holderShape,
      errors,
      handle: ({ params, query }) => each({ ...query, ...params }, (holder) => revokeKey(credits, holder)),
    }),
    route({
      ...one,
      method: "GET",
      path: "/api/keys/:wallet/usage",
      summary: "What it has spent",
      result: usageShape,
      handle: ({ params, query }) =>
        holdersOf(store, { ...query, ...params }).then(() => usageView(store, { ...query, ...params })),
    }),
    route({
      ...common,
      method: "GET",
      path: "/api/usage",
      summary: "What all keys have spent",
      result: usageShape,
      handle: () => usageView(store, {}),
    }),
  ];
}
