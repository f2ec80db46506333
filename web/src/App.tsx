import type { ReactNode } from "react";
import { type StatsView, call, useAction, useApi } from "./api.js";
import { Holder } from "./pages/Holder.js";
import { Key, Keys } from "./pages/Keys.js";
import { Pool } from "./pages/Pool.js";
import { Run, Runs } from "./pages/Runs.js";
import { Strategies } from "./pages/Strategies.js";
import { StrategyForm } from "./pages/StrategyForm.js";
import { Action, Problem, Title } from "./parts.js";
import { IS_DEMO, setToken, usePath, useToken } from "./session.js";

const TABS = { strategies: "Strategies", runs: "Runs", keys: "Keys", pool: "Pool", me: "My credit" };

export function App(): ReactNode {
  const isOperator = useToken("operator") !== null;
  const [named = "", id = ""] = usePath();
  const tab = Object.hasOwn(TABS, named) ? named : isOperator ? "strategies" : "me";
  const links = isOperator ? TABS : { me: TABS.me, strategies: "Operator" };
  return (
    <>
      <header>
        <strong>Gantry credits</strong>
        <nav aria-label="Sections">
          {Object.entries(links).map(([name, label]) => (
            <a key={name} href={`#/${name}`} aria-current={name === tab ? "page" : undefined}>
              {label}
            </a>
          ))}
        </nav>
        {isOperator && tab !== "me" && <Controls />}
      </header>
      {IS_DEMO && (
        <p className="notice">
          A demo on a local devnet. OpenRouter and the swap are stand-ins, and no dollar is real.
        </p>
      )}
      <main key={`${tab}/${id}`}>
        {tab === "me" ? <Holder /> : isOperator ? <Section tab={tab} id={encodeURIComponent(id)} /> : <SignIn />}
      </main>
    </>
  );
}

function Section({ tab, id }: { tab: string; id: string }): ReactNode {
  if (tab === "pool") return <Pool />;
  if (tab === "runs") return id ? <Run id={id} /> : <Runs />;
  if (tab === "keys") return id ? <Key wallet={id} /> : <Keys />;
  return id ? <StrategyForm id={id} /> : <Strategies />;
}

function Controls(): ReactNode {
  const { paused, dryRun } = useApi<StatsView>("stats").data ?? {};
  const unpause = async (): Promise<void> => {
    if ((await call<{ paused: boolean }>("POST", "unpause")).paused) throw new Error("EXECUTION_KILL_SWITCH is set.");
  };
  return (
    <div className="row">
      {(paused || dryRun) && (
        <span role="status" className="badge bad">
          {paused ? "Paused" : "Dry run"}
        </span>
      )}
      <Action
        question={paused ? undefined : "Stop all runs, top-ups and new keys?"}
        run={paused ? unpause : () => call("POST", "pause")}
      >
        {paused ? "Unpause" : "Pause all"}
      </Action>
      <button onClick={() => setToken("operator", null)}>Sign out</button>
    </div>
  );
}

function SignIn(): ReactNode {
  const { mutate, error } = useAction(async (form: FormData) => {
    const token = String(form.get("token")).trim();
    await call("GET", "stats", undefined, token);
    setToken("operator", token);
  });
  return (
    <form className="card narrow" action={(form) => mutate(form)}>
      <Title>Operator sign-in</Title>
      <label>
        API_AUTH_TOKEN
        <input name="token" type="password" autoComplete="current-password" pattern="\s*[!-~]+\s*" required />
      </label>
      <Problem error={error} />
      <button className="main">Sign in</button>
    </form>
  );
}
