import { sql } from 'kysely';
import type { Connection } from '../db/Database.js';

/** The rows for which a condition in SQL holds, in words, or undefined where there are none. The table is called `_row`. */
export async function findRows(
  connection: Connection,
  table: string,
  condition = '1 = 1',
): Promise<string | undefined> {
  const [found] = await connection.query(
    sql`select count(*) as count, min(cast(id as text)) as id from ${sql.id(table)} as _row where ${sql.raw(condition)}`,
  );
  const [count, id] = [Number(found?.count), String(found?.id)];
  if (count === 0) return undefined;
  return count === 1 ? `1 row (id ${id})` : `${count} rows (such as id ${id})`;
}
