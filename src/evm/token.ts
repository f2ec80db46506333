import { LaunchToken__factory } from "../../typechain-types/index.js";
import { GantryError } from "../errors.js";
import { requireAddress } from "../launch/address.js";
import { readText } from "./assets.js";
import type { Connection } from "./connect.js";
import { decoded, early } from "./errors.js";
import { readFlapSale } from "./sales/flap.js";
import { readFourMemeSale } from "./sales/fourmeme.js";
import { readGantrySale } from "./sales/gantry.js";
import type { TokenState } from "./state.js";

/** A token of any of the connected deployment's launchpads, or of four.meme's own. */
export function getToken(gantry: Connection, address: string): Promise<TokenState> {
  return decoded(async () => {
    const token = requireAddress(address, "token");
    const contract = LaunchToken__factory.connect(token, gantry.provider);
    const texts = early(Promise.all([contract.name(), contract.symbol(), contract.metaURI()].map(readText)));
    const own = gantry.ledger
      ? await readGantrySale(gantry, token)
      : await readFlapSale(gantry, gantry.portalAddress, token);
    const sale = own ?? (await readFourMemeSale(gantry, token));
    if (!sale) {
      throw new GantryError(
        "TokenNotFound",
        `${token} was not launched on this deployment. Check the address and the network.`,
      );
    }
    const [name = "", symbol = token, metadata = ""] = await texts;
    return { token, name, symbol, metadata, ...sale };
  });
}
