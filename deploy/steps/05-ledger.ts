import { step } from "../lib/context.js";

/** The ledger holds funds and FeePhases the schedules of live sales, so neither is ever replaced. */
export default step(async ({ deploy, roles }) => {
  const ledger = await deploy("FeeLedger", { args: [roles.deployer, roles.treasury], skipIfAlreadyDeployed: true });
  await deploy("FeePhases", { args: [ledger], skipIfAlreadyDeployed: true });
});
