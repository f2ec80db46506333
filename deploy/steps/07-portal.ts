import { Interface } from "ethers";
import { VENUES } from "../../src/launch/venues.js";
import { step } from "../lib/context.js";

export default step(async ({ hre: { deployments }, network, roles, addressOf, deploy }) => {
  const token = await deploy("TokenImplementation", { contract: "LaunchToken" });
  const launcher = await deploy("PortalLauncher", { args: [await addressOf("FeeLedger"), token] });
  const implementation = await deploy("Portal_Implementation", { contract: "Portal", args: [launcher] });

  const { abi } = await deployments.get("Portal_Implementation");
  const settings = [roles.deployer, roles.guardian, network.fees, VENUES.indexOf(network.v3Venue)];
  const address = await deploy("Portal_Proxy", {
    contract: "GantryProxy",
    args: [implementation, new Interface(abi).encodeFunctionData("initialize", settings)],
    skipIfAlreadyDeployed: true,
  });
  const recorded = await deployments.getOrNull("Portal");
  if (recorded?.address !== address || JSON.stringify(recorded.abi) !== JSON.stringify(abi)) {
    await deployments.save("Portal", { address, abi });
  }
});
