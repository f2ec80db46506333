import { setTimeout } from "node:timers/promises";

const [TRIES, FIRST_WAIT_MS, LONGEST_WAIT_MS] = [5, 500, 30_000];

/**
 * Repeats a call that was refused with 429, which did nothing and so is always safe to repeat.
 * `refusalIn` returns undefined for any other error, and otherwise the answer's Retry-After, or null.
 */
export async function withBackoff<T>(
  call: () => Promise<T>,
  refusalIn: (error: unknown) => string | null | undefined,
): Promise<T> {
  for (let tried = 1; ; tried++) {
    try {
      return await call();
    } catch (error) {
      const asked = refusalIn(error);
      const waitMs = /^\d+$/.test(asked ?? "") ? Number(asked) * 1000 : FIRST_WAIT_MS * 2 ** (tried - 1);
      if (asked === undefined || tried === TRIES || waitMs > LONGEST_WAIT_MS) throw error;
      await setTimeout(waitMs);
    }
  }
}
