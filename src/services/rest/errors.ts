import type { Problem } from "../../launch/problems.js";

/** A refusal, with its status. From 500 on, the caller sees only the code, unless that is `UPSTREAM_FAILED`. */
export class ApiError extends Error {
  override name = "ApiError";
  readonly status: number;
  readonly code: string;
  readonly details: object | undefined;

  constructor(status: number, code: string, message: string, details?: object) {
    super(message);
    [this.status, this.code, this.details] = [status, code, details];
  }
}

const MAX_PROBLEMS = 20;

/** Names each field, in the message and in `details.problems`. */
export function refusal(status: number, code: string, all: Problem[]): ApiError {
  const problems = all.slice(0, MAX_PROBLEMS);
  const message = problems.map(
    (problem) => `${problem.field || "The body"}: ${problem.message.replace(/(?<![.?])$/, ".")}`,
  );
  return new ApiError(status, code, message.join(" "), { problems });
}

export function malformed(field: string, message: string): ApiError {
  return refusal(400, "INVALID_REQUEST", [{ field, message }]);
}

export function notFound(code: string, message: string): ApiError {
  return new ApiError(404, code, message);
}
