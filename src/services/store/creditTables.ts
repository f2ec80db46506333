import type { ColumnType, Generated } from "kysely";

/** A `numeric`, as a decimal string: lamports, a token's units or millionths of a dollar. */
type Units = string;
type Json<T> = ColumnType<T, string, string>;

export const FEE_SOURCES = ["GANTRY", "CLAIMABLE_POSITIONS", "PARTNER_FEES"] as const;
export const MODES = ["OWNER_ONLY", "TOP_N_HOLDERS", "EQUAL_SPLIT", "WEIGHTED_BY_HOLDINGS", "CUSTOM_LIST"] as const;
export const PERIODS = ["daily", "weekly", "monthly"] as const;
export const PHASES = ["PENDING", "CLAIMING", "SWAPPING", "ALLOCATING", "PROVISIONING", "COMPLETE"] as const;
export type Phase = (typeof PHASES)[number];

export interface CreditTables {
  /** One row. */
  credit_control: { paused: boolean };
  credit_strategies: {
    id: string;
    name: string;
    owner_wallet: string;
    token_mint: string;
    fee_source: (typeof FEE_SOURCES)[number];
    threshold: Units;
    slippage_bps: number;
    mode: (typeof MODES)[number];
    top_n: number;
    /** In whole tokens. */
    min_balance: string;
    excluded: Json<string[]>;
    custom_list: Json<{ wallet: string; weight: string }[]>;
    key_limit: Units;
    key_limit_reset: (typeof PERIODS)[number] | null;
    cron: string;
    enabled: boolean;
    next_run_at: Date;
    created_at: Generated<Date>;
    updated_at: Generated<Date>;
    deleted_at: Date | null;
  };
  credit_runs: {
    id: string;
    strategy_id: string;
    /** The checkpoint. A failed run keeps the phase in which it failed. */
    phase: Phase;
    status: "RUNNING" | "COMPLETE" | "FAILED";
    is_dry: boolean;
    is_scheduled: boolean;
    claimed_sol: Generated<Units>;
    usdc: Generated<Units>;
    allocated: Generated<Units>;
    holders: Generated<number>;
    keys_provisioned: Generated<number>;
    keys_updated: Generated<number>;
    note: string | null;
    error: string | null;
    started_at: Generated<Date>;
    completed_at: Date | null;
  };
  /** A run's transactions. What one brought is booked from the chain, once it has landed. */
  credit_steps: {
    run_id: string;
    number: number;
    phase: Phase;
    /** In base64, without this service's signature. */
    transaction: string;
    /** Null for one of this service's own making. Of a claim, they bound the sum of the run's claims so far. */
    bounds: Json<{ leastSol: string; mostSol: string; leastUsdc: string } | null>;
    status: "planned" | "sent" | "landed" | "dropped";
    signature: string | null;
    planned_at: Generated<Date>;
  };
  credit_allocations: { run_id: string; wallet: string; weight: Units; amount: Units };
  /** Sums since the start. `earned - funded` is carried forward, and `funded - used` can be spent. */
  credit_accounts: {
    strategy_id: string;
    wallet: string;
    earned: Units;
    funded: Generated<Units>;
    used: Generated<Units>;
    revoked: Generated<boolean>;
  };
  credit_keys: {
    id: string;
    strategy_id: string;
    wallet: string;
    /** OpenRouter's. The key itself is never stored. */
    hash: string | null;
    state: "creating" | "active" | "disabling" | "disabled" | "deleted";
    /** As OpenRouter last had it. Null if there it has none, or one that resets. */
    spend_limit: Units | null;
    usage: Generated<Units>;
    created_at: Generated<Date>;
    /** When a key that is being disabled may be deleted. */
    delete_at: Date | null;
    synced_at: Date | null;
  };
  /** By the UTC day on which it was seen. */
  credit_usage: { strategy_id: string; wallet: string; day: string; amount: Units };
  /** A holder's own OpenRouter account. The verifier and the key are encrypted. */
  credit_connections: {
    wallet: string;
    verifier: string | null;
    verifier_expires_at: Date | null;
    secret: string | null;
    usage: Units | null;
    synced_at: Date | null;
  };
  credit_pool_history: { id: Generated<number>; at: Generated<Date>; bought: Units; balance: Units; promised: Units };
  credit_audit: {
    id: Generated<number>;
    run_id: string | null;
    phase: Phase | null;
    action: string;
    details: Json<Record<string, unknown>>;
    signature: string | null;
    created_at: Generated<Date>;
  };
}
