import { Keypair, type PublicKey, SystemProgram, type VersionedTransaction } from "@solana/web3.js";
import { pickTipAccount } from "../../clients/jito/jito.js";
import { GantryError } from "../../errors.js";
import { decode } from "../../solana/accounts.js";
import { toKey } from "../../solana/addresses.js";
import { configAddress } from "../../solana/codec.js";
import { type Launch, createConfigInstructions, launchInstructions } from "../../solana/launch.js";
import { buildTransaction } from "../../solana/transaction.js";
import type { SolanaOrder } from "../outbox/solana.js";
import { ApiError } from "../rest/errors.js";
import { type Api, solanaOf } from "./context.js";

/** Before its config exists a launch cannot be simulated. The dearest takes about half of this. */
const LAUNCH_UNITS = 300_000;

export interface LaunchBundle extends Pick<SolanaOrder, "creates"> {
  /** The mint has signed, and its key is gone. Only the creator is left to. */
  transactions: VersionedTransaction[];
  lastValidBlockHeight: number;
  mint: string;
  config: string;
}

/** One transaction, or for terms that nobody has used, their config's before it and a tip for Jito. */
export async function buildLaunchBundle(api: Api, launch: Launch, creator: PublicKey): Promise<LaunchBundle> {
  const { gantry, jitoUrl } = solanaOf(api).outbox;
  const [mint, config, common] = [
    Keypair.generate(),
    configAddress(gantry, launch.terms),
    { payer: creator, version: 0 } as const,
  ];
  const instructions = await launchInstructions(gantry, launch, { creator, mint: mint.publicKey });
  const transactions: VersionedTransaction[] = [];
  const isNew = !decode(gantry, "config", await gantry.connection.getAccountInfo(config));
  if (isNew) {
    const first = await createConfigInstructions(gantry, launch.terms, creator);
    // The tip is not in the launch, which may be full, and which goes alone if another creates the config first.
    if (jitoUrl) {
      const toPubkey = toKey(await pickTipAccount(jitoUrl));
      first.push(SystemProgram.transfer({ fromPubkey: creator, toPubkey, lamports: api.settings.jitoTipLamports }));
    }
    transactions.push((await buildTransaction(gantry, { ...common, instructions: first })).transaction);
  }
  const { transaction, lastValidBlockHeight } = await buildTransaction(gantry, {
    ...common,
    instructions,
    signers: [mint],
    computeUnits: isNew ? LAUNCH_UNITS : undefined,
  });
  return {
    transactions: [...transactions, transaction],
    lastValidBlockHeight,
    creates: isNew ? String(config) : null,
    mint: String(mint.publicKey),
    config: String(config),
  };
}

/** A launch that the service pays for, signed. */
export async function buildOwnLaunch(api: Api, launch: Launch): Promise<LaunchBundle> {
  const { wallet } = solanaOf(api);
  const bundle = await buildLaunchBundle(api, launch, wallet.publicKey).catch((error: unknown) => {
    const isUnfunded = error instanceof GantryError && error.code === "InsufficientFunds";
    throw isUnfunded ? new ApiError(503, "SIGNER_UNFUNDED", `${wallet.publicKey} cannot pay on Solana.`) : error;
  });
  for (const transaction of bundle.transactions) transaction.sign([wallet]);
  return bundle;
}
