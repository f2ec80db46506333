import { Interface } from "ethers";
import type { LaunchpadName } from "../../src/launch/kinds.js";
import { VENUES } from "../../src/launch/venues.js";
import { type Context, step } from "../lib/context.js";

export default step(async (context) => {
  const { addressOf, deploy } = context;
  const shared = [await addressOf("FeeLedger"), await addressOf("FeePhases"), await deploy("Graduation")];
  const token = await deploy("TokenImplementation", { contract: "LaunchToken" });
  const taxToken = await deploy("TaxTokenImplementation", { contract: "TaxToken" });
  await deployProxy(context, "Portal", [await deploy("PortalLauncher", { args: [shared, token, taxToken] })]);

  const launcher = await deploy("TokenManagerLauncher", { args: [shared, token] });
  const manager = await deployProxy(context, "TokenManager", [launcher]);
  // Holders give the helper allowances, so it keeps its address.
  const args = [manager, await addressOf("WETH"), await addressOf("UniswapV2Factory")];
  await deploy("TokenManagerHelper", { args, skipIfAlreadyDeployed: true });

  const curves: string[] = [];
  for (const kind of ["Degen", "Refundable", "Locking"]) {
    curves.push(await deploy(`${kind}Implementation`, { contract: `${kind}Token`, args: [shared] }));
  }
  await deployProxy(context, "QuadraticFactory", curves);
});

/** A changed implementation is only deployed here. The next step proposes the upgrade. */
async function deployProxy(context: Context, name: LaunchpadName, args: string[]): Promise<string> {
  const { hre, network, roles, deploy } = context;
  const implementation = await deploy(`${name}_Implementation`, { contract: name, args });
  const { abi } = await hre.deployments.get(`${name}_Implementation`);
  const settings = [roles.deployer, roles.guardian, network.fees, VENUES.indexOf(network.v3Venue)];
  const address = await deploy(`${name}_Proxy`, {
    contract: "GantryProxy",
    args: [implementation, new Interface(abi).encodeFunctionData("initialize", settings)],
    skipIfAlreadyDeployed: true,
  });
  const recorded = await hre.deployments.getOrNull(name);
  if (recorded?.address !== address || JSON.stringify(recorded.abi) !== JSON.stringify(abi)) {
    await hre.deployments.save(name, { address, abi });
  }
  return address;
}
