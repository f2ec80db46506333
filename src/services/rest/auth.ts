import { createHash, timingSafeEqual } from "node:crypto";
import type { FastifyRequest } from "fastify";
import { ApiError } from "./errors.js";
import type { Auth } from "./route.js";

export function bearerOf({ headers }: FastifyRequest): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
}

/** Takes any of `keys`, in `x-api-key` or as a bearer token. The caller's id is from the key's hash. */
export function keyAuth(keys: string[], shownAs: "x-api-key" | "bearer token"): Auth {
  const hashOf = (key: string): Buffer => createHash("sha256").update(key).digest();
  const hashes = keys.map(hashOf);
  return {
    name: "apiKey",
    scheme:
      shownAs === "x-api-key" ? { type: "apiKey", in: "header", name: shownAs } : { type: "http", scheme: "bearer" },
    ownLimit: true,
    identify(request) {
      const given = hashOf(String(request.headers["x-api-key"] ?? bearerOf(request) ?? ""));
      if (hashes.some((hash) => timingSafeEqual(hash, given))) return `key:${given.toString("hex", 0, 8)}`;
      throw new ApiError(401, "UNAUTHORIZED", `Missing or invalid ${shownAs}`);
    },
  };
}
