import { once } from "node:events";
import { type IncomingMessage, type Server, createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { Connection } from "@solana/web3.js";
import { WebSocketServer } from "ws";
import { GantryError } from "../../errors.js";
import { DEVNET_PROGRAM_ID, type SolanaConnection, connect } from "../../solana/connect.js";
import { initializeProgram } from "../../solana/initialize.js";
import { ROLE_ACCOUNTS } from "../accounts.js";
import { solanaAccount, writeGenesis } from "./genesis.js";
import { Ledger } from "./ledger.js";
import { rpcOf } from "./rpc.js";
import { serveSubscriptions } from "./subscriptions.js";

const MAX_REQUEST_BYTES = 50 * 1024;
/** With the default of 5 seconds, a caller in this process that was busy for as long would write to a closing socket. */
const KEEP_ALIVE_MS = 900_000;

export interface SolanaDevnetOptions {
  /** Zero, the default, is any free one. The next is taken too, where web3.js looks for websockets. */
  port?: number;
  host?: string;
  followsWallClock?: boolean;
  /** False leaves the program as it is after a deployment. */
  initialize?: boolean;
}

export interface SolanaDevnet {
  rpcUrl: string;
  contracts: Record<string, string>;
  ledger: Ledger;
  gantry: SolanaConnection;
  stop(): Promise<void>;
}

/** LiteSVM behind Solana's JSON-RPC, with Gantry's program on it. */
export async function startSolanaDevnet(options: SolanaDevnetOptions = {}): Promise<SolanaDevnet> {
  const { port = 0, host = "127.0.0.1", initialize = true } = options;
  const ledger = new Ledger(options);
  const [contracts, answer, notices] = [writeGenesis(ledger), rpcOf(ledger), new Set<() => void>()];
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST_BYTES });
  const makeServer = (): Server =>
    createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, async (request, response) => {
      // A page on another port may call it, as it may any Solana node.
      response.setHeader("access-control-allow-origin", "*").setHeader("access-control-allow-headers", "*");
      if (request.method !== "POST") return void response.end("ok");
      const body = await readJson(request).then(answer, (error: Error) => ({
        jsonrpc: "2.0",
        id: null,
        error: { code: -32_700, message: error.message },
      }));
      response.setHeader("content-type", "application/json").end(JSON.stringify(body));
      for (const notify of notices) notify();
    }).on("upgrade", (request, stream, head) =>
      sockets.handleUpgrade(request, stream, head, (socket) => {
        const notify = serveSubscriptions(socket, ledger);
        notices.add(notify);
        socket.on("close", () => notices.delete(notify));
      }),
    );

  const servers = [makeServer(), makeServer()] as const;
  const rpcUrl = `http://${host.includes(":") ? `[${host}]` : host}:${await listenOnPair(servers, host, port)}`;
  const stop = async (): Promise<void> => {
    for (const socket of sockets.clients) socket.close(1000);
    await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve).closeAllConnections())));
  };
  const gantry = connect({ connection: new Connection(rpcUrl, "confirmed"), programId: DEVNET_PROGRAM_ID });
  if (initialize) {
    const treasury = solanaAccount(ROLE_ACCOUNTS.treasury).publicKey.toBase58();
    contracts.StandardConfig = (
      await initializeProgram(gantry, solanaAccount(ROLE_ACCOUNTS.admin), { treasury })
    ).config;
  }
  return { rpcUrl, contracts, ledger, gantry, stop };
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    if ((size += chunk.length) > MAX_REQUEST_BYTES)
      throw new RangeError(`A request is at most ${MAX_REQUEST_BYTES} bytes.`);
    chunks.push(chunk);
  }
  return JSON.parse(Buffer.concat(chunks).toString());
}

async function listenOnPair([first, second]: readonly [Server, Server], host: string, wanted: number): Promise<number> {
  for (let tries = wanted === 0 ? 20 : 1; ;) {
    try {
      await once(first.listen(wanted, host), "listening");
      const { port } = first.address() as AddressInfo;
      await once(second.listen(port + 1, host), "listening");
      return port;
    } catch (cause) {
      await new Promise((resolve) => first.close(resolve));
      if (--tries > 0) continue;
      const { code } = cause as NodeJS.ErrnoException;
      if (code === "EADDRINUSE")
        throw new GantryError("PortInUse", `Port ${wanted} or ${wanted + 1} is in use. Pass another --port.`, {
          cause,
        });
      throw new GantryError(
        "ListenFailed",
        `Nothing can listen on ${host}:${wanted} and the next port (${code}). Check --host and --port.`,
        { cause },
      );
    }
  }
}
