/** To the cent below, so that it never shows more than there is. */
export function dollars(amount: string): string {
  const [, sign, whole = "0", fraction = ""] = /^(-?)(\d+)\.?(\d*)$/.exec(amount) ?? [];
  if (!sign && whole === "0" && fraction.startsWith("00")) return "<$0.01";
  return `${sign}$${BigInt(whole).toLocaleString("en-US")}.${fraction.padEnd(2, "0").slice(0, 2)}`;
}

export function sol(amount: string): string {
  return `${amount.replace(/(\.\d{4})\d+$/, "$1")} SOL`;
}

export function when(time: string | null): string {
  return time ? new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }) : "never";
}

export function short(address: string): string {
  return `${address.slice(0, 6)}…${address.slice(-4)}`;
}

/** "TOP_N_HOLDERS" as "Top n holders". */
export function words(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).toLowerCase().replaceAll("_", " ");
}
