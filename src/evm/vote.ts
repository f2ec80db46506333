import { LockingToken__factory } from "../../typechain-types/index.js";
import { GantryError } from "../errors.js";
import type { Connection } from "./connect.js";
import { decoded } from "./errors.js";
import { type Graduation, graduationIn } from "./receipts.js";
import { type Sent, send, sentOf } from "./send.js";
import { getToken } from "./token.js";

export interface VoteResult extends Sent {
  token: string;
  /** The voters so far, and the tokens that they hold. */
  voters: number;
  weight: bigint;
  /** Set if this vote settled it. */
  graduation: Graduation | null;
}

/** Votes a locking curve to the DEX, with the signer's whole balance. `claimFees` pays the reward once it has passed. */
export function voteToGraduate(gantry: Connection, address: string): Promise<VoteResult> {
  return decoded(async () => {
    const { token, kind } = await getToken(gantry, address);
    if (kind !== "locking")
      throw new GantryError("NoVote", `Only a locking curve has a vote, and this is a ${kind} sale.`);
    const clone = LockingToken__factory.connect(token, gantry.runner);
    const receipt = await send(gantry, await clone.sendToDex.populateTransaction());
    const { voters, weight } = await clone.tally();
    return {
      token,
      voters: Number(voters),
      weight,
      graduation: graduationIn(receipt, token, token),
      ...sentOf(receipt),
    };
  });
}
