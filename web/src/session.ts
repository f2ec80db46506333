// Who is signed in, for as long as the tab is open.
import { useSyncExternalStore } from "react";

export type Role = "operator" | "holder";

export const IS_DEMO = "demo" in document.body.dataset;

export function tokenOf(role: Role): string | null {
  return sessionStorage.getItem(role);
}

export function setToken(role: Role, token: string | null): void {
  if (token) sessionStorage.setItem(role, token);
  else sessionStorage.removeItem(role);
  dispatchEvent(new Event("session"));
}

export function useToken(role: Role): string | null {
  return useSyncExternalStore(subscribe, () => tokenOf(role));
}

/** The parts of the address after "#/". */
export function usePath(): string[] {
  return useSyncExternalStore(subscribe, () => location.hash)
    .split("/")
    .slice(1);
}

/** Only the demo's links sign anyone in. OpenRouter sends a holder back with a code. */
export function followLink(): void {
  const [, kind, token] = (IS_DEMO && /^#(token|holder)=(.+)/.exec(location.hash)) || [];
  const code = new URLSearchParams(location.search).get("code");
  if (!token && !code) return;
  if (code) sessionStorage.setItem("code", code);
  history.replaceState(null, "", `${location.pathname}#/${kind === "token" ? "strategies" : "me"}`);
  if (token) setToken(kind === "token" ? "operator" : "holder", decodeURIComponent(token));
}

function subscribe(notify: () => void): () => void {
  const ended = new AbortController();
  for (const name of ["session", "hashchange"]) addEventListener(name, notify, { signal: ended.signal });
  return () => ended.abort();
}
