import { id } from "ethers";

/** Seeded, so that a failure repeats. */
export function seeded(seed) {
  let counter = 0;
  const below = (bound) => BigInt(id(`${seed} ${counter++}`)) % bound;
  const pick = (options) => options[Number(below(BigInt(options.length)))];
  /** From `low` to `high`, with every magnitude as likely as another, and the two ends often. */
  const between = (low, high) => {
    const span = high - low + 1n;
    const offset = below(span) >> below(BigInt(span.toString(2).length));
    return pick([low, high, low + offset, low + offset, high - offset, low + below(span), low + below(span)]);
  };
  return { pick, between };
}
