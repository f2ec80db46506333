// What the pages are made of.
import type { UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { type Page, useAction, useApi } from "./api.js";

const PAGE_SIZE = 20;

/** Takes the focus, so that a keyboard and a screen reader start from the new page. */
export function Title({ children }: { children: string }): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${children} · Gantry credits`;
    heading.current?.focus({ preventScroll: true });
  }, [children]);
  return (
    <h1 ref={heading} tabIndex={-1}>
      {children}
    </h1>
  );
}

export function Problem({ error }: { error: Error | null }): ReactNode {
  return (
    error && (
      <p role="alert" className="problem">
        {error.message}
      </p>
    )
  );
}

export function Loaded<T>({ query, children }: { query: UseQueryResult<T>; children(data: T): ReactNode }): ReactNode {
  if (query.isPending)
    return (
      <p role="status" className="quiet">
        Loading…
      </p>
    );
  return (
    <>
      {query.error && (
        <p role="alert" className="problem">
          {query.error.message} <button onClick={() => void query.refetch()}>Try again</button>
        </p>
      )}
      {query.data !== undefined && children(query.data)}
    </>
  );
}

interface ActionProps {
  children: string;
  /** Asked first. */
  question?: string;
  isMain?: boolean;
  run(): Promise<unknown>;
}

export function Action({ children, question, isMain, run }: ActionProps): ReactNode {
  const { mutate, isPending, error } = useAction(run);
  // A disabled button would lose the focus.
  const press = (): void => void (!isPending && (!question || confirm(question)) && mutate());
  return (
    <>
      <button className={isMain ? "main" : undefined} aria-disabled={isPending} onClick={press}>
        {children}
      </button>
      <Problem error={error} />
    </>
  );
}

export function Badge({ children, tone }: { children: string; tone?: "good" | "bad" | false }): ReactNode {
  return <span className={`badge ${tone || ""}`}>{children}</span>;
}

export function Figures({ of }: { of: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="figures">
      {Object.entries(of).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

type Columns<Item> = Record<string, (item: Item) => ReactNode>;

/** On a phone each row is a card. */
export function Table<Item>({
  items,
  columns,
  keyOf,
}: {
  items: Item[];
  columns: Columns<Item>;
  keyOf(item: Item): string | number;
}): ReactNode {
  return (
    <table>
      <thead>
        <tr>
          {Object.keys(columns).map((name) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {items.map((item) => (
          <tr key={keyOf(item)}>
            {Object.entries(columns).map(([name, cell]) => (
              <td key={name} data-label={name}>
                <div>{cell(item)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface ListProps<Item> {
  path: string;
  empty: string;
  columns: Columns<Item>;
  keyOf(item: Item): string;
  isBusy?(item: Item): boolean;
}

export function List<Item>({ path, empty, columns, keyOf, isBusy = () => false }: ListProps<Item>): ReactNode {
  const [offset, setOffset] = useState(0);
  const query = useApi<Page<Item>>(
    `${path}${path.includes("?") ? "&" : "?"}limit=${PAGE_SIZE}&offset=${offset}`,
    ({ items }) => items.some(isBusy),
  );
  return (
    <>
      <Loaded query={query}>
        {({ items }) =>
          items.length === 0 ? <p className="empty">{empty}</p> : <Table {...{ items, columns, keyOf }} />
        }
      </Loaded>
      {(offset > 0 || query.data?.nextOffset) && (
        <nav className="row" aria-label="Pages">
          <button aria-disabled={offset === 0} onClick={() => setOffset(Math.max(0, offset - PAGE_SIZE))}>
            Previous
          </button>
          <button aria-disabled={!query.data?.nextOffset} onClick={() => setOffset(query.data?.nextOffset ?? offset)}>
            Next
          </button>
          {query.data && (
            <span className="quiet">
              {offset + 1} to {offset + query.data.items.length} of {query.data.total}
            </span>
          )}
        </nav>
      )}
    </>
  );
}
