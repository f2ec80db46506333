import { step } from "../lib/context.js";

/** The ledger holds funds and every adapter is bound to it, so it is never replaced. */
export default step(async ({ deploy, roles }) => {
  await deploy("FeeLedger", { args: [roles.deployer, roles.treasury], skipIfAlreadyDeployed: true });
});
