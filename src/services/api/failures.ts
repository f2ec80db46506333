import { GantryError } from "../../errors.js";
import { decodeError, isRevert } from "../../evm/errors.js";
import { LaunchFileError } from "../../launch/problems.js";
import { ApiError, refusal } from "../rest/errors.js";

/** The SDK's errors that are no fault of the request. */
export const OUTSIDE =
  /^(RequestFailed|RpcError|ProgramNotFound|PackageMissing|Timeout|Unreachable|Refused|\w*Response\w*)$/;

/** Runs something that reaches a chain. What the SDK or a contract refuses becomes `status`, and a node's failure 502. */
export async function onChain<T>(action: () => Promise<T>, status = 422): Promise<T> {
  try {
    return await action();
  } catch (thrown) {
    if (thrown instanceof LaunchFileError) throw refusal(status, "INVALID_LAUNCH", thrown.problems);
    const isEthers = thrown instanceof Error && "shortMessage" in thrown;
    if (!(thrown instanceof GantryError) && !isEthers) throw thrown;
    const { code, message } = decodeError(thrown);
    if (!isRevert(thrown) && OUTSIDE.test(code)) throw new ApiError(502, "CHAIN_LOOKUP_FAILED", message);
    throw new ApiError(status, code.replace(/(?<=[a-z])(?=[A-Z])|\W+/g, "_").toUpperCase(), message);
  }
}
