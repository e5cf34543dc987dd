import { sql } from 'kysely';
import { FORMER_USER } from '../db/ownTables.js';
import { quoted } from '../db/tableSpec.js';
import { LOGIN } from '../storage/StorageMapping.js';
import { alterTable } from './alterTable.js';
import { bareChange } from './bareChange.js';
import { checkName } from './checkName.js';
import { findRows } from './findRows.js';
import { renameEntityInHistory, retireEntity } from './history.js';
import { isNameTaken } from './isNameTaken.js';
import type { Ledger } from './Ledger.js';
import { readTable, requireTable } from './readTable.js';
import { releaseReferences } from './releaseReferences.js';

/** SQLite cannot drop one reference, so the tables that hold one lose all their rules for the while. */
async function sqliteReferrers({ transaction, tableNames }: Ledger, table: string): Promise<string[]> {
  if (transaction.dialect.name !== 'sqlite') return [];
  const rows = await transaction.query(
    sql`select name from sqlite_master, pragma_foreign_key_list(name) as reference where reference."table" = ${table}`,
  );
  return tableNames.filter((name) => rows.some((row) => row.name === name));
}

/** An empty table that the models have left behind gives way to one that takes its name. */
async function freeName(ledger: Ledger, from: string, to: string): Promise<void> {
  const isSame = (name: string) => name.toLowerCase() === to.toLowerCase();
  for (const name of ledger.tableNames.filter((other) => other !== from && isSame(other))) {
    const rows = (await readTable(ledger, name)) && (await findRows(ledger.transaction, name));
    if (rows) throw new Error(`There is an entity "${name}" already, with ${rows}. Rename or drop it first.`);
    await dropEntity(ledger, name);
  }
  if (!isSame(from) && (await isNameTaken(ledger.transaction, to)))
    throw new Error(`The database has something called "${to}" that entity-admin did not make.`);
}

export async function renameEntity(ledger: Ledger, from: string, to: string): Promise<void> {
  const { transaction } = ledger;
  checkName(to, 'table');
  await requireTable(ledger, from);
  if (from === to) return;
  await freeName(ledger, from, to);
  await releaseReferences(ledger, from);
  for (const name of new Set([from, ...(await sqliteReferrers(ledger, from))]))
    await alterTable(ledger, bareChange(await requireTable(ledger, name)));
  const { record } = await requireTable(ledger, from);
  // To SQLite, a name that differs only in letter case is taken.
  await transaction.queryText(`alter table ${quoted(from)} rename to _renamed`);
  await transaction.queryText(`alter table _renamed rename to ${quoted(to)}`);
  await ledger.forgetTable(from);
  await ledger.noteTable(to, record);
  await transaction.query(sql`update _files set entity = ${to} where entity = ${from}`);
  await retireEntity(transaction, to);
  await renameEntityInHistory(transaction, from, to);
  // A session's token starts with the old name.
  await transaction.query(sql`delete from _sessions where entity = ${from}`);
}

/** The audit trail stays, as it does for deleted rows. */
export async function dropEntity(ledger: Ledger, name: string): Promise<void> {
  const { transaction } = ledger;
  const table = await readTable(ledger, name);
  if (table) {
    if (table.columns.has(LOGIN)) {
      await transaction.query(
        sql`insert into _entity_admin (key, value) select ${sql.lit(FORMER_USER)} || cast(id as text), cast(${new Date().toISOString()} as text) from ${sql.id(name)} where true on conflict (key) do nothing`,
      );
    }
    await releaseReferences(ledger, name);
    for (const other of await sqliteReferrers(ledger, name)) {
      if (other !== name) await alterTable(ledger, bareChange(await requireTable(ledger, other)));
    }
    await transaction.queryText(`drop table ${quoted(name)}`);
    await transaction.query(sql`delete from _files where entity = ${name}`);
  }
  await transaction.query(sql`delete from _sessions where entity = ${name}`);
  await retireEntity(transaction, name);
  await ledger.forgetTable(name);
}
