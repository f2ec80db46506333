export const API = [
  `create table solana_outbox (
    chain text not null,
    key text not null,
    signature text not null,
    transactions jsonb not null,
    creates text,
    last_valid_height bigint,
    posted_slot bigint not null,
    status text not null check (status in ('pending', 'confirmed', 'failed', 'expired')),
    slot bigint,
    error text,
    sent_at timestamptz,
    primary key (chain, key)
  )`,
  "create index solana_outbox_pending on solana_outbox (chain, sent_at) where status = 'pending'",
  "create index solana_outbox_signature on solana_outbox (signature)",
  "create table sign_in_nonces (nonce text primary key, wallet text not null, expires_at timestamptz not null)",
  `create table idempotency (
    key text primary key,
    request_hash text not null,
    lease uuid not null,
    answer text,
    expires_at timestamptz not null
  )`,
  "create index idempotency_expiry on idempotency (expires_at)",
  `create table api_launches (
    chain text not null,
    tx_hash text not null,
    outbox_key text not null,
    token text not null,
    pool text,
    pool_id text,
    primary key (chain, tx_hash)
  )`,
  `create table api_intents (
    id text primary key,
    kind text not null,
    chain text not null,
    draft jsonb not null,
    expires_at timestamptz not null
  )`,
  "create index api_intents_expiry on api_intents (expires_at)",
  `create table api_agent_launches (
    id uuid primary key,
    chain text not null,
    wallet text not null,
    day text not null,
    ticker text not null,
    name text not null,
    uri text not null,
    status text not null check (status in ('pending', 'success', 'failed', 'rate_limited')),
    error text,
    mint text,
    created_at timestamptz not null default now(),
    processed_at timestamptz,
    claimed_at timestamptz
  )`,
  "create unique index api_agent_tickers on api_agent_launches (chain, ticker) where status in ('pending', 'success')",
  "create unique index api_agent_days on api_agent_launches (chain, wallet, day) where status in ('pending', 'success')",
  "create index api_agent_wallets on api_agent_launches (chain, wallet, created_at)",
  "create index api_agent_refused on api_agent_launches (created_at) where status = 'rate_limited'",
  `create table api_spending (
    chain text not null,
    day text not null,
    lamports numeric(78, 0) not null,
    primary key (chain, day)
  )`,
  "create table api_metadata (cid text primary key, body text not null)",
];
