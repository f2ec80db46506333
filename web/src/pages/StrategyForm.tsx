import { type ReactNode, useState } from "react";
import { decodeText } from "../../../src/launch/decode.js";
import { FEE_SOURCES, MODES, PERIODS } from "../../../src/services/store/creditTables.js";
import { type StrategyView, call, useAction, useApi } from "../api.js";
import { words } from "../format.js";
import { Action, Loaded, Problem, Title } from "../parts.js";

const MAX_FILE_BYTES = 2 ** 20;

export function StrategyForm({ id }: { id: string }): ReactNode {
  return (
    <>
      <Title>{id === "new" ? "New strategy" : "Edit strategy"}</Title>
      {id === "new" ? <Fields /> : <Saved id={id} />}
    </>
  );
}

function Saved({ id }: { id: string }): ReactNode {
  const remove = async (): Promise<void> => {
    await call("DELETE", `strategies/${id}`);
    location.hash = "#/strategies";
  };
  return (
    <Loaded query={useApi<StrategyView>(`strategies/${id}`)}>
      {(saved) => (
        <>
          <Fields key={saved.updatedAt} saved={saved} />
          <Action question="Delete this strategy? Its holders keep their credit." run={remove}>
            Delete
          </Action>
        </>
      )}
    </Loaded>
  );
}

function Fields({ saved }: { saved?: StrategyView }): ReactNode {
  const [mode, setMode] = useState<string>(saved?.distributionMode ?? "");
  const { mutate, isPending, error } = useAction(async (form: FormData) => {
    const body: Record<string, string> = {};
    for (const [name, value] of form) {
      if (typeof value !== "string") {
        if (value.name)
          body[name] = decodeText(
            new Uint8Array(await value.slice(0, MAX_FILE_BYTES + 1).arrayBuffer()),
            MAX_FILE_BYTES,
          );
      } else if (value.trim() || name === "excludedWallets") body[name] = value;
      else if (name === "minBalance") body[name] = "0";
    }
    await call(saved ? "PATCH" : "POST", `strategies/${saved?.id ?? ""}`, body);
    location.hash = "#/strategies";
  });
  const text = (name: keyof StrategyView, label: string, inputMode?: "decimal"): ReactNode => (
    <label key={name}>
      {label}
      <input
        {...{ name, inputMode }}
        defaultValue={String(saved?.[name] ?? "")}
        spellCheck={false}
        autoCapitalize="none"
        autoComplete="off"
      />
    </label>
  );
  const choice = (
    name: keyof StrategyView,
    label: string,
    options: readonly string[],
    onChange?: (value: string) => void,
  ): ReactNode => (
    <label>
      {label}
      <select
        name={name}
        defaultValue={saved ? String(saved[name] ?? "none") : ""}
        onChange={({ target }) => onChange?.(target.value)}
      >
        {!saved && <option value="">Default</option>}
        {options.map((option) => (
          <option key={option} value={option}>
            {words(option)}
          </option>
        ))}
      </select>
    </label>
  );
  const isByHoldings = mode !== "OWNER_ONLY" && mode !== "CUSTOM_LIST";
  return (
    <form
      className="card"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isPending) mutate(new FormData(event.currentTarget));
      }}
    >
      {!saved && <p className="quiet">Only the token is needed. What is left empty takes the service's default.</p>}
      <div className="fields">
        {text("name", "Name")}
        {text("tokenMint", "Token's mint")}
        {choice("feeSource", "Fees from", FEE_SOURCES)}
        {text("thresholdSol", "Claim from, in SOL", "decimal")}
        {text("slippageBps", "Slippage, in basis points", "decimal")}
        {text("cronExpression", "Schedule, as cron in UTC")}
        {text("keyLimitUsd", "Cap on a key, in dollars", "decimal")}
        {choice("keyLimitReset", "Period of the cap", [...PERIODS, "none"])}
        {choice("distributionMode", "Shared by", MODES, setMode)}
        {mode === "OWNER_ONLY" && text("ownerWallet", "Owner's wallet")}
        {mode === "TOP_N_HOLDERS" && text("distributionTopN", "How many holders", "decimal")}
        {isByHoldings && text("minBalance", "Least balance, in tokens", "decimal")}
        {isByHoldings && text("excludedWallets", "Wallets to leave out")}
        {mode === "CUSTOM_LIST" && (
          <label>
            Wallets and weights, as CSV or JSON{saved?.customList?.length ? ` (now ${saved.customList.length})` : ""}
            <input name="customList" type="file" accept=".csv,.tsv,.txt,.json" />
          </label>
        )}
      </div>
      <Problem error={error} />
      <button className="main" aria-disabled={isPending}>
        Save
      </button>
    </form>
  );
}
