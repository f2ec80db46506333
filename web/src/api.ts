import {
  type UseMutationResult,
  type UseQueryResult,
  useMutation,
  useQuery,
  useQueryClient,
} from "@tanstack/react-query";
import { type Role, setToken, tokenOf } from "./session.js";

export type * from "../../src/services/credits/shapes.js";

export class ApiError extends Error {
  /** Zero if there was no answer. */
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export async function call<T>(method: string, path: string, body?: object, token = tokenOf(roleOf(path))): Promise<T> {
  const headers = { authorization: `Bearer ${token}`, ...(body && { "content-type": "application/json" }) };
  const response = await fetch(`api/${path}`, {
    method,
    headers,
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(60_000),
  }).catch(() => {
    throw new ApiError(0, "The service does not answer.");
  });
  const value = await response.json().catch(() => undefined);
  if (response.ok && value) return value;
  if (response.status === 401) setToken(roleOf(path), null);
  throw new ApiError(response.status, value?.error?.message ?? `The service answered HTTP ${response.status}.`);
}

/** Read again every 15 seconds, or every second while `isBusy` says so. */
export function useApi<T>(path: string, isBusy?: (data: T) => boolean): UseQueryResult<T> {
  return useQuery({
    queryKey: [path, tokenOf(roleOf(path))],
    queryFn: () => call<T>("GET", path),
    refetchInterval: ({ state: { data } }) => (data && isBusy?.(data) ? 1000 : 15_000),
  });
}

/** Afterwards all that is shown is read again. */
export function useAction<Result, Input = void>(
  action: (input: Input) => Promise<Result>,
): UseMutationResult<Result, Error, Input> {
  const client = useQueryClient();
  return useMutation({ mutationFn: action, onSettled: () => void client.invalidateQueries() });
}

function roleOf(path: string): Role {
  return /^(me|auth)\b/.test(path) ? "holder" : "operator";
}
