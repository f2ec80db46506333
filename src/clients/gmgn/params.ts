// What GMGN's routes take. A field that is not listed here is passed on as it is.
import { z } from "zod";

const CHAINS = ["sol", "bsc", "base", "eth", "monad", "arbitrum", "hyperevm", "robinhood", "arc", "stable"] as const;

export type Chain = (typeof CHAINS)[number];

/** By EVM chain id. */
export const CHAIN_NAMES: Readonly<Record<number, Chain>> = { 1: "eth", 56: "bsc", 8453: "base", 42_161: "arbitrum" };

/** The fields that hold addresses, whose form depends on the chain. */
export const ADDRESS_FIELD = /^(address|accounts|\w+_address|(input|output|base|quote)_token)$/;

export const chain = z.enum(CHAINS);
export const text = z.string().min(1);
export const count = z.int().positive();
export const percent = z.number().min(0).max(100);
export const units = z
  .string()
  .regex(/^0*[1-9]\d*$/, "Has to be a whole number above zero, of the token's smallest unit, as a string");
export const extra = z.record(
  z.string(),
  z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]).optional(),
);

const digits = z.string().regex(/^\d+$/, "Has to be a whole number, as a string");
const bps = digits.refine((value) => Number(value) >= 1 && Number(value) <= 10_000, "Has to be from 1 to 10000");
const [word, flag, figure] = [text.optional(), z.boolean().optional(), z.number().optional()];

/** Fees are in the route's own units, and are not converted. */
const execution = {
  slippage: percent.optional(),
  auto_slippage: flag,
  is_anti_mev: flag,
  anti_mev_mode: word,
  priority_fee: word,
  tip_fee: word,
  auto_tip_fee: flag,
  max_auto_fee: word,
  gas_price: word,
  max_fee_per_gas: word,
  max_priority_fee_per_gas: word,
};
const conditionOrder = z.looseObject({
  order_type: text,
  side: text,
  sell_ratio: text,
  price_scale: word,
  drawdown_rate: word,
});
const swapping = {
  chain,
  input_token: text,
  output_token: text,
  swap_mode: word,
  condition_orders: z.array(conditionOrder).optional(),
  sell_ratio_type: word,
  ...execution,
};

export const swapParams = z
  .looseObject({
    ...swapping,
    from_address: text,
    input_amount: digits,
    input_amount_bps: bps.optional(),
    output_amount: units.optional(),
    min_output_amount: digits.optional(),
  })
  .refine((swap) => /[1-9]/.test(swap.input_amount) || swap.input_amount_bps || swap.output_amount, {
    path: ["input_amount"],
    error: "Has to be above zero, unless input_amount_bps or output_amount is given",
  });

export const multiSwapParams = z.looseObject({
  ...swapping,
  accounts: z.array(text).min(1),
  input_amount: z.record(z.string(), units).optional(),
  input_amount_bps: z.record(z.string(), bps).optional(),
  output_amount: z.record(z.string(), units).optional(),
});

export const strategyCreateParams = z.looseObject({
  chain,
  from_address: text,
  base_token: text,
  quote_token: text,
  order_type: text,
  sub_order_type: text,
  check_price: word,
  amount_in: units.optional(),
  amount_in_percent: word,
  limit_price_mode: word,
  price_gap_ratio: word,
  expire_in: count.optional(),
  fee: word,
  custom_rpc: word,
  ...execution,
});

export const strategyCancelParams = z.looseObject({
  chain,
  from_address: text,
  order_id: text,
  order_type: word,
  close_sell_model: word,
});

export const signalGroup = z.looseObject({
  signal_type: z.array(z.int()).optional(),
  mc_min: figure,
  mc_max: figure,
  trigger_mc_min: figure,
  trigger_mc_max: figure,
  total_fee_min: figure,
  total_fee_max: figure,
  min_create_or_open_ts: word,
  max_create_or_open_ts: word,
});

export const createTokenParams = z.looseObject({
  chain: z.enum([...CHAINS, "ton"]),
  dex: text,
  from_address: text,
  name: text,
  symbol: text,
  buy_amt: z.string().regex(/^\d+(\.\d+)?$/, "Has to be a decimal string"),
  image: word,
  image_url: word,
  website: word,
  twitter: word,
  telegram: word,
  ...execution,
});

export type SwapParams = z.input<typeof swapParams>;
export type MultiSwapParams = z.input<typeof multiSwapParams>;
export type StrategyCreateParams = z.input<typeof strategyCreateParams>;
export type StrategyCancelParams = z.input<typeof strategyCancelParams>;
export type StrategyConditionOrder = z.input<typeof conditionOrder>;
export type TokenSignalGroup = z.input<typeof signalGroup>;
export type CreateTokenParams = z.input<typeof createTokenParams>;
