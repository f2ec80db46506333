import { join } from "node:path";
import { utils } from "@coral-xyz/anchor";
import { expect } from "chai";
import { solanaAccount } from "../../src/devnet/solana/genesis.js";
import { driveChromium, needChromium } from "../support/chromium.js";
import { gantryServer } from "../support/cli.js";
import { newWallet } from "../support/credits.js";
import { signText } from "../support/http.js";

describe("credits: the dashboard of the demo, in Chromium", () => {
  needChromium();
  let server, demo, browser, page, faults;
  before(async () => {
    server = gantryServer(["credits", "demo"]);
    [demo, browser] = await Promise.all([server.ready, driveChromium()]);
    expect(demo.url, server.stderr()).to.be.a("string");
  });
  after(() => Promise.all([browser?.close(), server?.stop()]));
  beforeEach(async () => {
    [page, faults] = [await browser.newPage({ viewport: { width: 1200, height: 720 }, locale: "en-GB" }), []];
    page.setDefaultTimeout(30_000);
    page.on("pageerror", (error) => faults.push(error.message)).on("dialog", (dialog) => dialog.accept());
    page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  });
  afterEach(() => page.close().then(() => expect(faults).to.deep.equal([])));

  const see = (text) => page.getByText(text).first().waitFor();
  const click = (name, role = "button") => page.getByRole(role, { name, exact: true }).first().click();
  /** To SCREENSHOTS, if that names a folder. */
  const shoot = (name) =>
    process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
  const tabTo = async (text) => {
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press("Tab");
      if ((await page.evaluate("document.activeElement.textContent")) === text) return page.keyboard.press("Enter");
    }
    expect.fail(`Tab never reaches ${text}.`);
  };
  const shownKey = () => page.getByLabel("Your OpenRouter key").inputValue();
  const chat = async (key) =>
    (
      await fetch(`${demo.standIns.openRouter}/chat/completions`, {
        method: "POST",
        headers: { authorization: `Bearer ${key}` },
      })
    ).status;

  it("fits each page on a phone and on a desk", async () => {
    await page.goto(demo.dashboard);
    await see("OpenRouter and the swap are stand-ins");
    await page.goto(demo.holderPage);
    const pages = {
      strategies: "Second holders",
      runs: "Resume",
      keys: "Today, UTC",
      pool: "the balance lasts",
      me: "Show my key",
      "strategies/new": "Cap on a key",
    };
    for (const width of [1200, 360]) {
      await page.setViewportSize({ width, height: 720 });
      for (const [path, text] of Object.entries(pages)) {
        await page.goto(`${demo.url}/#/${path}`);
        await see(text);
        await page.getByText("Loading…").first().waitFor({ state: "detached" });
        expect(await page.evaluate("document.documentElement.scrollWidth"), path).to.be.at.most(width);
        await shoot(`${path.replace("/", "-")}-${width}`);
      }
    }
  });

  it("signs in and resumes a run by keyboard alone", async () => {
    await page.goto(`${demo.url}/#/strategies`);
    await see("Operator sign-in");
    await page.keyboard.press("Tab");
    await page.keyboard.type("wrong\n");
    await see("Missing or invalid bearer token");
    await page.keyboard.type(`${demo.token}\n`);
    await see("Second holders");
    await tabTo("Runs");
    await see("Resume");
    await tabTo("Resume");
    await page.getByLabel("Provisioning: done").nth(2).waitFor();
    await page.locator("tbody a").first().click();
    await see("Allocations");
    expect(await page.getByText("Transaction landed").count()).to.equal(2);
    await shoot("run");
  });

  it("creates a strategy from a UTF-16 list, and keeps its name as text", async () => {
    const name = '<img src=x onerror="throw 1">';
    await page.goto(demo.dashboard);
    await click("New strategy", "link");
    await page.getByLabel("Name").fill(name);
    await page.getByLabel("Shared by").selectOption("CUSTOM_LIST");
    const buffer = Buffer.from(`\uFEFFwallet;weight\r\n${newWallet()};1,5\r\n`, "utf16le");
    await page.getByLabel("Wallets and weights").setInputFiles({ name: "list.csv", mimeType: "text/csv", buffer });
    await click("Save");
    await see("tokenMint: Missing");
    await page.getByLabel("Token's mint").fill(demo.mint);
    await click("Save");
    await click(name, "link");
    await see("(now 1)");
    expect(await page.locator("img").count()).to.equal(0);
  });

  it("shows a holder their key once, rotates it, and connects their own account", async () => {
    const holder = solanaAccount(5);
    await page.exposeFunction("signBytes", (bytes) => [
      ...utils.bytes.bs58.decode(signText(holder, Buffer.from(bytes).toString())),
    ]);
    // A stand-in for a wallet's extension, by the Wallet Standard.
    await page.addInitScript(`addEventListener("wallet-standard:app-ready", ({ detail }) => detail.register({ name: "Test", features: {
      "standard:connect": { connect: async () => ({ accounts: [{ address: "${holder.publicKey}", chains: ["solana:mainnet"] }] }) },
      "solana:signMessage": { signMessage: async ({ message }) => [{ signature: Uint8Array.from(await signBytes([...message])) }] } } }))`);
    await page.goto(demo.url);
    await click("Sign in with Test");
    await click("Show my key");
    const key = await shownKey();
    expect(await chat(key)).to.equal(200);
    await see("Replace my key");
    await shoot("secret");
    await page.reload();
    await see("Replace my key");
    expect(await page.content()).not.to.contain(key);
    await click("Connect OpenRouter");
    await see("It is connected");

    await page.goto(demo.dashboard);
    await page.goto(`${demo.url}/#/keys/${holder.publicKey}`);
    await click("Rotate");
    await see("To collect");
    expect(await chat(key)).to.equal(401);
  });

  it("has states for loading, for an error and for nothing", async () => {
    const held = [];
    await page.goto(demo.dashboard);
    const asked = page.waitForRequest("**/api/runs?*");
    await page.route("**/api/runs?*", (route) => void held.push(route));
    await Promise.all([click("Runs", "link"), asked]);
    await see("Loading…");
    await held[0].fulfill({ status: 502, body: "<html>" });
    await see("The service answered HTTP 502.");
    await page.route("**/api/runs?*", (route) => route.fulfill({ json: { items: [], total: 0, nextOffset: null } }));
    await click("Try again");
    await see("No runs yet.");
    expect(await page.getByRole("alert").count()).to.equal(0);
  });
});
