import type { ReactNode } from "react";
import { PHASES } from "../../../src/services/store/creditTables.js";
import { type AllocationView, type EventView, type RunView, call, useApi } from "../api.js";
import { dollars, short, sol, when, words } from "../format.js";
import { Action, Badge, Figures, List, Loaded, Table, Title } from "../parts.js";

const isBusy = ({ status }: RunView): boolean => status === "RUNNING";

function Status({ run }: { run: RunView }): ReactNode {
  return (
    <div className="row">
      <Badge tone={run.status === "FAILED" ? "bad" : run.status === "COMPLETE" && "good"}>{words(run.status)}</Badge>
      {run.dryRun && <Badge>Dry run</Badge>}
      {run.status === "FAILED" && (
        <Action isMain run={() => call("POST", `runs/${run.id}/resume`)}>
          Resume
        </Action>
      )}
    </div>
  );
}

function Phases({ run }: { run: RunView }): ReactNode {
  const reached = PHASES.indexOf(run.phase);
  const stateOf = (place: number): string =>
    run.status === "COMPLETE" && run.holders === 0
      ? "skipped"
      : place < reached
        ? "done"
        : place > reached
          ? "waiting"
          : run.status.toLowerCase();
  return (
    <ol className="phases">
      {PHASES.slice(1, -1).map((phase, i) => (
        <li key={phase} className={stateOf(i + 1)} aria-label={`${words(phase)}: ${stateOf(i + 1)}`}>
          {words(phase)}
        </li>
      ))}
    </ol>
  );
}

export function Runs(): ReactNode {
  return (
    <>
      <Title>Runs</Title>
      <List<RunView>
        path="runs"
        empty="No runs yet. Start one from a strategy, or wait for its schedule."
        keyOf={({ id }) => id}
        isBusy={isBusy}
        columns={{
          Started: ({ id, startedAt }) => <a href={`#/runs/${id}`}>{when(startedAt)}</a>,
          Strategy: ({ strategyName }) => strategyName,
          Phases: (run) => <Phases run={run} />,
          Claimed: ({ claimedSol }) => sol(claimedSol),
          Allocated: ({ allocatedUsd }) => dollars(allocatedUsd),
          Status: (run) => <Status run={run} />,
        }}
      />
    </>
  );
}

export function Run({ id }: { id: string }): ReactNode {
  return (
    <>
      <Title>Run</Title>
      <Loaded query={useApi<RunView & { log: EventView[] }>(`runs/${id}`, isBusy)}>
        {(run) => (
          <>
            <section className="card" aria-live="polite">
              <div className="row spread">
                <h2>{run.strategyName}</h2>
                <Status run={run} />
              </div>
              <Phases run={run} />
              {run.errorMessage && <p className="problem">{run.errorMessage}</p>}
              {run.note && <p className="quiet">{run.note}</p>}
            </section>
            <Figures
              of={{
                Claimed: sol(run.claimedSol),
                "Swapped for": dollars(run.swappedUsdc),
                Holders: run.holders,
                "Keys topped up": run.keysUpdated,
                "Keys to collect": run.keysProvisioned,
              }}
            />
            {run.holders > 0 && (
              <>
                <h2>Allocations</h2>
                <List<AllocationView>
                  path={`runs/${id}/allocations`}
                  empty="None."
                  keyOf={({ wallet }) => wallet}
                  columns={{
                    Wallet: ({ wallet }) => <code>{wallet}</code>,
                    Allocated: ({ allocatedUsd }) => dollars(allocatedUsd),
                  }}
                />
              </>
            )}
            <h2>Log</h2>
            <Table
              items={run.log}
              keyOf={(event) => event.id}
              columns={{
                Time: ({ createdAt }) => new Date(createdAt).toLocaleTimeString(),
                Phase: ({ phase }) => words(phase ?? ""),
                Event: ({ action, details: { why, error } }) =>
                  [words(action), why ?? error].filter(Boolean).join(": "),
                Transaction: ({ txSignature }) => txSignature && <code title={txSignature}>{short(txSignature)}</code>,
              }}
            />
          </>
        )}
      </Loaded>
    </>
  );
}
