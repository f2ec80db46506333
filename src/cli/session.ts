import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { type Provider, ZeroAddress } from "ethers";
import { isDevnet } from "../devnet/devnet.js";
import { readState } from "../devnet/state.js";
import { GantryError } from "../errors.js";
import { type Connection, connect } from "../evm/connect.js";
import { FLAP_PORTALS } from "../evm/peers.js";
import { openProvider } from "../evm/provider.js";
import { implementationOf } from "../evm/proxy.js";
import { findNetwork } from "../launch/networks.js";
import { programOption, withSolanaSigner } from "./chains.js";
import { type OutputOptions, section } from "./output.js";
import { requireConsent } from "./prompt.js";
import { openWallet } from "./wallet.js";

export const DEVNET_URL = "http://127.0.0.1:8545";

export interface ChainOptions extends OutputOptions {
  rpc?: string;
  portal?: string;
}

export interface SpendOptions extends ChainOptions {
  keystore?: string;
  yes?: boolean;
}

export interface Session {
  gantry: Connection;
  account: string;
  onDevnet: boolean;
  /** Off the devnet, shows `action` and throws unless the user agrees. */
  confirm(action: string): Promise<void>;
}

export function withChainOptions(command: Command): Command {
  return command
    .addOption(new Option("--rpc <url>", "the node to use, by default the devnet's").env("GANTRY_RPC_URL"))
    .addOption(new Option("--portal <address>", `the Portal, or "flap" for Flap's own`).env("GANTRY_PORTAL"))
    .addOption(programOption());
}

export function withSpendOptions(command: Command): Command {
  return withSolanaSigner(withChainOptions(command))
    .option("--keystore <file>", "sign with this encrypted keystore instead of PRIVATE_KEY")
    .option("--yes", "do not ask before spending");
}

export async function openReader({ rpc, portal }: ChainOptions): Promise<Connection> {
  const url = rpc || DEVNET_URL;
  const provider = await openProvider(url);
  return connect({ runner: provider, portal: await findPortal(provider, portal, await isDevnet(provider, url)) });
}

/** On a devnet, with no key, `devnetIndex` chooses the account. */
export async function openSession({ rpc, portal, keystore, yes }: SpendOptions, devnetIndex = 0): Promise<Session> {
  const url = rpc || DEVNET_URL;
  const provider = await openProvider(url);
  const onDevnet = await isDevnet(provider, url);
  const address = await findPortal(provider, portal, onDevnet);
  const wallet = await openWallet(keystore, onDevnet ? devnetIndex : undefined, provider);
  const gantry = await connect({ runner: wallet, portal: address });

  const confirm = async (action: string): Promise<void> => {
    if (onDevnet || yes) return;
    const where = section(`On ${findNetwork(gantry.chainId)?.name ?? "chain"} (${gantry.chainId})`, [
      ["Account", wallet.address],
      ["Portal", gantry.portalAddress],
    ]);
    await requireConsent(`${action}\n\n${where}`);
  };
  return { gantry, account: wallet.address, onDevnet, confirm };
}

/** The one asked for, else the devnet's, else the one that `hardhat deploy` recorded in this folder, else Flap's. */
export async function findPortal(provider: Provider, asked: string | undefined, onDevnet: boolean): Promise<string> {
  if (asked && asked.toLowerCase() !== "flap") return asked;
  const chainId = Number((await provider.getNetwork()).chainId);
  const flap = FLAP_PORTALS[chainId];
  if (asked && flap) return flap;

  const name = asked ? undefined : findNetwork(chainId)?.name;
  const candidates =
    name && onDevnet ? [readState(name).contracts.Portal, recorded("local"), recorded("localhost")] : [];
  for (const address of [...candidates, name && recorded(name)]) {
    // Another deployment on a local node may have put some other contract at that address.
    if (address && (await implementationOf(provider, address)) !== ZeroAddress) return address;
  }
  if (flap) return flap;
  const whose = asked ? "Flap has no known Portal" : "No Portal is known";
  throw new GantryError("PortalNotFound", `${whose} on chain ${chainId}. Pass --portal ADDRESS or set GANTRY_PORTAL.`);
}

function recorded(network: string): string | undefined {
  const path = join("deployments", network, "Portal.json");
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).address : undefined;
}
