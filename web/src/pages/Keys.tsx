import type { ReactNode } from "react";
import { Usage } from "../Usage.js";
import { type HolderView, type KeyView, call, useApi } from "../api.js";
import { dollars, short, when } from "../format.js";
import { Action, Badge, Figures, List, Loaded, Title } from "../parts.js";

const STATES = { waiting: "Nothing to spend", ready: "To collect", active: "Active", revoked: "Revoked" };

function KeyState({ of: { status } }: { of: KeyView }): ReactNode {
  return <Badge tone={status === "revoked" ? "bad" : status === "active" && "good"}>{STATES[status]}</Badge>;
}

export function KeyCard({ of: key, children }: { of: KeyView; children: ReactNode }): ReactNode {
  return (
    <section className="card">
      <div className="row spread">
        <h2>{key.strategyName}</h2>
        <KeyState of={key} />
      </div>
      <Figures
        of={{
          "Left to spend": dollars(key.remainingUsd),
          Spent: dollars(key.totalUsedUsd),
          "Carried forward": dollars(key.carriedUsd),
          "Allocated in all": dollars(key.totalAllocatedUsd),
        }}
      />
      {key.hash && (
        <p className="quiet">
          Made {when(key.createdAt)}. Usage as of {when(key.lastSyncedAt)}.
        </p>
      )}
      <div className="row">{children}</div>
    </section>
  );
}

function Rotate({ of: { wallet, strategyId, status } }: { of: KeyView }): ReactNode {
  const rotate = (): Promise<unknown> => call("POST", `keys/${wallet}/rotate?strategyId=${strategyId}`);
  if (status === "revoked") return <Action run={rotate}>Restore</Action>;
  return (
    status === "active" && (
      <Action question="The key stops working, and its holder collects a new one. Rotate it?" run={rotate}>
        Rotate
      </Action>
    )
  );
}

export function Keys(): ReactNode {
  const find = (form: FormData): void => void (location.hash = `#/keys/${String(form.get("wallet")).trim()}`);
  return (
    <>
      <div className="row spread">
        <Title>Keys</Title>
        <form className="row" role="search" action={find}>
          <input name="wallet" aria-label="Wallet" placeholder="A wallet's address" spellCheck={false} required />
          <button>Find</button>
        </form>
      </div>
      <Usage path="usage" />
      <List<KeyView>
        path="keys"
        empty="No keys yet. Holders appear here after the first run."
        keyOf={({ wallet, strategyId }) => wallet + strategyId}
        columns={{
          Wallet: ({ wallet }) => (
            <a href={`#/keys/${wallet}`}>
              <code>{short(wallet)}</code>
            </a>
          ),
          Strategy: ({ strategyName }) => strategyName,
          Left: ({ remainingUsd }) => dollars(remainingUsd),
          Spent: ({ totalUsedUsd }) => dollars(totalUsedUsd),
          "Carried forward": ({ carriedUsd }) => dollars(carriedUsd),
          Key: (key) => (
            <div className="row">
              <KeyState of={key} />
              <Rotate of={key} />
            </div>
          ),
        }}
      />
    </>
  );
}

export function Key({ wallet }: { wallet: string }): ReactNode {
  return (
    <>
      <Title>Holder</Title>
      <p>
        <code>{wallet}</code>
      </p>
      <Loaded query={useApi<HolderView>(`keys/${wallet}`)}>
        {({ keys }) => (
          <>
            {keys.map((key) => (
              <KeyCard key={key.strategyId} of={key}>
                <Rotate of={key} />
                {key.status !== "revoked" && (
                  <Action
                    question="Delete this key, and allow no new one?"
                    run={() => call("DELETE", `keys/${wallet}?strategyId=${key.strategyId}`)}
                  >
                    Revoke
                  </Action>
                )}
              </KeyCard>
            ))}
            <Usage path={`keys/${wallet}/usage`} />
          </>
        )}
      </Loaded>
    </>
  );
}
