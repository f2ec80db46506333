export interface LaunchCreateInput {
  /** Signs and pays. The default is the wallet. */
  creator?: string;
  /** Up to 32 bytes, in one script. */
  name: string;
  /** Up to 10 bytes, with no space. */
  symbol: string;
  /** An `ipfs://` or `ar://` URI of up to 72 bytes, which already resolves to JSON with an `image`. */
  metadataUri: string;
  antiSnipeEnabled?: boolean;
  /** The stakers' part of the creator's fees, from 100 to 10,000. */
  staking?: { shareBps: number };
  /** One to five wallets, which total 10,000. */
  creatorFeeSplit?: { walletAddress: string; bps: number }[];
  /** For five minutes, a build with the same key and input gets the same answer. */
  idempotencyKey?: string;
}

export interface BuiltLaunch {
  launchId: string;
  mintAddress: string;
  dbcConfig: string;
  /** This and the next four are the sale's one account. */
  poolAddress: string;
  feeCollector: string;
  feeVault: string;
  feeSplitConfig: string;
  stakingPoolAddress: string | null;
  lookupTable: null;
  submissionIntentId: string;
  payload: { kind: "solana-v0-transaction-bundle"; transactions: string[]; requiredUserSigner: string };
  expiresAt: string;
}

export interface Submission {
  submissionIntentId: string;
  /** In base64. */
  signedTransactions: string[];
}

export interface SubmittedLaunch extends Pick<BuiltLaunch, "launchId" | "mintAddress" | "poolAddress"> {
  status: "confirmed" | "pending";
  signature: string;
  transport: "jito" | "rpc";
}
