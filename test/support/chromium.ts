import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

const binary = (process.env.PATH ?? "")
  .split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);

/** Skips the suite where there is no chromium, or fails it if REQUIRE_CHROMIUM is set. */
export function needChromium() {
  before(function () {
    if (binary) return;
    if (process.env.REQUIRE_CHROMIUM) throw new Error("REQUIRE_CHROMIUM is set, and no chromium is on the PATH.");
    console.log("    Skipped: no chromium is on the PATH.");
    this.skip();
  });
}

const FLAGS = [
  "--no-proxy-server",
  "--disable-gpu",
  "--disable-background-networking",
  "--disable-component-update",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** The same browser, to be driven as a user would. */
export function driveChromium() {
  return require("playwright-core").chromium.launch({ executablePath: binary, args: FLAGS });
}

/** Opens a loopback page that runs the module `script`, and returns the JSON that it posts to /result. */
export async function runInChromium(script, headers = {}) {
  const server = createServer(async (request, response) => {
    if (request.url === "/result") server.emit("result", Buffer.concat(await request.toArray()).toString());
    const isScript = request.url === "/page.js";
    response.writeHead(200, { ...headers, "content-type": `text/${isScript ? "javascript" : "html"}; charset=utf-8` });
    response.end(isScript ? script : '<!doctype html><script type="module" src="/page.js"></script>');
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const profile = mkdtempSync(join(tmpdir(), "gantry-chromium-"));
  const flags = [
    "--headless",
    "--no-first-run",
    ...FLAGS,
    `--user-data-dir=${profile}`,
    // Chromium does not start as root with its sandbox.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  ];
  const url = `http://127.0.0.1:${(server.address() as any).port}/`;
  const child = spawn(binary as string, [...flags, url], { stdio: ["ignore", "ignore", "pipe"] });
  let complaints = "";
  child.stderr.on("data", (text) => (complaints += text));
  const closed = once(child, "close");
  try {
    const [result] = await Promise.race([
      once(server, "result", { signal: AbortSignal.timeout(60_000) }),
      closed.then(() => Promise.reject(new Error(`Chromium ended early:\n${complaints}`))),
    ]);
    return JSON.parse(result);
  } finally {
    child.kill();
    await closed;
    server.close().closeAllConnections();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
