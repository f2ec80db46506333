// Signing in with any wallet that follows the Wallet Standard.
import { base58 } from "@scure/base";
import { getWallets } from "@wallet-standard/app";
import { useSyncExternalStore } from "react";
import { call } from "./api.js";
import { setToken } from "./session.js";

type Wallet = ReturnType<typeof wallets.get>[number];
type Account = Wallet["accounts"][number];
type Features = {
  "standard:connect": { connect(): Promise<{ accounts: Account[] }> };
  "solana:signMessage": {
    signMessage(input: { account: Account; message: Uint8Array }): Promise<[{ signature: Uint8Array }]>;
  };
};

const wallets = getWallets();
const subscribe = (notify: () => void): (() => void) => wallets.on("register", notify);

export function useWallets(): Wallet[] {
  return useSyncExternalStore(subscribe, wallets.get).filter(
    ({ features }) => "solana:signMessage" in features && "standard:connect" in features,
  );
}

export async function signIn({ features: all }: Wallet): Promise<void> {
  const features = all as Features;
  const { accounts } = await features["standard:connect"].connect();
  const account = accounts.find(({ chains }) => chains.some((chain) => chain.startsWith("solana:")));
  if (!account) throw new Error("The wallet shared no Solana account.");
  const wallet = account.address;
  const { nonce, message } = await call<{ nonce: string; message: string }>("POST", "auth/challenge", { wallet });
  const [{ signature }] = await features["solana:signMessage"].signMessage({
    account,
    message: new TextEncoder().encode(message),
  });
  const { token } = await call<{ token: string }>("POST", "auth/verify", {
    wallet,
    nonce,
    signature: base58.encode(signature),
  });
  setToken("holder", token);
}
