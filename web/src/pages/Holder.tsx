import { type ReactNode, useEffect, useRef, useState } from "react";
import { Usage } from "../Usage.js";
import { type HolderView, call, useAction, useApi } from "../api.js";
import { dollars } from "../format.js";
import { Action, Loaded, Problem, Title } from "../parts.js";
import { setToken, useToken } from "../session.js";
import { signIn, useWallets } from "../wallet.js";
import { KeyCard } from "./Keys.js";

/** A key, until its holder has saved it. A new one takes the place of only the one with its `id`. */
interface Shown {
  id: string;
  name: string;
  secret: string;
}

export function Holder(): ReactNode {
  const token = useToken("holder");
  // Kept here, so that they stay on the page if the sign-in runs out.
  const [shown, setShown] = useState<Shown[]>([]);
  const signOut = (): void => {
    setShown([]);
    setToken("holder", null);
  };
  return (
    <>
      <div className="row spread">
        <Title>My credit</Title>
        {token && <button onClick={signOut}>Sign out</button>}
      </div>
      {shown.map((each) => (
        <Secret key={each.secret} {...each} hide={() => setShown(shown.filter((other) => other !== each))} />
      ))}
      {token ? (
        <Credit show={(next) => setShown((all) => [...all.filter(({ id }) => id !== next.id), next])} />
      ) : (
        <Wallets />
      )}
    </>
  );
}

function Wallets(): ReactNode {
  const wallets = useWallets();
  return (
    <section className="card narrow">
      <p>Sign a message with the wallet that holds the token. It costs nothing, and sends no transaction.</p>
      {wallets.length === 0 && (
        <p className="empty">No Solana wallet was found. Install one, or open this page in your wallet's browser.</p>
      )}
      <div className="row">
        {wallets.map((wallet) => (
          <Action key={wallet.name} isMain run={() => signIn(wallet)}>{`Sign in with ${wallet.name}`}</Action>
        ))}
      </div>
    </section>
  );
}

function Secret({ name, secret, hide }: Shown & { hide(): void }): ReactNode {
  const [field, [isCopied, setCopied]] = [useRef<HTMLInputElement>(null), useState(false)];
  useEffect(() => field.current?.select(), []);
  const copy = async (): Promise<void> => {
    if (!navigator.clipboard) throw new Error("This page is not on HTTPS, so copy it by hand.");
    await navigator.clipboard.writeText(secret).then(() => setCopied(true));
  };
  return (
    <section className="card secret">
      <label>
        Your OpenRouter key for {name}. Save it now: it is shown only this once.
        <input ref={field} value={secret} readOnly autoFocus />
      </label>
      <div className="row">
        <Action isMain run={copy}>
          {isCopied ? "Copied" : "Copy"}
        </Action>
        <button onClick={hide}>I have saved it</button>
      </div>
    </section>
  );
}

function Credit({ show }: { show(shown: Shown): void }): ReactNode {
  const ask = async (path: string, body: { strategyId?: string; code?: string }, name: string): Promise<void> =>
    show({ id: body.strategyId ?? "own", name, secret: (await call<{ key: string }>("POST", path, body)).key });
  const { mutate: finish, error } = useAction((code: string) => ask("me/connect/finish", { code }, "your own account"));
  useEffect(() => {
    const code = sessionStorage.getItem("code");
    sessionStorage.removeItem("code");
    if (code) finish(code);
  }, [finish]);
  const connect = async (): Promise<void> => location.assign((await call<{ url: string }>("POST", "me/connect")).url);
  return (
    <Loaded query={useApi<HolderView>("me")}>
      {({ wallet, keys, ownAccount }) => (
        <>
          <p>
            <code>{wallet}</code>
          </p>
          {keys.length === 0 && (
            <p className="empty">This wallet has no credit yet. Holders are counted at each run.</p>
          )}
          {keys.map((key) => (
            <KeyCard key={key.strategyId} of={key}>
              {key.status === "ready" && (
                <Action isMain run={() => ask("me/key", { strategyId: key.strategyId }, key.strategyName)}>
                  Show my key
                </Action>
              )}
              {key.status === "active" && (
                <Action
                  question="Your key stops working, and a new one gets what it had left. Replace it?"
                  run={() => ask("me/key/rotate", { strategyId: key.strategyId }, key.strategyName)}
                >
                  Replace my key
                </Action>
              )}
            </KeyCard>
          ))}
          {keys.length > 0 && (
            <>
              <Usage path="me/usage" />
              <section className="card">
                <h2>Your own OpenRouter account</h2>
                <p>
                  {ownAccount
                    ? `It is connected, and its key has spent ${dollars(ownAccount.usageUsd)}.`
                    : "Connect it to follow its spending here."}{" "}
                  You pay for it yourself, since credit cannot move between accounts.
                </p>
                <Problem error={error} />
                <Action run={ownAccount ? () => call("DELETE", "me/connect") : connect}>
                  {ownAccount ? "Disconnect" : "Connect OpenRouter"}
                </Action>
              </section>
            </>
          )}
        </>
      )}
    </Loaded>
  );
}
