import type { ReactNode } from "react";
import { type RunView, type StatsView, type StrategyView, call, useApi } from "../api.js";
import { dollars, short, sol, when, words } from "../format.js";
import { Action, Badge, Figures, List, Title } from "../parts.js";

async function start({ id }: StrategyView, dryRun: boolean): Promise<void> {
  location.hash = `#/runs/${(await call<RunView>("POST", "runs", { strategyId: id, dryRun })).id}`;
}

export function Strategies(): ReactNode {
  const stats = useApi<StatsView>("stats").data;
  return (
    <>
      <div className="row spread">
        <Title>Strategies</Title>
        <a className="button main" href="#/strategies/new">
          New strategy
        </a>
      </div>
      {stats && (
        <Figures
          of={{
            Claimed: sol(stats.totalClaimedSol),
            Allocated: dollars(stats.totalAllocatedUsd),
            Spent: dollars(stats.totalUsedUsd),
            "Active keys": stats.activeKeys,
            "Failed runs": <a href="#/runs">{stats.failedRuns}</a>,
          }}
        />
      )}
      <List<StrategyView>
        path="strategies"
        empty="No strategies yet. One says whose fees go to whom, and when."
        keyOf={({ id }) => id}
        columns={{
          Name: ({ id, name }) => <a href={`#/strategies/${id}`}>{name}</a>,
          Token: ({ tokenMint }) => <code title={tokenMint}>{short(tokenMint)}</code>,
          Fees: ({ feeSource, thresholdSol }) => `${words(feeSource)}, from ${sol(thresholdSol)}`,
          "Shared by": ({ distributionMode: mode, distributionTopN }) =>
            words(mode.replace("_N_", `_${distributionTopN}_`)),
          "Next run": ({ nextRunAt }) => (nextRunAt ? when(nextRunAt) : <Badge>Disabled</Badge>),
          Actions: (strategy) => (
            <div className="row">
              <Action run={() => start(strategy, false)}>Run now</Action>
              <Action run={() => start(strategy, true)}>Dry run</Action>
              <Action run={() => call("POST", `strategies/${strategy.id}/${strategy.enabled ? "disable" : "enable"}`)}>
                {strategy.enabled ? "Disable" : "Enable"}
              </Action>
            </div>
          ),
        }}
      />
    </>
  );
}
