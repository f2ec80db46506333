import { decodeBytes32String } from "ethers";
import { type Launchpad, Launchpad__factory } from "../../typechain-types/index.js";
import { GantryError } from "../errors.js";
import type { LaunchpadName } from "../launch/kinds.js";
import { type Connection, ledgerOf } from "./connect.js";
import { ifSupported } from "./errors.js";

/** The connected Portal, or the contract of that name among its ledger's launchers. */
export async function findLaunchpad(gantry: Connection, name: LaunchpadName): Promise<Launchpad> {
  const ledger = ledgerOf(gantry, "launch");
  for (const address of name === "Portal" ? [gantry.portalAddress] : await ledger.launchers()) {
    const launchpad = Launchpad__factory.connect(address, gantry.runner);
    const own = await ifSupported(launchpad.launchpadName());
    if (own && decodeBytes32String(own) === name) return launchpad;
  }
  throw new GantryError("LaunchpadNotFound", `This deployment has no ${name}. Choose another kind of sale.`);
}
