export const KINDS = ["curve", "fourmeme", "degen", "refundable", "locking"] as const;

export type Kind = (typeof KINDS)[number];

/** Deployment names. */
export const LAUNCHPADS = ["Portal", "TokenManager", "QuadraticFactory"] as const;

export type LaunchpadName = (typeof LAUNCHPADS)[number];

/** In the order of `QuadraticFactory.Kind`, which starts from one. */
export const QUADRATIC_KINDS: readonly Kind[] = ["degen", "refundable", "locking"];

export const KIND_FACTS: Record<Kind, { launchpad: LaunchpadName; title: string }> = {
  curve: { launchpad: "Portal", title: "a bonding curve" },
  fourmeme: { launchpad: "TokenManager", title: "a four.meme curve" },
  degen: { launchpad: "QuadraticFactory", title: "a quadratic curve" },
  refundable: { launchpad: "QuadraticFactory", title: "a refundable curve" },
  locking: { launchpad: "QuadraticFactory", title: "a locking curve" },
};
