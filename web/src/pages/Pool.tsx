import type { ReactNode } from "react";
import { type PoolPoint, type PoolView, useApi } from "../api.js";
import { dollars, when } from "../format.js";
import { Figures, List, Loaded, Title } from "../parts.js";

export function Pool(): ReactNode {
  return (
    <>
      <Title>Pool</Title>
      <Loaded query={useApi<PoolView>("pool")}>
        {(pool) => (
          <>
            <Figures
              of={{
                Balance: dollars(pool.balanceUsd),
                Promised: dollars(pool.promisedUsd),
                Reserve: dollars(pool.reserveUsd),
                Available: dollars(pool.availableUsd),
                "Carried forward": dollars(pool.carriedUsd),
              }}
            />
            <section className="card">
              <h2>Runway</h2>
              <p>
                {pool.runwayDays === null
                  ? "Nothing was spent in the last seven days, so there is no estimate."
                  : `At ${dollars(pool.dailyUseUsd)} a day, the balance lasts ${pool.runwayDays} ${pool.runwayDays === 1 ? "day" : "days"}.`}
              </p>
              {pool.availableUsd === "0" && (
                <p className="problem">
                  Nothing more can be promised. Buy credit at OpenRouter with the signer's USDC.
                </p>
              )}
              <p className="quiet">OpenRouter last answered: {when(pool.checkedAt)}.</p>
            </section>
          </>
        )}
      </Loaded>
      <h2>History</h2>
      <List<PoolPoint>
        path="pool/history"
        empty="Nothing is recorded yet."
        keyOf={({ at }) => at}
        columns={{
          Time: ({ at }) => when(at),
          "Bought in all": ({ boughtUsd }) => dollars(boughtUsd),
          Balance: ({ balanceUsd }) => dollars(balanceUsd),
          Promised: ({ promisedUsd }) => dollars(promisedUsd),
        }}
      />
    </>
  );
}
