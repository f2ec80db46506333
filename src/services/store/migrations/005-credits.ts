const UNITS = "numeric(40, 0) not null";

export const CREDITS = [
  "create table credit_control (paused boolean not null)",
  "insert into credit_control values (false)",
  `create table credit_strategies (
    id text primary key,
    name text not null,
    owner_wallet text not null,
    token_mint text not null,
    fee_source text not null,
    threshold ${UNITS},
    slippage_bps integer not null,
    mode text not null,
    top_n integer not null,
    min_balance text not null,
    excluded jsonb not null,
    custom_list jsonb not null,
    key_limit ${UNITS},
    key_limit_reset text,
    cron text not null,
    enabled boolean not null,
    next_run_at timestamptz not null,
    created_at timestamptz not null default now(),
    updated_at timestamptz not null default now(),
    deleted_at timestamptz
  )`,
  `create table credit_runs (
    id text primary key,
    strategy_id text not null references credit_strategies,
    phase text not null,
    status text not null check (status in ('RUNNING', 'COMPLETE', 'FAILED')),
    is_dry boolean not null,
    is_scheduled boolean not null,
    claimed_sol ${UNITS} default 0,
    usdc ${UNITS} default 0,
    allocated ${UNITS} default 0,
    holders integer not null default 0,
    keys_provisioned integer not null default 0,
    keys_updated integer not null default 0,
    note text,
    error text,
    started_at timestamptz not null default clock_timestamp(),
    completed_at timestamptz
  )`,
  "create unique index credit_runs_open on credit_runs (strategy_id) where status <> 'COMPLETE' and not is_dry",
  "create index credit_runs_by_time on credit_runs (strategy_id, started_at)",
  `create table credit_steps (
    run_id text not null references credit_runs,
    number integer not null,
    phase text not null,
    transaction text not null,
    bounds jsonb not null,
    status text not null check (status in ('planned', 'sent', 'landed', 'dropped')),
    signature text,
    planned_at timestamptz not null default now(),
    primary key (run_id, number)
  )`,
  "create unique index credit_steps_booked_once on credit_steps (signature) where status in ('sent', 'landed')",
  // The two tables that take a row for each holder have no foreign keys, which would double the time of an allocation.
  `create table credit_allocations (
    run_id text collate "C" not null,
    wallet text collate "C" not null,
    weight ${UNITS},
    amount ${UNITS},
    primary key (run_id, wallet)
  )`,
  `create table credit_accounts (
    strategy_id text collate "C" not null,
    wallet text collate "C" not null,
    earned ${UNITS},
    funded ${UNITS} default 0 check (funded between 0 and earned),
    used ${UNITS} default 0,
    revoked boolean not null default false,
    primary key (wallet, strategy_id)
  )`,
  `create table credit_keys (
    id text primary key,
    strategy_id text collate "C" not null,
    wallet text collate "C" not null,
    hash text unique,
    state text not null check (state in ('creating', 'active', 'disabling', 'disabled', 'deleted')),
    spend_limit numeric(40, 0),
    usage ${UNITS} default 0,
    created_at timestamptz not null default now(),
    delete_at timestamptz,
    synced_at timestamptz,
    foreign key (wallet, strategy_id) references credit_accounts
  )`,
  "create index credit_keys_by_wallet on credit_keys (wallet, strategy_id)",
  "create unique index credit_keys_live on credit_keys (wallet, strategy_id) where state in ('creating', 'active', 'disabling')",
  `create table credit_usage (
    strategy_id text collate "C" not null,
    wallet text collate "C" not null,
    day text collate "C" not null,
    amount ${UNITS},
    primary key (wallet, strategy_id, day)
  )`,
  "create index credit_usage_by_day on credit_usage (day)",
  `create table credit_connections (
    wallet text primary key,
    verifier text,
    verifier_expires_at timestamptz,
    secret text,
    usage numeric(40, 0),
    synced_at timestamptz
  )`,
  `create table credit_pool_history (
    id bigint generated always as identity primary key,
    at timestamptz not null default now(),
    bought ${UNITS},
    balance ${UNITS},
    promised ${UNITS}
  )`,
  `create table credit_audit (
    id bigint generated always as identity primary key,
    run_id text references credit_runs,
    phase text,
    action text not null,
    details jsonb not null,
    signature text,
    created_at timestamptz not null default clock_timestamp()
  )`,
  "create index credit_audit_by_run on credit_audit (run_id)",
  `create function credit_audit_refuse() returns trigger language plpgsql as
    $$ begin raise exception 'The audit log is append-only.'; end $$`,
  `create trigger credit_audit_append_only before update or delete or truncate on credit_audit
    for each statement execute function credit_audit_refuse()`,
];
