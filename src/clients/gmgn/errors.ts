import { GantryError } from "../../errors.js";

export class GMGNError extends GantryError {
  override name = "GMGNError";
}

/** A key or a setting is missing or wrong. Nothing was sent. */
export class GMGNConfigurationError extends GMGNError {
  override name = "GMGNConfigurationError";

  constructor(message: string) {
    super("InvalidSetting", message);
  }
}

/** An argument is wrong. Nothing was sent. */
export class GMGNValidationError extends GMGNError {
  override name = "GMGNValidationError";

  constructor(message: string) {
    super("InvalidArgument", message);
  }
}

/** There was no answer, or none that can be read. A signed POST may still have taken effect. */
export class GMGNTransportError extends GMGNError {
  override name = "GMGNTransportError";
}

export interface Refusal {
  method: string;
  path: string;
  status: number;
  apiCode: number | string;
  apiError: string | undefined;
  apiMessage: string | undefined;
  /** When a rate limit ends, in seconds since 1970. */
  resetAtUnix: number | undefined;
}

/** GMGN answered with a code other than zero. */
export class GMGNAPIError extends GMGNError implements Refusal {
  override name = "GMGNAPIError";
  declare readonly method: string;
  declare readonly path: string;
  declare readonly status: number;
  declare readonly apiCode: number | string;
  declare readonly apiError: string | undefined;
  declare readonly apiMessage: string | undefined;
  declare readonly resetAtUnix: number | undefined;

  constructor(refusal: Refusal) {
    const { method, path, status, apiCode, apiError, apiMessage, resetAtUnix } = refusal;
    const said = [`code ${apiCode}`, apiError, apiMessage].filter(Boolean).join(", ");
    const wait =
      status === 429 && resetAtUnix ? ` Send nothing before ${new Date(resetAtUnix * 1000).toISOString()}.` : "";
    super("Refused", `GMGN refused ${method} ${path} with HTTP ${status}: ${said}.${wait}`);
    Object.assign(this, refusal);
  }
}
