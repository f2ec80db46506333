import type { ReactNode } from "react";
import { type UsageView, useApi } from "./api.js";
import { dollars } from "./format.js";
import { Loaded } from "./parts.js";

/** A bar for each of the last 30 days. */
export function Usage({ path }: { path: string }): ReactNode {
  return (
    <section className="card">
      <h2>Spent each day</h2>
      <Loaded query={useApi<UsageView>(path)}>
        {({ days, dailyUsd, weeklyUsd, monthlyUsd, totalUsd }) => {
          const spent = days.filter(({ usd }) => usd !== "0");
          const [top] = spent.toSorted((a, b) => Number(b.usd) - Number(a.usd));
          if (!top) return <p className="quiet">Nothing was spent in the last 30 days.</p>;
          return (
            <figure>
              <div className="axis">{dollars(top.usd)}</div>
              <svg
                viewBox="0 0 300 100"
                preserveAspectRatio="none"
                role="img"
                aria-label={spent.map(({ day, usd }) => `${day}: ${dollars(usd)}`).join(", ")}
              >
                {days.map(({ day, usd }, i) => {
                  const height = Math.max(1, (Number(usd) / Number(top.usd)) * 100);
                  return (
                    <rect
                      key={day}
                      className={usd === "0" ? "none" : undefined}
                      x={i * 10 + 1}
                      y={100 - height}
                      width={8}
                      height={height}
                    >
                      <title>{`${day}: ${dollars(usd)}`}</title>
                    </rect>
                  );
                })}
              </svg>
              <div className="axis">
                <span>{days[0]?.day}</span>
                <span>Today, UTC</span>
              </div>
              <figcaption>
                {dollars(dailyUsd)} today, {dollars(weeklyUsd)} this week, {dollars(monthlyUsd)} this month,{" "}
                {dollars(totalUsd)} in all
              </figcaption>
            </figure>
          );
        }}
      </Loaded>
    </section>
  );
}
