import { randomBytes } from "node:crypto";
import type { BaseWallet, JsonRpcProvider } from "ethers";
import { sendPrivateTransaction } from "../../clients/club48/relay.js";
import { GantryError } from "../../errors.js";
import { createServer, listen } from "../http.js";
import { type Loop, repeat } from "../loop.js";
import { openOutbox, requireFlowing } from "../outbox/outbox.js";
import { keyAuth } from "../rest/auth.js";
import { workJobs } from "../store/jobs.js";
import { fromNow } from "../store/store.js";
import { isPaused, keepBooks, writeOffGone } from "./books.js";
import { type Hint, confirm, queueOf } from "./confirm.js";
import type { Bot } from "./context.js";
import { executeNext } from "./execute.js";
import { watchExits } from "./exits.js";
import { logFollower } from "./follow.js";
import { reportOf, setPaused } from "./report.js";
import type { Settings } from "./settings.js";
import { serveWebhook } from "./webhook.js";

const KEEP_DELIVERIES_MS = 7 * 86_400_000;

export interface BotOptions extends Pick<Bot, "settings" | "store" | "venues" | "log" | "gmgn"> {
  wallet: BaseWallet;
  onDevnet: boolean;
  host: string;
}

export interface RunningBot {
  url: string;
  /** For `/admin`, through which the commands reach a store that only this process can open. */
  adminKey: string;
  stop(): Promise<void>;
}

export function followsLogs({ followLogs, quicknodeSecurityToken }: Settings): boolean {
  return followLogs ?? !quicknodeSecurityToken;
}

export function requireSource(settings: Settings): void {
  if (followsLogs(settings) ? settings.leaders.size > 0 : settings.quicknodeSecurityToken) return;
  throw new GantryError(
    "NoSource",
    "There is nothing to follow. Set QUICKNODE_SECURITY_TOKEN for a webhook, or TARGET_WALLETS to read the node's logs.",
  );
}

/** Starts a replica. It can be killed at any moment, and any number can share a PostgreSQL store. */
export async function startBot(options: BotOptions): Promise<RunningBot> {
  const { settings, store, venues, log, wallet, onDevnet } = options;
  const [provider, { privateRelayUrl, dryRun }] = [venues.main.provider as JsonRpcProvider, settings];
  const outbox = await openOutbox({
    store,
    log,
    provider,
    wallet,
    confirmations: settings.confirmations ?? (onDevnet ? 0 : 2),
    maxFeePerGas: settings.maxFeeGwei,
    bumpAfterMs: 10_000,
    relay: privateRelayUrl ? (raw) => sendPrivateTransaction(privateRelayUrl, raw) : undefined,
  });
  const scope = `copy:${outbox.chain}:${wallet.address}${dryRun ? ":dry" : ""}`;
  const bot: Bot = { ...options, outbox, scope };
  const [head, started_at] = [await provider.getBlockNumber(), fromNow(0)];
  await store
    .insertInto("copy_accounts")
    .values({
      scope,
      chain: outbox.chain,
      wallet: wallet.address,
      is_dry: dryRun,
      native_symbol: venues.main.nativeSymbol,
      first_block: head + 1,
      block_number: head,
      started_at,
    })
    .onConflict((conflict) => conflict.column("scope").doUpdateSet({ started_at }))
    .execute();

  const [loops, acting] = [[] as Loop[], new Set<Promise<unknown>>()];
  const wakeTrader = (): void => loops[0]?.wake();
  const app = createServer("copytrade", store, log, ["/webhook"]);
  serveWebhook(app, bot, (hint, key) => {
    const act = async (): Promise<void> => {
      if (!(await confirm(bot, hint))) return;
      wakeTrader();
      await store
        .deleteFrom("jobs")
        .where((eb) => eb.and({ queue: queueOf(bot), key }))
        .execute();
    };
    // If it fails, its job is still there.
    const task: Promise<unknown> = act()
      .catch(() => undefined)
      .finally(() => acting.delete(task));
    acting.add(task);
  });
  app.get("/health", async (_, reply) => {
    const ok = !loops.some((loop) => loop.isFailing());
    return reply
      .code(ok ? 200 : 503)
      .send({ ok, status: ok ? "ok" : "failing", paused: settings.killSwitch || (await isPaused(store, scope)) });
  });
  const adminKey = randomBytes(24).toString("base64url");
  const admin = keyAuth([adminKey], "bearer token");
  app.post<{ Params: { action: string }; Querystring: { limit?: string } }>(
    "/admin/:action",
    async (request, reply) => {
      await admin.identify(request);
      const { action } = request.params;
      if (action === "report")
        return reportOf(store, { scope, limit: Number(request.query.limit) || 0, venuesOf: async () => venues });
      return action === "pause" || action === "resume"
        ? setPaused(store, action === "pause").then(() => ({}))
        : reply.callNotFound();
    },
  );
  const url = await listen(app, options.host, settings.port);

  const pace = { log, pollMs: onDevnet ? 200 : 500 };
  const thenTrade = (round: () => Promise<boolean>) => async (): Promise<void> =>
    void ((await round()) && wakeTrader());
  const hints = workJobs<Hint>(
    store,
    queueOf(bot),
    async ({ payload }) => ((await confirm(bot, payload)) ? wakeTrader() : pace.pollMs),
    pace,
  );
  loops.push(
    repeat("the trader", () => executeNext(bot), pace),
    hints,
    repeat("the upkeep", () => keepUp(bot), { log, pollMs: 10_000 }),
  );
  // A dry run sends nothing, not even what a live bot on the same account has left pending.
  if (!dryRun)
    loops.push(
      repeat(
        "the books",
        thenTrade(() => keepBooks(bot)),
        pace,
      ),
    );
  if (followsLogs(settings)) loops.push(repeat("the follower", logFollower(bot, hints.wake), pace));
  if (settings.stopLoss || settings.takeProfit)
    loops.push(
      repeat(
        "the exits",
        thenTrade(() => watchExits(bot)),
        { log, pollMs: 4 * pace.pollMs },
      ),
    );
  const stop = async (): Promise<void> => {
    await app.close();
    await Promise.all([...acting, ...loops.map((loop) => loop.stop())]);
  };
  return { url, adminKey, stop };
}

async function keepUp(bot: Bot): Promise<void> {
  const { store, scope, outbox, settings } = bot;
  await store
    .deleteFrom("copy_deliveries")
    .where("scope", "=", scope)
    .where("received_at", "<", fromNow(-KEEP_DELIVERIES_MS))
    .execute();
  if (!settings.dryRun) await writeOffGone(bot);
  await requireFlowing(outbox);
}
