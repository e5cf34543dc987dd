import { sql } from 'kysely';
import type { Queryable } from '../Queryable.js';
import { quoted } from '../quoted.js';
import type { Rebuild } from './SchemaDialect.js';
import { splitDefinitions } from './splitDefinitions.js';

/** What dropping the table takes with it. As on PostgreSQL, an index goes with any of its columns. */
async function dependantsOf(transaction: Queryable, { table, removed }: Rebuild): Promise<string[]> {
  const isRemoved = sql`part.name in (select value from json_each(${JSON.stringify(removed)}))`;
  const objects = await transaction.query(
    sql`select sql from sqlite_master as object where tbl_name = ${table} collate nocase and type <> 'table' and sql is not null and not exists (select 1 from pragma_index_info(object.name) as part where ${isRemoved}) order by rowid`,
  );
  return objects.map((object) => String(object.sql));
}

/**
 * SQLite changes a column by copying its table. The app's own columns, indexes, triggers and views stay, and so does
 * the key counter. Foreign keys have to be off, or dropping the old table would count as deleting its rows.
 */
export async function rebuildSqliteTable(transaction: Queryable, rebuild: Rebuild): Promise<void> {
  const { table, definitions, copied, removed, optional, keepsCounter } = rebuild;
  const run = (text: string) => transaction.queryText(text);
  const [created] = await transaction.query(
    sql`select sql from sqlite_master where type = 'table' and name = ${table}`,
  );
  const others = splitDefinitions(String(created?.sql))
    .filter(({ name }) => !definitions.has(name) && !removed.includes(name))
    .map(({ name, text }) => (optional.includes(name) ? text.replace(/ not null\b/, '') : text));
  const dependants = await dependantsOf(transaction, rebuild);
  const [counter] = keepsCounter
    ? await transaction.query(sql`select cast(seq as text) as seq from sqlite_sequence where name = ${table}`)
    : [];

  await run(`create table "_rebuilt" (${[...definitions.values(), ...others].join(', ')})`);
  const list = (names: Iterable<string>) => Array.from(names, quoted).join(', ');
  await run(
    `insert into _rebuilt (${list(copied.keys())}) select ${list(copied.values())} from ${quoted(table)}`,
  );
  await run(`drop table ${quoted(table)}`);
  // The newer way of renaming refuses while a view or trigger names the table that was just dropped.
  await run('pragma legacy_alter_table = on');
  await run(`alter table _rebuilt rename to ${quoted(table)}`);
  await run('pragma legacy_alter_table = off');

  for (const text of dependants) await run(text);
  if (counter) {
    await transaction.query(sql`delete from sqlite_sequence where name = ${table}`);
    await transaction.query(
      sql`insert into sqlite_sequence values (${table}, cast(${counter.seq} as integer))`,
    );
  }
}
