import { sql } from 'kysely';
import type { Transaction } from '../db/Database.js';
import { quoted } from '../db/tableSpec.js';
import { createTableSql } from '../db/tableSql.js';
import { splitDefinitions } from './splitDefinitions.js';
import type { Sources, TableChange } from './TableChange.js';

/** What dropping the table takes with it. As on PostgreSQL, an index goes with any of its columns. */
async function dependantsOf(transaction: Transaction, { spec, removed }: TableChange): Promise<string[]> {
  const isRemoved = transaction.dialect.isAmong('text', sql`part.name`, removed);
  const objects = await transaction.query(
    sql`select sql from sqlite_master as object where tbl_name = ${spec.name} collate nocase and type <> 'table' and sql is not null and not exists (select 1 from pragma_index_info(object.name) as part where ${isRemoved}) order by rowid`,
  );
  return objects.map((object) => String(object.sql));
}

/**
 * SQLite changes a column by copying its table. The app's own columns, indexes, triggers and views stay, and so does
 * the key counter. Foreign keys have to be off, or dropping the old table would count as deleting its rows.
 */
export async function rebuildTable(
  transaction: Transaction,
  change: TableChange,
  sources: Sources,
): Promise<void> {
  const { stored, spec, removed } = change;
  const run = (text: string) => transaction.queryText(text);
  const [table] = await transaction.query(
    sql`select sql from sqlite_master where type = 'table' and name = ${spec.name}`,
  );
  const managed = [...spec.columns.map(({ name }) => name), ...removed];
  const others = splitDefinitions(String(table?.sql)).filter(({ name }) => !managed.includes(name));
  const dependants = await dependantsOf(transaction, change);
  const isCounted =
    stored.columns.get('id')?.type === 'integer' && !change.retyped.some(({ name }) => name === 'id');
  const [counter] = isCounted
    ? await transaction.query(sql`select seq from sqlite_sequence where name = ${spec.name}`)
    : [];

  await run(
    createTableSql(
      { ...spec, name: '_rebuilt' },
      transaction.dialect,
      others.map(({ name, text }) =>
        change.optional.includes(name) ? text.replace(/ not null\b/, '') : text,
      ),
    ),
  );
  const kept = [...stored.columns.keys()].filter((name) => !removed.includes(name));
  const list = (names: string[]) => sql.join(names.map((name) => sql.id(name)));
  await transaction.query(
    sql`insert into _rebuilt (${list(kept)}) select ${list(kept.map((name) => sources[name] ?? name))} from ${sql.id(spec.name)}`,
  );
  await run(`drop table ${quoted(spec.name)}`);
  // The newer way of renaming refuses while a view or trigger names the table that was just dropped.
  await run('pragma legacy_alter_table = on');
  await run(`alter table _rebuilt rename to ${quoted(spec.name)}`);
  await run('pragma legacy_alter_table = off');

  for (const text of dependants) await run(text);
  if (counter) {
    await transaction.query(sql`delete from sqlite_sequence where name = ${spec.name}`);
    await transaction.query(
      sql`insert into sqlite_sequence values (${spec.name}, cast(${counter.seq} as integer))`,
    );
  }
}
