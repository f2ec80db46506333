import { homedir } from "node:os";
import { join } from "node:path";
import { utils } from "@coral-xyz/anchor";
import { Connection, Keypair } from "@solana/web3.js";
import { solanaAccount } from "../../devnet/solana/genesis.js";
import { DEVNET_MARK } from "../../devnet/solana/rpc.js";
import { GantryError } from "../../errors.js";
import { decodeText } from "../../launch/decode.js";
import type { Row } from "../../launch/show.js";
import { DEVNET_PROGRAM_ID, type SolanaConnection, connect } from "../../solana/connect.js";
import type { Sent } from "../../solana/send.js";
import { SOLANA_PORT, type SolanaFlags } from "../chains.js";
import { readSmallFile } from "../files.js";
import { count, section } from "../output.js";
import { requireConsent } from "../prompt.js";

const REQUEST_TIMEOUT_MS = 30_000;

interface Reader {
  gantry: SolanaConnection;
  onDevnet: boolean;
}

export interface Session extends Reader {
  wallet: Keypair;
  /** Off the devnet, shows `action` and throws unless the user agrees. */
  confirm(action: string): Promise<void>;
}

/** Errors name the host alone, as a URL often holds a key. */
export async function openReader({ rpc, program }: SolanaFlags, { needsProgram = true } = {}): Promise<Reader> {
  const url = rpc || process.env.SOLANA_RPC_URL || `http://127.0.0.1:${SOLANA_PORT}`;
  if (!URL.canParse(url) || !/^https?:\/\//.test(url)) {
    throw new GantryError("InvalidRpcUrl", "The RPC URL is not valid. It has to start with http:// or https://.");
  }
  const timed = (input: string, init?: RequestInit): Promise<Response> =>
    fetch(input, { ...init, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) });
  const connection = new Connection(url, { commitment: "confirmed", fetch: timed as typeof fetch });
  const { host, hostname } = new URL(url);
  const version = await connection.getVersion().catch((cause: unknown) => {
    throw new GantryError(
      "RpcUnreachable",
      `No Solana node answers at ${host}. Check the URL, or run "gantry devnet --chain solana".`,
      { cause },
    );
  });
  const onDevnet = DEVNET_MARK in version && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
  const programId = program || (onDevnet || !needsProgram ? DEVNET_PROGRAM_ID : "");
  if (!programId)
    throw new GantryError(
      "ProgramNotFound",
      `No program is known at ${host}. Pass --program ADDRESS or set GANTRY_PROGRAM.`,
    );
  return { gantry: connect({ connection, programId }), onDevnet };
}

/** On the devnet, with no keypair named, `devnetIndex` chooses the account. With `ownKey` false it always does. */
export async function openSession(
  flags: SolanaFlags,
  { devnetIndex = 0, needsProgram = true, ownKey = true } = {},
): Promise<Session> {
  const { gantry, onDevnet } = await openReader(flags, { needsProgram });
  const named = flags.keypair || process.env.SOLANA_KEYPAIR;
  const wallet =
    onDevnet && !(named && ownKey)
      ? solanaAccount(devnetIndex)
      : await readKeypair(named || join(homedir(), ".config", "solana", "id.json"));
  const confirm = async (action: string): Promise<void> => {
    if (onDevnet || flags.yes) return;
    const rows: Row[] = [["Account", String(wallet.publicKey)]];
    if (needsProgram) rows.push(["Program", String(gantry.programId)]);
    await requireConsent(
      `${action}\n\n${section(`On Solana, through ${new URL(gantry.connection.rpcEndpoint).host}`, rows)}`,
    );
  };
  return { gantry, onDevnet, wallet, confirm };
}

/** A file as `solana-keygen` writes it. No error repeats a secret. */
export async function readKeypair(path: string): Promise<Keypair> {
  if (/^\[|^[1-9A-HJ-NP-Za-km-z]{80,}$/.test(path.trim())) {
    throw new GantryError("InvalidKey", "A secret key was given in place of its file. Give the file's path.");
  }
  const bytes = await readSmallFile(path);
  try {
    return fromList(decodeText(bytes));
  } catch {
    throw new GantryError(
      "InvalidKey",
      `${path} is not a Solana keypair, a JSON list of 64 bytes as solana-keygen writes it.`,
    );
  }
}

/** A variable's secret key, in base58 or as such a list. */
export function parseSecretKey(text: string, variable: string): Keypair {
  try {
    return text.startsWith("[") ? fromList(text) : Keypair.fromSecretKey(utils.bytes.bs58.decode(text));
  } catch {
    throw new GantryError(
      "InvalidKey",
      `${variable} is not a Solana secret key, of 64 bytes in base58 or as a JSON list.`,
    );
  }
}

function fromList(json: string): Keypair {
  const numbers: number[] = JSON.parse(json);
  const secret = Uint8Array.from(numbers);
  if (numbers.some((number, i) => number !== secret[i])) throw new RangeError("Not bytes.");
  return Keypair.fromSecretKey(secret);
}

export function sentRows({ txHash, computeUnits }: Sent): Row[] {
  return [
    ["Transaction", txHash],
    ["Compute units", count(computeUnits)],
  ];
}
