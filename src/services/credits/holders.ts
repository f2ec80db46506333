import { utils } from "@coral-xyz/anchor";
import { PublicKey } from "@solana/web3.js";
import { getTokenAccounts } from "../../clients/helius/helius.js";
import { callRpc } from "../../clients/http.js";
import { GantryError } from "../../errors.js";
import { ACCOUNT, TOKEN_PROGRAMS, decimalsOf } from "../../solana/spl.js";
import type { Credits } from "./context.js";

export interface Snapshot {
  decimals: number;
  /** By owner, over all of their accounts. */
  balances: Map<string, bigint>;
}

export async function snapshotOf({ outbox, heliusUrl }: Credits, mint: string): Promise<Snapshot> {
  const { connection } = outbox.gantry;
  const info = await connection.getAccountInfo(new PublicKey(mint));
  const decimals = decimalsOf(info);
  if (!info || decimals === undefined) throw new GantryError("TokenNotFound", `${mint} is not a mint on this cluster.`);
  const accounts = heliusUrl
    ? await getTokenAccounts(heliusUrl, mint)
    : await fromNode(connection.rpcEndpoint, info.owner, mint);
  const balances = new Map<string, bigint>();
  for (const { owner, amount } of accounts) if (amount > 0n) balances.set(owner, (balances.get(owner) ?? 0n) + amount);
  return { decimals, balances };
}

/** Only the owner and the amount are asked for, and web3.js, which makes an object of every key, is left out. */
async function fromNode(url: string, program: PublicKey, mint: string): Promise<{ owner: string; amount: bigint }[]> {
  // With these filters a node can use its index of mints.
  const kind = program.equals(TOKEN_PROGRAMS.spl) ? [{ dataSize: ACCOUNT.size }] : [];
  const options = {
    commitment: "confirmed",
    encoding: "base64",
    dataSlice: { offset: ACCOUNT.owner, length: 40 },
    filters: [...kind, { memcmp: { offset: 0, bytes: mint } }],
  };
  const limits = { timeoutMs: 120_000, maxBytes: 2 ** 28 };
  const found = await callRpc(url, "The Solana node", "getProgramAccounts", [program, options], limits);
  return (found as { account: { data: [string] } }[]).map(({ account }) => {
    const bytes = Buffer.from(account.data[0], "base64");
    return { owner: utils.bytes.bs58.encode(bytes.subarray(0, 32)), amount: bytes.readBigUInt64LE(32) };
  });
}
