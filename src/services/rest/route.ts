import type { FastifyReply, FastifyRequest } from "fastify";
import type { z } from "zod";
import { fieldName } from "../../launch/problems.js";
import { refusal } from "./errors.js";

/** A way of telling who calls. */
export interface Auth {
  name: string;
  /** OpenAPI's security scheme. */
  scheme: object;
  /** Returns the caller's id, or throws. */
  identify(request: FastifyRequest): Promise<string> | string;
  /** Whether callers have a rate limit each. Otherwise their address has. */
  ownLimit: boolean;
}

export interface Call<Body, Params, Query> {
  body: Body;
  params: Params;
  query: Query;
  /** Empty on an open route. */
  caller: string;
  request: FastifyRequest;
  reply: FastifyReply;
}

/** One description serves the checking of a request, the handler's types and the OpenAPI document. */
export interface Route<Body = any, Params = any, Query = any, Result = any> {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  path: string;
  tag: string;
  summary: string;
  auth: Auth | null;
  body?: z.ZodType<Body>;
  /** What the document shows, where the handler checks the body itself. */
  documentedBody?: z.ZodType;
  example?: object;
  params?: z.ZodType<Params>;
  query?: z.ZodType<Query>;
  headers?: Record<string, string>;
  result: z.ZodType<Result>;
  /** Those that have `result`, the usual one first. By default 200. */
  statuses?: number[];
  /** By status, beside those that any route can give. */
  errors?: Record<number, string>;
  /** Errors are `{ error: message, code }`, as some protocols have them. */
  flatErrors?: boolean;
  /** A stricter limit for each address, on top of the server's. */
  limit?: { max: number; windowMs: number; message: string };
  /** Answers even when the store cannot count the request. */
  withoutStore?: boolean;
  handle(call: Call<Body, Params, Query>): Promise<NoInfer<Result>> | NoInfer<Result>;
}

export function route<Body, Params, Query, Result>(definition: Route<Body, Params, Query, Result>): Route {
  return definition;
}

/** Throws 400, with each field that is wrong. */
export function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value, {
    error: ({ input, code }) => (input === undefined && code !== "custom" ? "Missing" : undefined),
  });
  if (result.success) return result.data;
  const problems = result.error.issues.flatMap((issue) =>
    issue.code === "unrecognized_keys"
      ? issue.keys.map((key) => ({ field: fieldName([...issue.path, key]), message: "Unknown field" }))
      : { field: fieldName(issue.path), message: issue.message },
  );
  throw refusal(400, "INVALID_REQUEST", problems);
}
