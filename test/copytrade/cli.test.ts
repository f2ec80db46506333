import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { parseEther } from "ethers";
import { csv } from "../../src/cli/table.js";
import { startDevnet } from "../../src/devnet/devnet.js";
import { devnetAccount } from "../../src/devnet/accounts.js";
import { deliverWebhook, filterBlock } from "../../src/devnet/quicknode.js";
import { buy, connect, launchToken } from "../../src/index.js";
import { readSettings } from "../../src/services/copytrade/settings.js";
import { addressOf, erc20, until, useFolder } from "../support/chain.js";
import { gantry, gantryJson, gantryServer } from "../support/cli.js";

describe("gantry copytrade", () => {
  const folder = useFolder();

  it("runs from the guide's .env at four.meme's own address, and reports and pauses while it runs and after", async () => {
    const devnet = await startDevnet({ asBsc: true });
    const [env, data] = [join(folder.path, ".env"), ["--data", join(folder.path, "data")]];
    const lines = [
      `BNB_RPC_URL=${devnet.rpcUrl} # 👈 the node`,
      `PRIVATE_KEY=${devnetAccount(4).privateKey}`,
      "QUICKNODE_SECURITY_TOKEN = secret-token",
      "PORT=3000",
      "MIN_COPY_TRADE_AMOUNT=0.01",
      "COPY_TRADE_MULTIPLIER=0.01",
      "MAX_TRADE_AMOUNT=0.5",
      "MIN_BALANCE=0.0001",
      "SLIPPAGE_TOLERANCE=5",
    ];
    writeFileSync(env, `\uFEFF${lines.join("\r\n")}\r\n`);
    const bot = gantryServer(["copytrade", "--env", env, ...data]);
    try {
      const leader = await connect({ runner: devnetAccount(1, devnet.provider), portal: devnet.contracts.Portal });
      const { token } = await launchToken(leader, { name: "A", symbol: "=1+1", sale: { kind: "fourmeme" } });
      const [{ url }, filter] = await Promise.all([
        bot.ready,
        gantry(["copytrade", "filter"], { env: { TARGET_WALLETS: addressOf(1) } }),
      ]);
      const { txHash } = await buy(leader, { token, amount: parseEther("0.101") });
      await deliverWebhook(`${url}/webhook`, "secret-token", await filterBlock(devnet.provider, filter.stdout, txHash));
      const held = await until(() => erc20(token, devnet.provider).balanceOf(addressOf(4)));
      expect((await fetch(`${url}/admin/pause`, { method: "POST" })).status).to.equal(401);
      const running = await until(async () => (await gantryJson(["copytrade", "report", ...data])).positions[0]);
      expect(running).to.include({ tokens: String(held), leader: addressOf(1) });
      await gantryJson(["copytrade", "pause", ...data]);
      expect(await (await fetch(`${url}/health`)).json()).to.include({ ok: true, paused: true });
      expect((await bot.stop())[0]).to.deep.equal([0, null]);
      expect(bot.stderr()).to.not.include("secret-token");

      const { stdout } = await gantry(["copytrade", "report", "--csv", "--env", env, ...data]);
      const [head, row] = stdout
        .trim()
        .split("\n")
        .map((line) => line.split(","));
      expect(row[head.indexOf("symbol")]).to.equal("'=1+1");
      expect(parseEther(row[head.indexOf("unrealised")]))
        .to.equal(BigInt(running.unrealised))
        .and.be.below(0n);
    } finally {
      await Promise.all([bot.stop(), devnet.stop()]);
    }
  });

  it("shows it all in its demo", async () => {
    const { steps, report } = await gantryJson(["copytrade", "demo"]);
    expect(steps.slice(1).map(({ trade }) => trade.reason ?? `${trade.cause} ${trade.side}`)).to.deep.equal([
      "copy buy",
      "BelowMinimum",
      "copy buy",
      "copy sell",
      "stopLoss sell",
      "takeProfit sell",
      "copy buy",
      "Paused",
    ]);
    expect(report.leaders.map(({ winRate }) => winRate)).to.have.members([0, 1]);
  });

  it("does not start with neither a token nor a wallet, and names a wrong setting", async () => {
    expect((await gantry(["copytrade"])).stderr).to.include("Set QUICKNODE_SECURITY_TOKEN");
    for (const [name, value] of [
      ["COPY_TRADE_MULTIPLIER", "1e-2"],
      ["SLIPPAGE_TOLERANCE", "101"],
      ["MAX_TRADE_AMOUNT", "0,5"],
      ["TARGET_WALLETS", `${addressOf(1)}:0`],
      ["TARGET_WALLETS", `${addressOf(1)},${addressOf(1).toLowerCase()}`],
      ["TOKEN_DENY_LIST", addressOf(1).replace("C", "c")],
      ["DRY_RUN", "maybe"],
    ])
      expect(() => readSettings({ [name]: value }), value).to.throw(new RegExp(`^${name} has to be `));
  });

  it("writes CSV in which text stays text", () => {
    expect(csv(["a"], [['x,"y"'], ["@SUM(1)"], ["-1+2"], ["-0.5"], ["a\nb"], [null]])).to.equal(
      `a\n"x,""y"""\n'@SUM(1)\n'-1+2\n-0.5\na<U+000A>b\n`,
    );
  });
});
