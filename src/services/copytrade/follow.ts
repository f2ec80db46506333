// Hints from a plain node. A curve's events do not index the trader, but its tokens' transfers do, through any router.
import { zeroPadValue } from "ethers";
import { LogPager } from "../../evm/logs.js";
import { addJob } from "../store/jobs.js";
import { type Hint, queueOf } from "./confirm.js";
import type { Bot } from "./context.js";
import { TRANSFER } from "./events.js";

const WIDEST_PAGE = 500;
/** After a longer pause, older trades would only be skipped as stale. */
const MAX_BACKLOG = 5000;
/** Read again in each round, since a reorg or a node that lags can add logs to them. */
const OVERLAP = 3;

/** Returns a round, which is true while it is behind. */
export function logFollower(bot: Bot, onHints: () => void): () => Promise<boolean> {
  const { store, scope, settings, outbox } = bot;
  const pager = new LogPager(outbox.provider, WIDEST_PAGE);
  const wallets = [...settings.leaders.keys()].map((wallet) => zeroPadValue(wallet, 32));
  let seen = new Set<string>();

  return async () => {
    const account = await store
      .selectFrom("copy_accounts")
      .select(["first_block", "block_number"])
      .where("scope", "=", scope)
      .executeTakeFirstOrThrow();
    const head = await outbox.provider.getBlockNumber();
    const cursor = Math.max(account.block_number, head - MAX_BACKLOG);
    if (head <= cursor) return false;
    const from = Math.max(account.first_block, cursor + 1 - Math.min(OVERLAP, pager.width - 1));
    const received = await pager.page({ topics: [TRANSFER, null, wallets] }, from, head);
    const sent = await pager.page({ topics: [TRANSFER, wallets] }, received.from, received.to);
    const logs = [...received.logs, ...sent.logs].filter(({ blockNumber }) => blockNumber <= sent.to);
    const found = new Map(
      logs
        .toSorted((a, b) => a.blockNumber - b.blockNumber || a.index - b.index)
        .map((log) => [`${log.transactionHash}:${log.blockHash}`, log.transactionHash]),
    );
    const fresh = [...found].filter(([key]) => !seen.has(key));
    await store.transaction().execute(async (trx) => {
      for (const [key, txHash] of fresh)
        await addJob(trx, queueOf(bot), key, { txHash, claims: [], heardAt: Date.now() } satisfies Hint);
      await trx
        .updateTable("copy_accounts")
        .set({ block_number: sent.to })
        .where("scope", "=", scope)
        .where("block_number", "<", sent.to)
        .execute();
    });
    seen = new Set(found.keys());
    if (fresh.length > 0) onHints();
    return sent.to < head;
  };
}
