import { setTimeout } from "node:timers/promises";
import { parseEther } from "ethers";
import { devnetAccount } from "../../devnet/accounts.js";
import { type Devnet, startDevnet } from "../../devnet/devnet.js";
import { deliverWebhook, filterBlock } from "../../devnet/quicknode.js";
import { GantryError } from "../../errors.js";
import { type Connection, connect } from "../../evm/connect.js";
import { launchToken } from "../../evm/launch.js";
import { type TradeResult, buy, sell } from "../../evm/trade.js";
import { LOT } from "../../math/fourmeme.js";
import { filterSource } from "../../services/copytrade/filter.js";
import { type Report, reportOf, setPaused } from "../../services/copytrade/report.js";
import { startBot } from "../../services/copytrade/service.js";
import { readSettings } from "../../services/copytrade/settings.js";
import { openVenues } from "../../services/copytrade/venues.js";
import { createLogger } from "../../services/log.js";
import { type Store, openStore } from "../../services/store/store.js";
import { type OutputOptions, print } from "../output.js";
import { reportText } from "./tables.js";

const SECRET = "the-demo-token";
const PATIENCE_MS = 60_000;

export async function showDemo(flags: OutputOptions): Promise<void> {
  const [devnet, store] = await Promise.all([startDevnet(), openStore({})]);
  const steps: object[] = [];
  const show = (step: string, title: string, trade?: Report["trades"][number]): void => {
    steps.push({ step, title, trade });
    const outcome = trade?.reason
      ? `skipped: ${trade.detail}`
      : `${trade?.side === "buy" ? "bought" : "sold"}, in ${trade?.txHash}`;
    (flags.json ? process.stderr : process.stdout).write(
      `${steps.length}. ${title}\n${trade ? `   The bot ${outcome}\n` : ""}\n`,
    );
  };
  try {
    const report = await tell(devnet, store, show);
    print(flags, { steps, report }, reportText(report));
  } finally {
    await Promise.all([devnet.stop(), store.destroy()]);
  }
}

async function tell(
  { provider, contracts }: Devnet,
  store: Store,
  show: (step: string, title: string, trade?: Report["trades"][number]) => void,
): Promise<Report> {
  const [portal, leaders] = [contracts.Portal as string, [1, 2].map((index) => devnetAccount(index).address)];
  const as = (index: number): Promise<Connection> => connect({ runner: devnetAccount(index, provider), portal });
  const [alice, bob, crowd, venues] = await Promise.all([as(1), as(2), as(3), openVenues(provider, portal)]);
  const settings = readSettings({
    PORT: "0",
    QUICKNODE_SECURITY_TOKEN: SECRET,
    TARGET_WALLETS: `${leaders[0]}:0.5,${leaders[1]}:0.2`,
    STOP_LOSS: "20",
    TAKE_PROFIT: "100",
  });
  const log = createLogger([], "warn");
  const bot = await startBot({
    settings,
    store,
    venues,
    log,
    wallet: devnetAccount(0),
    gmgn: undefined,
    onDevnet: true,
    host: "127.0.0.1",
  });
  const filter = filterSource(leaders, [...venues.byContract.keys()]);
  const read = (hasPrices = false): Promise<Report> =>
    reportOf(store, { limit: 20, venuesOf: async () => (hasPrices ? venues : undefined) });

  let ended = 0;
  /** Waits for the bot's next trade to end. A leader's is delivered first, twice. */
  const step = async (name: string, title: string, result?: TradeResult): Promise<void> => {
    const payload = result && (await filterBlock(provider, filter, result.txHash));
    for (const _ of payload ? [1, 2] : []) await deliverWebhook(`${bot.url}/webhook`, SECRET, payload);
    for (const giveUpAt = Date.now() + PATIENCE_MS; Date.now() < giveUpAt; await setTimeout(50)) {
      const trades = (await read()).trades.filter(({ status }) => status !== "new" && status !== "sent");
      if (trades.length > ended) return show(name, title, trades.at(-++ended));
    }
    throw new GantryError("DemoFailed", `The bot did not act after "${title}". Please report this.`);
  };
  try {
    const { token: meme } = await launchToken(crowd, { name: "Meme", symbol: "MEME", sale: { kind: "fourmeme" } });
    const { token: flap } = await launchToken(crowd, { name: "Flap", symbol: "FLAP" });
    show(
      "start",
      "The bot follows Alice at half her size and Bob at a fifth. A stand-in for QuickNode runs its filter, and delivers each block twice.",
    );
    const bought = await buy(alice, { token: meme, amount: parseEther("0.1") });
    await step("buy", "Alice buys on a four.meme curve.", bought);
    await step(
      "small",
      "Bob buys a little on a Flap curve.",
      await buy(bob, { token: flap, amount: parseEther("0.005") }),
    );
    const pumped = await buy(crowd, { token: flap, amount: parseEther("3") });
    await step("buy", "Bob buys more, after a rise.", await buy(bob, { token: flap, amount: parseEther("0.1") }));
    await buy(crowd, { token: meme, amount: parseEther("1") });
    await step(
      "sell",
      "Alice sells half, after a rise.",
      await sell(alice, { token: meme, amount: (bought.amountOut / 2n / LOT) * LOT }),
    );
    await sell(crowd, { token: flap, amount: pumped.amountOut });
    await step("stopLoss", "Bob's token falls by more than the stop-loss of 20%.");
    await buy(crowd, { token: meme, amount: parseEther("4") });
    await step("takeProfit", "Alice's token passes the take-profit of 100%.");
    await step("buy", "Bob buys again.", await buy(bob, { token: flap, amount: parseEther("0.1") }));
    await setPaused(store, true);
    await step(
      "pause",
      "The kill switch is turned on, and Alice buys.",
      await buy(alice, { token: flap, amount: parseEther("0.1") }),
    );
    return await read(true);
  } finally {
    await bot.stop();
  }
}
