import { sql } from 'kysely';
import { quoted } from '../db/tableSpec.js';
import { alterTable } from './alterTable.js';
import { bareChange } from './bareChange.js';
import { checkName } from './checkName.js';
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

export async function renameEntity(ledger: Ledger, from: string, to: string): Promise<void> {
  const { transaction } = ledger;
  checkName(to);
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
  await transaction.query(sql`update _audit set entity = ${to} where entity = ${from}`);
  await transaction.query(sql`update _audit set user_entity = ${to} where user_entity = ${from}`);
  // A session's token starts with the old name.
  await transaction.query(sql`delete from _sessions where entity = ${from}`);
}

/** The audit trail stays, as it does for deleted rows. */
export async function dropEntity(ledger: Ledger, name: string): Promise<void> {
  const { transaction } = ledger;
  if (await readTable(ledger, name)) {
    await releaseReferences(ledger, name);
    await transaction.queryText(`drop table ${quoted(name)}`);
    await transaction.query(sql`delete from _files where entity = ${name}`);
  }
  await transaction.query(sql`delete from _sessions where entity = ${name}`);
  await ledger.forgetTable(name);
}
