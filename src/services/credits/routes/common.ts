import type { SelectQueryBuilder } from "kysely";
import { z } from "zod";
import { formatAmount } from "../../../math/decimal.js";
import type { Page } from "../shapes.js";

export const id = z.string().regex(/^[\w-]{1,64}$/, "Is not an id");
export const byId = z.object({ id });
export const paging = z.object({
  limit: z.coerce.number().int().min(1).max(500).default(50),
  offset: z.coerce.number().int().min(0).max(1e9).default(0),
});

export function pageShape<Item>(item: z.ZodType<Item>): z.ZodType<Page<Item>> {
  return z.object({ items: z.array(item), total: z.int(), nextOffset: z.int().nullable() });
}

export async function pageOf<Row, Item>(
  query: SelectQueryBuilder<any, any, Row>,
  { limit, offset }: z.output<typeof paging>,
  show: (row: Row) => Item,
): Promise<Page<Item>> {
  const counted = query
    .clearSelect()
    .clearOrderBy()
    .select(({ fn }) => fn.countAll().as("total"));
  const total = Number((await counted.executeTakeFirstOrThrow()).total);
  const rows = (await query.limit(limit).offset(offset).execute()) as Row[];
  return { items: rows.map(show), total, nextOffset: offset + limit < total ? offset + limit : null };
}

/** Also takes the fields in snake case, as `token_mint`. */
export function eitherCase<T>(schema: z.ZodType<T>): z.ZodType<T> {
  return z.preprocess((value) => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    const renamed = (key: string): string =>
      key.replace(/(?<=[a-z])_([a-z])/g, (_, letter: string) => letter.toUpperCase());
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [renamed(key) in value ? key : renamed(key), item]),
    );
  }, schema);
}

export function usd(micros: string | bigint | null): string {
  return formatAmount(BigInt(micros ?? 0), 6);
}

export function iso(date: Date | null): string | null {
  return date && date.toISOString();
}
