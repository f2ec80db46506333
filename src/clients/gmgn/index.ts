export { type ClientOptions, type GMGNClient, createGMGNClient } from "./client.js";
export { type ConfigSources, type GMGNConfig, loadConfig } from "./config.js";
export { GMGNAPIError, GMGNConfigurationError, GMGNError, GMGNTransportError, GMGNValidationError } from "./errors.js";
export type {
  Chain,
  CreateTokenParams,
  MultiSwapParams,
  StrategyCancelParams,
  StrategyConditionOrder,
  StrategyCreateParams,
  SwapParams,
  TokenSignalGroup,
} from "./params.js";
