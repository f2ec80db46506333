import { step } from "../lib/context.js";

export default step(async ({ deploy, roles }) => {
  await deploy("Timelock", { args: [roles.delay, roles.admin], skipIfAlreadyDeployed: true });
});
