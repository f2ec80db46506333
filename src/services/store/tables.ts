import type { ColumnType, Generated } from "kysely";
import type { CreditTables } from "./creditTables.js";

/** A `numeric(78, 0)`: money, as a decimal string. */
type Wei = string;
type Json = ColumnType<unknown, string, string>;

export interface Tables extends CreditTables {
  jobs: { queue: string; key: string; payload: Json; failures: Generated<number>; run_at: Date; lease: string | null };
  rate_limits: { key: string; used: number; resets_at: Date };
  outbox: {
    id: Generated<number>;
    chain: string;
    key: string;
    call_hash: string;
    sender: string;
    nonce: number;
    status: "pending" | "confirmed" | "reverted" | "cancelled" | "lost";
    anchor_number: number | null;
    anchor_hash: string | null;
    tx_hash: string | null;
    block_number: number | null;
    /** From then on it is cancelled, unless it has been mined. */
    cancel_at: Date | null;
    last_error: string | null;
  };
  outbox_attempts: {
    id: Generated<number>;
    outbox_id: number;
    tx_hash: string;
    raw: string;
    max_fee: Wei;
    cancels: boolean;
    signed_at: Date;
    sent_at: Date | null;
  };
  solana_outbox: {
    chain: string;
    key: string;
    /** Of the last transaction. */
    signature: string;
    /** In base64. */
    transactions: ColumnType<string[], string, string>;
    creates: string | null;
    /** Null for a durable nonce. */
    last_valid_height: number | null;
    posted_slot: number;
    status: "pending" | "confirmed" | "failed" | "expired";
    slot: number | null;
    error: string | null;
    sent_at: Date | null;
  };
  sign_in_nonces: { nonce: string; wallet: string; expires_at: Date };
  /** `answer` is null while a replica holds the `lease`. */
  idempotency: { key: string; request_hash: string; lease: string; answer: string | null; expires_at: Date };
  api_launches: {
    chain: string;
    /** As first signed, which is what the launch id has. */
    tx_hash: string;
    outbox_key: string;
    token: string;
    pool: string | null;
    pool_id: string | null;
  };
  /** Transactions that the service has built, and that wait for a wallet's signature. */
  api_intents: { id: string; kind: string; chain: string; draft: Json; expires_at: Date };
  api_agent_launches: {
    id: string;
    chain: string;
    wallet: string;
    day: string;
    ticker: string;
    name: string;
    uri: string;
    status: "pending" | "success" | "failed" | "rate_limited";
    error: string | null;
    mint: string | null;
    created_at: Generated<Date>;
    processed_at: Date | null;
    claimed_at: Date | null;
  };
  api_spending: { chain: string; day: string; lamports: Wei };
  api_metadata: { cid: string; body: string };
  /** A scope is a chain and an account, and whether it is a dry run. */
  copy_accounts: {
    scope: string;
    chain: string;
    wallet: string;
    is_dry: boolean;
    native_symbol: string;
    paused: Generated<boolean>;
    /** Counts the trades sent, so that a replica can tell that its figures are still right. */
    version: Generated<number>;
    /** The first block after the bot's first start, and the last whose logs were read. */
    first_block: number;
    block_number: number;
    started_at: Date;
  };
  copy_deliveries: { scope: string; hash: string; body: string; received_at: Generated<Date> };
  copy_trades: {
    id: Generated<number>;
    scope: string;
    key: string;
    cause: "copy" | "stopLoss" | "takeProfit";
    leader: string;
    token: string | null;
    /** The contract whose log it was. */
    venue: string | null;
    side: "buy" | "sell" | null;
    leader_tx: string | null;
    /** Its place on the chain: the block, and the log in it. */
    block_number: number | null;
    log_index: number | null;
    block_hash: string | null;
    block_time: number | null;
    leader_tokens: Wei | null;
    leader_quote: Wei | null;
    status: "new" | "skipped" | "sent" | "filled" | "failed";
    reason: string | null;
    detail: string | null;
    symbol: string | null;
    target: string | null;
    /** While it is under way, the most that goes in. Then what did. */
    amount_in: Wei | null;
    amount_out: Wei | null;
    max_cost: Wei | null;
    gas: Wei | null;
    tx_hash: string | null;
    created_at: Generated<Date>;
  };
  /** What was bought after one leader, of one token, from the first buy until all is sold. */
  copy_positions: {
    id: Generated<number>;
    scope: string;
    leader: string;
    token: string;
    venue: string;
    symbol: string;
    tokens: Wei;
    /** Of the tokens that are left. */
    cost: Wei;
    realised: Wei;
    gas: Wei;
    is_open: boolean;
  };
  oracle_cursors: { scope: string; block_number: number; block_hash: string; last_id: number };
  /** `choice` and `cid` are null for a refund, which has a `reason`. */
  oracle_decisions: { key: string; choice: number | null; cid: string | null; reason: string | null };
  oracle_proofs: { cid: string; body: string };
}
