import { type Migration, sql } from "kysely";
import { SHARED } from "./001-shared.js";
import { ORACLE } from "./002-oracle.js";
import { API } from "./003-api.js";
import { COPYTRADE } from "./004-copytrade.js";
import { CREDITS } from "./005-credits.js";

/** A migration that has been released is never edited or renamed. A change is a new one at the end. */
export const MIGRATIONS: Record<string, Migration> = {
  "001-shared": migration(SHARED),
  "002-oracle": migration(ORACLE),
  "003-api": migration(API),
  "004-copytrade": migration(COPYTRADE),
  "005-credits": migration(CREDITS),
};

function migration(statements: string[]): Migration {
  return {
    up: async (db) => {
      for (const statement of statements) await sql.raw(statement).execute(db);
    },
  };
}
