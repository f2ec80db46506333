import { Cron } from "croner";
import { malformed } from "../rest/errors.js";

/** In UTC. Undefined if it never comes again. */
export function nextTime(expression: string, after: Date): Date | undefined {
  return new Cron(expression, { utcOffset: 0 }).nextRun(after) ?? undefined;
}

/** Throws 400 unless it is a schedule whose runs are at least `leastHours` apart. */
export function requireSchedule(expression: string, leastHours: number): void {
  let times: number[];
  try {
    if (expression.includes(":")) throw new RangeError("A date is no schedule.");
    times = new Cron(expression, { utcOffset: 0 }).nextRuns(64).map(Number);
  } catch {
    throw malformed("cronExpression", 'Has to be a cron expression, such as "0 */6 * * *"');
  }
  if (times.length === 0) throw malformed("cronExpression", "Names a day that never comes");
  if (times.some((time, i) => time - (times[i - 1] ?? 0) < leastHours * 3_600_000))
    throw malformed("cronExpression", `Has runs closer together than MIN_CRON_INTERVAL_HOURS, which is ${leastHours}`);
}
