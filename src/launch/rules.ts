import type { Problem } from "./problems.js";
import { SCHEDULE_DEFAULTS } from "./schedule.js";
import type { CheckedInput, LaunchFile } from "./schema.js";

/** Fills in the defaults that depend on other fields. */
export function withDefaults(input: CheckedInput): LaunchFile {
  const { sale, fees } = input;
  const onV2 = sale.kind === "fourmeme" || fees.tax !== undefined;
  const suffix = fees.tax ? "7777" : sale.kind === "fourmeme" ? "4444" : "8888";
  const file: LaunchFile = {
    ...input,
    sale: { ...sale, graduateTo: sale.graduateTo ?? (onV2 ? "uniswapV2" : "uniswapV4") },
    fees: { ...fees },
    addressSuffix: input.addressSuffix ?? suffix,
  };
  if (sale.kind === "curve") file.sale.graduateAt ??= "80%";
  if (sale.kind === "locking") file.sale.lockTime ??= "1d";
  if (fees.schedule) file.fees.schedule = { ...SCHEDULE_DEFAULTS[fees.schedule.kind], ...fees.schedule };
  return file;
}

/** Fields that are each right, but do not go together. */
export function conflictsIn({ sale, fees, addressSuffix }: LaunchFile): Problem[] {
  const { kind } = sale;
  const scheduleFields = Object.keys(SCHEDULE_DEFAULTS[fees.schedule?.kind ?? "flat"]);
  const strays = Object.keys(fees.schedule ?? {}).filter((key) => key !== "kind" && !scheduleFields.includes(key));
  const rules: [broken: unknown, field: string, message: string][] = [
    [sale.graduateAt && kind !== "curve", "sale.graduateAt", `A ${kind} sale always sells 80%. Leave it out.`],
    [
      sale.raise && kind === "curve",
      "sale.raise",
      "A curve's raise follows from its quote and graduateAt. Leave it out.",
    ],
    [sale.creatorLock && kind !== "degen", "sale.creatorLock", `Is for a degen sale, and this is a ${kind} one.`],
    [sale.lockTime && kind !== "locking", "sale.lockTime", `Is for a locking sale, and this is a ${kind} one.`],
    [fees.tax && kind !== "curve", "fees.tax", `Is for the kind "curve", and this is a ${kind} sale.`],
    [fees.tax && sale.graduateTo !== "uniswapV2", "sale.graduateTo", "Has to be uniswapV2 for a token with a tax."],
    [fees.tax && !addressSuffix.endsWith("7777"), "addressSuffix", "Has to end in 7777 for a token with a tax."],
    ...strays.map((key): [true, string, string] => {
      const own = ["kind", ...scheduleFields].join(", ");
      return [true, `fees.schedule.${key}`, `Is not part of a ${fees.schedule?.kind} schedule, which has ${own}.`];
    }),
  ];
  return rules.filter(([broken]) => broken).map(([, field, message]) => ({ field, message }));
}

/** "12h" or "3d". */
export function lockSeconds(lock: string | undefined): number {
  return lock ? Number.parseInt(lock) * (lock.endsWith("d") ? 86_400 : 3600) : 0;
}
