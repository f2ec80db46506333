import { implementationOf } from "../../src/evm/proxy.js";
import { VENUES } from "../../src/launch/venues.js";
import { type Context, refuse, step } from "../lib/context.js";
import { type OwnerCall, govern, same } from "../lib/govern.js";

/** Compares the chain with the tables and makes, or proposes, only the calls that close the gap. */
export default step(async (context) => {
  const { deployments } = context.hre;
  // Nothing can launch until the ledger admits the Portal, and by then the Portal is the timelock's.
  await govern(context, [...(await portalCalls(context)), ...(await ledgerCalls(context))]);

  const timelock = await context.addressOf("Timelock");
  for (const name of ["Portal", "FeeLedger"]) {
    const owner = await deployments.read(name, "owner");
    if (!same(owner, timelock))
      refuse(`${name} belongs to ${owner} and not to the timelock. Run the deployment again.`);
  }
  for (const role of ["DEFAULT_ADMIN_ROLE", "PROPOSER_ROLE", "CANCELLER_ROLE"]) {
    if (
      await deployments.read("Timelock", "hasRole", await deployments.read("Timelock", role), context.roles.deployer)
    ) {
      refuse(`The deployer holds the timelock's ${role}. Revoke it, or deploy from another account.`);
    }
  }
});

async function portalCalls(context: Context): Promise<OwnerCall[]> {
  const { hre, network, roles, addressOf } = context;
  const read = (method: string, ...args: unknown[]): Promise<any> => hre.deployments.read("Portal", method, ...args);
  const calls: OwnerCall[] = [];
  const call = (method: string, ...args: unknown[]): void => void calls.push({ name: "Portal", method, args });

  const implementation = await addressOf("Portal_Implementation");
  const running = await implementationOf(hre.ethers.provider, await addressOf("Portal"));
  if (!same(running, implementation)) call("upgradeToAndCall", implementation, "0x");

  const settings = await read("getSettings");
  const { buyBps, sellBps, treasuryBps, referrerBps, creationFee } = network.fees;
  const fees = [buyBps, sellBps, treasuryBps, referrerBps, creationFee];
  if (!same(settings.fees, fees)) call("setFees", fees);
  if (settings.v3Venue !== VENUES.indexOf(network.v3Venue)) call("setV3Venue", VENUES.indexOf(network.v3Venue));
  if (!same(settings.guardian, roles.guardian)) call("setGuardian", roles.guardian);
  for (const { address, r, h } of network.markets) {
    const market = await read("getMarket", address);
    if (!same([market.r, market.h], [r, h])) call("enableQuote", address, r, h);
  }
  for (const venue of network.venues) {
    const adapter = await addressOf(`${venue.replace(/^./, (first) => first.toUpperCase())}Adapter`);
    if (!same(await read("adapterOf", VENUES.indexOf(venue)), adapter))
      call("setVenue", VENUES.indexOf(venue), adapter);
  }
  return [...calls, ...(await handOver(context, "Portal"))];
}

async function ledgerCalls(context: Context): Promise<OwnerCall[]> {
  const { hre, roles, addressOf } = context;
  const name = "FeeLedger";
  const calls: OwnerCall[] = [];
  const portal = await addressOf("Portal");
  if (!same(await hre.deployments.read(name, "treasury"), roles.treasury)) {
    calls.push({ name, method: "setTreasury", args: [roles.treasury] });
  }
  const launchers: string[] = await hre.deployments.read(name, "launchers");
  for (const stranger of launchers.filter((launcher) => !same(launcher, portal))) {
    calls.push({ name, method: "removeLauncher", args: [stranger] });
  }
  if (!launchers.some((launcher) => same(launcher, portal)))
    calls.push({ name, method: "addLauncher", args: [portal] });
  return [...calls, ...(await handOver(context, name))];
}

async function handOver({ hre, addressOf }: Context, name: string): Promise<OwnerCall[]> {
  const timelock = await addressOf("Timelock");
  const done = same(await hre.deployments.read(name, "owner"), timelock);
  return done ? [] : [{ name, method: "transferOwnership", args: [timelock] }];
}
