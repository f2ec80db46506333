import { toQuantity } from "ethers";
import { readAddresses, runHardhat } from "../../scripts/deploy-process.js";
import { devnetAccount } from "../../src/devnet/accounts.js";
import { startAnvil } from "../../src/devnet/anvil.js";
import { openProvider } from "../../src/evm/provider.js";
import { connect } from "../../src/index.js";
import { useFolder } from "./chain.js";

export const DEPLOYER = devnetAccount(20);
export const SETTINGS = { PRIVATE_KEY: DEPLOYER.privateKey, GANTRY_ADMIN: devnetAccount(8).address };

/** Gives the enclosing suite a blank node that `hardhat --network <network>` is pointed at. */
export function useTarget(network, anvilOptions) {
  const folder = useFolder();
  const target = { network } as any;
  before(async () => {
    Object.assign(target, await startAnvil(await anvilOptions()), { folder: folder.path });
    target.provider = await openProvider(target.rpcUrl);
    await target.provider.send("anvil_setBalance", [DEPLOYER.address, toQuantity(10n ** 21n)]);
  });
  after(() => target.stop?.());
  target.deploy = (settings = SETTINGS) => runHardhat(["deploy", "--no-compile"], target, settings);
  target.addresses = () => readAddresses(target);
  target.as = (index) => connect({ runner: devnetAccount(index, target.provider), portal: target.addresses().Portal });
  return target;
}
