import { sql } from 'kysely';
import type { Connection } from '../db/Database.js';

/** Whether a table, view or index stands where a table of this name would. SQLite ignores letter case. */
export async function isNameTaken(connection: Connection, name: string): Promise<boolean> {
  const found = await connection.query(
    connection.dialect.name === 'sqlite'
      ? sql`select 1 from sqlite_master where type <> 'trigger' and name = ${name} collate nocase`
      : sql`select 1 from pg_class join pg_namespace as space on space.oid = relnamespace where relname = ${name} and nspname = current_schema()`,
  );
  return found.length > 0;
}
