import { sql } from 'kysely';
import { FORMER_USER } from '../db/ownTables.js';
import { quoted } from '../db/quoted.js';
import { LOGIN } from '../storage/StorageMapping.js';
import { alterTable } from './alterTable.js';
import { bareChange } from './bareChange.js';
import { checkName } from './checkName.js';
import { findRows } from './findRows.js';
import { renameEntityInHistory, retireEntity } from './history.js';
import type { Ledger } from './Ledger.js';
import { readTable, requireTable } from './readTable.js';
import { releaseReferences } from './releaseReferences.js';

/** An empty table that the models have left behind gives way to one that takes its name. */
async function freeName(ledger: Ledger, from: string, to: string): Promise<void> {
  const isSame = (name: string) => name.toLowerCase() === to.toLowerCase();
  for (const name of ledger.tableNames.filter((other) => other !== from && isSame(other))) {
    const rows = (await readTable(ledger, name)) && (await findRows(ledger.transaction, name));
    if (rows) throw new Error(`There is an entity "${name}" already, with ${rows}. Rename or drop it first.`);
    await dropEntity(ledger, name);
  }
  if (!isSame(from) && (await ledger.occupantOf(to)))
    throw new Error(`The database has something called "${to}" that entity-admin did not make.`);
}

export async function renameEntity(ledger: Ledger, from: string, to: string): Promise<void> {
  const { transaction } = ledger;
  checkName(to, 'table');
  await requireTable(ledger, from);
  if (from === to) return;
  await freeName(ledger, from, to);
  for (const name of new Set([from, ...(await releaseReferences(ledger, from))]))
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

async function dropTable(ledger: Ledger, name: string): Promise<void> {
  const { transaction } = ledger;
  const table = await readTable(ledger, name);
  if (table) {
    if (table.columns.has(LOGIN)) {
      await transaction.query(
        sql`insert into _entity_admin (key, value) select ${sql.lit(FORMER_USER)} || cast(id as text), cast(${new Date().toISOString()} as text) from ${sql.id(name)} where true on conflict (key) do nothing`,
      );
    }
    for (const other of await releaseReferences(ledger, name)) {
      if (other !== name) await alterTable(ledger, bareChange(await requireTable(ledger, other)));
    }
    await transaction.queryText(`drop table ${quoted(name)}`);
  }
  await ledger.forgetTable(name);
}

/**
 * The audit trail stays, as it does for deleted rows. An entity that has moved to an existing table loses only its
 * former table.
 */
export async function dropEntity(ledger: Ledger, name: string): Promise<void> {
  const { transaction } = ledger;
  const hadTable = (await readTable(ledger, name)) !== undefined;
  await dropTable(ledger, name);
  if (ledger.mapped.has(name)) return;
  if (hadTable) await transaction.query(sql`delete from _files where entity = ${name}`);
  await transaction.query(sql`delete from _sessions where entity = ${name}`);
  await retireEntity(transaction, name);
}
