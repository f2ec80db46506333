import { getAddress } from "ethers";
import { NATIVE } from "../../src/launch/terms.js";
import { type ArtifactName, artifactOf } from "../lib/bytecode.js";
import { step } from "../lib/context.js";
import { same } from "../lib/govern.js";
import { OWN_COPY, VENUE_ADDRESSES } from "../../src/evm/venues.js";

/** Records the venues and quote tokens under their names, and makes the copies that a test network needs. */
export default step(async ({ hre: { deployments }, network, roles, addressOf, deploy }) => {
  const timelock = await addressOf("Timelock");
  const quotes = network.markets
    .filter(({ address }) => address !== NATIVE)
    .map(({ symbol, address }) => [symbol, address]);
  for (const [name, address] of [...Object.entries(VENUE_ADDRESSES[network.name]), ...quotes]) {
    if (address === OWN_COPY) {
      const args = name === "UniswapV2Factory" || name === "PoolManager" ? [timelock] : [];
      await deploy(name, { contract: artifactOf(name as ArtifactName), args, skipIfAlreadyDeployed: true });
      if (name === "UniswapV3Factory" && same(await deployments.read(name, "owner"), roles.deployer)) {
        await deployments.execute(name, { from: roles.deployer, log: true }, "setOwner", timelock);
      }
    } else if (!same((await deployments.getOrNull(name))?.address, address)) {
      await deployments.save(name, { address: getAddress(address), abi: [] });
    }
  }
});
