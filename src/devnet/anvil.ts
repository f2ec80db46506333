import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { GantryError } from "../errors.js";

export interface Anvil {
  rpcUrl: string;
  /** Settles when the node has ended, for whatever reason. */
  closed: Promise<unknown>;
  stop(): Promise<void>;
}

export interface AnvilOptions {
  /** Zero, the default, takes any free port. */
  port?: number;
  host?: string;
  chainId?: number;
  forkUrl?: string;
}

/** Starts Foundry's local node. It ends with this process at the latest. */
export async function startAnvil({
  port = 0,
  host = "127.0.0.1",
  chainId,
  forkUrl,
}: AnvilOptions = {}): Promise<Anvil> {
  const args = [`--port=${port}`, `--host=${host}`, "--color=never"];
  if (chainId) args.push(`--chain-id=${chainId}`);
  if (forkUrl) args.push(`--fork-url=${forkUrl}`);
  const child = spawn(binary(), args, { stdio: ["ignore", "pipe", "pipe"] });
  const kill = (): void => void child.kill("SIGKILL");
  process.once("exit", kill);
  const closed = once(child, "close").finally(() => process.off("exit", kill));
  let complaints = "";
  child.stderr.on("data", (chunk: Buffer) => (complaints = (complaints + chunk.toString()).slice(-2000)));

  // Anvil logs every request, so its output has to be read for as long as it runs.
  const listening = new Promise<string>((resolve) => {
    createInterface({ input: child.stdout }).on("line", (line) => {
      const taken = /^Listening on .*:(\d+)$/.exec(line)?.[1];
      if (taken) resolve(taken);
    });
  });
  const taken = await Promise.race([listening, closed.then(() => undefined)]);
  if (!taken) throw failure(forkUrl ? complaints.replaceAll(forkUrl, "the fork URL") : complaints, port);
  const reachable = ["0.0.0.0", "::"].includes(host) ? "127.0.0.1" : host;
  return {
    rpcUrl: `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${taken}`,
    closed,
    stop: async () => {
      kill();
      await closed;
    },
  };
}

/** The binary itself, since its npm launcher passes on neither signals nor exit codes. */
function binary(): string {
  const name = `@foundry-rs/anvil-${process.platform}-${process.arch === "x64" ? "amd64" : process.arch}`;
  try {
    const manifest = require.resolve(`${name}/package.json`, {
      paths: [dirname(require.resolve("@foundry-rs/anvil/package.json"))],
    });
    return join(dirname(manifest), "bin", process.platform === "win32" ? "anvil.exe" : "anvil");
  } catch (cause) {
    const message = `The local chain needs the package ${name}. Install again, with optional dependencies.`;
    throw new GantryError("AnvilMissing", message, { cause });
  }
}

function failure(complaints: string, port: number): GantryError {
  if (/address already in use|only one usage/i.test(complaints)) {
    return new GantryError("PortInUse", `Port ${port} is in use. Stop what listens there, or pass another --port.`);
  }
  return new GantryError("DevnetFailed", `The local chain did not start: ${complaints.trim().split("\n")[0]}`);
}
