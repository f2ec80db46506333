import { parseEther } from "ethers";
import { devnetAccount } from "../../src/devnet/accounts.js";
import { deliverWebhook, filterBlock } from "../../src/devnet/quicknode.js";
import { buy, launchToken, sell } from "../../src/index.js";
import { filterSource } from "../../src/services/copytrade/filter.js";
import { reportOf } from "../../src/services/copytrade/report.js";
import { startBot } from "../../src/services/copytrade/service.js";
import { readSettings } from "../../src/services/copytrade/settings.js";
import { openVenues } from "../../src/services/copytrade/venues.js";
import { createLogger } from "../../src/services/log.js";
import { addressOf, erc20, until, useDevnet } from "./chain.js";
import { sharedStore } from "./store.js";

export const SECRET = "a-security-token";
export const [LEADER, SECOND, CROWD] = [1, 2, 3];

/** A devnet on which each test starts bots of its own, on an account of their own. */
export function useBots() {
  const chain = useDevnet();
  let [running, accounts] = [[], 100];
  before(async () => {
    [chain.store, chain.venues] = await Promise.all([
      sharedStore(),
      openVenues(chain.provider, chain.contracts.Portal),
    ]);
    chain.filter = filterSource([LEADER, SECOND].map(addressOf), [...chain.venues.byContract.keys()]);
  });
  afterEach(() => Promise.all(running.splice(0).map((bot) => bot.stop())));

  chain.launch = async (file = {}) =>
    (await launchToken(await chain.as(CROWD), { name: "A", symbol: "A", addressSuffix: "", ...file })).token;
  chain.buy = async (token, amount, who = LEADER) => buy(await chain.as(who), { token, amount: parseEther(amount) });
  chain.sell = async (token, amount, who = LEADER) => sell(await chain.as(who), { token, amount });
  chain.payload = ({ txHash }) => filterBlock(chain.provider, chain.filter, txHash);

  chain.start = async (env = {}, { wallet = devnetAccount(accounts++), gmgn = undefined, balance = "10" } = {}) => {
    await chain.provider.send("anvil_setBalance", [wallet.address, `0x${parseEther(balance).toString(16)}`]);
    const settings = readSettings({
      PORT: "0",
      QUICKNODE_SECURITY_TOKEN: SECRET,
      COPY_TRADE_MULTIPLIER: "0.5",
      ...env,
    });
    const { store, venues } = chain;
    const bot = await startBot({
      settings,
      store,
      venues,
      log: createLogger([], "error"),
      wallet,
      gmgn,
      onDevnet: true,
      host: "127.0.0.1",
    });
    running.push(bot);
    const { scope } = await store
      .selectFrom("copy_accounts")
      .select("scope")
      .orderBy("started_at", "desc")
      .executeTakeFirst();
    const report = (prices = true) =>
      reportOf(store, { scope, limit: 100, venuesOf: async () => (prices ? venues : undefined) });
    let seen = 0;
    /** The next `count` trades, oldest first, once they have ended. */
    const next = async (count = 1) => {
      const trades = await until(async () => {
        const all = (await report(false)).trades;
        return all.length >= seen + count && all.every(({ status }) => status !== "new" && status !== "sent") && all;
      });
      return trades.toReversed().slice(seen, (seen += count));
    };
    const deliver = (payload) => deliverWebhook(`${bot.url}/webhook`, SECRET, payload);
    const copy = async (result) => (await deliver(await chain.payload(await result)), (await next())[0]);
    const holds = (token) => erc20(token, chain.provider).balanceOf(wallet.address);
    return {
      ...bot,
      wallet,
      scope,
      report,
      next,
      deliver,
      copy,
      holds,
      sent: () => chain.provider.getTransactionCount(wallet.address),
    };
  };
  return chain;
}
