import { z } from "zod";
import { type Auth, type Route, route } from "../../rest/route.js";
import { disconnect, finishConnecting, startConnecting } from "../connect.js";
import { type Credits, requireLive } from "../context.js";
import { issueKey, requireReplaceable, rotateKey } from "../keys.js";
import { holderShape, usageShape } from "../shapes.js";
import { eitherCase, id, usd } from "./common.js";
import { holderView, holdersOf, onlyHolderOf, usageView } from "./keyViews.js";

/** The wallet comes from the sign-in alone, so there is no way to name another's. */
export function holderRoutes(credits: Credits, auth: Auth, publicUrl: () => string): Route[] {
  const { store } = credits;
  const common = { tag: "Holders", auth };
  const which = eitherCase(z.strictObject({ strategyId: id.optional() }));
  const limit = { max: 20, windowMs: 60_000, message: "The limit is 20 such requests a minute." };
  const errors = {
    403: "It was revoked.",
    404: "The wallet has no credit.",
    409: "It cannot be done now.",
    502: "OpenRouter failed.",
  };
  const making = { ...common, method: "POST" as const, statuses: [201], limit, errors };
  return [
    route({
      ...common,
      method: "GET",
      path: "/api/me",
      summary: "Your credit",
      result: holderShape,
      handle: ({ caller: wallet }) => holderView(store, { wallet }),
    }),
    route({
      ...common,
      method: "GET",
      path: "/api/me/usage",
      summary: "What you have spent",
      query: which,
      result: usageShape,
      handle: ({ caller: wallet, query }) => usageView(store, { ...query, wallet }),
    }),
    ...[false, true].map((replaces) =>
      route({
        ...making,
        path: replaces ? "/api/me/key/rotate" : "/api/me/key",
        summary: replaces
          ? "Replace your key with one that has what it had left"
          : "Your key, which is shown this once",
        body: which.optional(),
        result: z.object({ key: z.string(), hash: z.string(), limitUsd: z.string() }),
        async handle({ caller: wallet, body }) {
          const holder = await onlyHolderOf(store, { ...body, wallet });
          if (replaces) {
            // The old key is not ended if no new one could follow.
            await requireLive(credits);
            await requireReplaceable(store, holder);
            await rotateKey(credits, holder, "holder");
          }
          const issued = await issueKey(credits, holder);
          return { key: issued.key, hash: issued.hash, limitUsd: usd(issued.limit) };
        },
      }),
    ),
    route({
      ...making,
      path: "/api/me/connect",
      summary: "Begin to connect your own OpenRouter account",
      result: z.object({ url: z.string() }),
      async handle({ caller: wallet }) {
        await holdersOf(store, { wallet });
        return { url: await startConnecting(credits, wallet, publicUrl()) };
      },
    }),
    route({
      ...making,
      path: "/api/me/connect/finish",
      summary: "Give the code that OpenRouter sent you back with",
      body: z.strictObject({ code: z.string().min(1).max(1024) }),
      result: z.object({ key: z.string() }),
      handle: async ({ caller: wallet, body }) => ({ key: await finishConnecting(credits, wallet, body.code) }),
    }),
    route({
      ...common,
      method: "DELETE",
      path: "/api/me/connect",
      summary: "Forget your own account",
      result: holderShape,
      handle: ({ caller: wallet }) => disconnect(credits, wallet).then(() => holderView(store, { wallet })),
    }),
  ];
}
