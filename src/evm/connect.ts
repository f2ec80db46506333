import type { ContractRunner, Provider, Signer } from "ethers";
import { type FeeLedger, FeeLedger__factory, type Portal, Portal__factory } from "../../typechain-types/index.js";
import { GantryError } from "../errors.js";
import { requireAddress } from "../launch/address.js";
import { findNetwork } from "../launch/networks.js";
import { decoded, ifSupported } from "./errors.js";
import { FOUR_MEME_HELPERS } from "./peers.js";

export interface ConnectOptions {
  /** An ethers provider to read, or a signer with one to send as well. */
  runner: ContractRunner;
  /** The address of a Gantry Portal, or of Flap's. Gantry's other launchpads are found from it. */
  portal: string;
  /** four.meme's Helper3, through which its own tokens are read. The default is the real one on this chain. */
  fourMemeHelper?: string;
}

export interface Connection {
  runner: ContractRunner;
  provider: Provider;
  chainId: number;
  nativeSymbol: string;
  portal: Portal;
  portalAddress: string;
  /** Null on Flap's own Portal, where tokens can be read, quoted, traded and claimed but not launched. */
  ledger: FeeLedger | null;
  fourMemeHelper: string | undefined;
}

export function connect({ runner, portal: address, fourMemeHelper }: ConnectOptions): Promise<Connection> {
  return decoded(async () => {
    const portalAddress = requireAddress(address, "Portal");
    const { provider } = runner;
    if (!provider) throw new GantryError("NoProvider", "The signer has no provider. Connect it to one first.");
    const portal = Portal__factory.connect(portalAddress, runner);
    const [network, ledger, feeRate] = await Promise.all([
      provider.getNetwork(),
      ifSupported(portal.LEDGER()),
      ifSupported(portal.getFeeRate()),
    ]);
    const chainId = Number(network.chainId);
    if (!feeRate) {
      const message = `There is no Portal at ${portalAddress} on chain ${chainId}. Check the address and the network.`;
      throw new GantryError("PortalNotFound", message);
    }
    const nativeSymbol = findNetwork(chainId)?.nativeSymbol ?? "native";
    const connectedLedger = ledger ? FeeLedger__factory.connect(ledger, runner) : null;
    return {
      runner,
      provider,
      chainId,
      nativeSymbol,
      portal,
      portalAddress,
      ledger: connectedLedger,
      fourMemeHelper: fourMemeHelper ?? FOUR_MEME_HELPERS[chainId],
    };
  });
}

export function signerOf({ runner }: Connection): Signer {
  if (runner.sendTransaction && "getAddress" in runner) return runner as Signer;
  throw new GantryError("NoSigner", "This sends a transaction. Connect with a signer instead of a provider.");
}

export function ledgerOf({ ledger }: Connection, action: string): FeeLedger {
  if (ledger) return ledger;
  throw new GantryError("NotOnFlap", `This is Flap's own Portal. Use a Gantry Portal to ${action}.`);
}
