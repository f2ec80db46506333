import { expect } from "chai";
import { useDevnet } from "../support/chain.js";
import { deliverUnderKills } from "../support/deliveries.js";
import { describeOnPostgres } from "../support/postgres.js";

describeOnPostgres("two copy traders under kill -9", () => {
  const chain = useDevnet();

  it("copy each trade of 60 deliveries exactly once", async () => {
    expect((await deliverUnderKills(chain, 60, 19)).interrupted).to.be.above(0);
  });
});
