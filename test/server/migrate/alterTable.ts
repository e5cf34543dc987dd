import { quoted } from '../db/quoted.js';
import type { Rebuild } from '../db/schema/SchemaDialect.js';
import type { SqlDialect } from '../db/SqlDialect.js';
import type { Ledger } from './Ledger.js';
import { releaseReferences } from './releaseReferences.js';
import type { Sources, TableChange } from './TableChange.js';
import { isCounted, sqlTypeOf } from './tableSpec.js';
import { addConstraintSql, columnSql, createIndexSql } from './tableSql.js';

async function alterInPlace(ledger: Ledger, change: TableChange, sources: Sources): Promise<void> {
  const { transaction } = ledger;
  const { dialect } = transaction;
  const table = change.spec.name;
  const alter = (action: string) => transaction.queryText(`alter table ${quoted(table)} ${action}`);
  for (const name of change.oldConstraints) await alter(`drop constraint ${quoted(name)}`);
  for (const name of change.optional) await alter(`alter ${quoted(name)} drop not null`);
  const retyped = change.newStorage(dialect);
  for (const column of change.spec.columns) {
    const source = sources[column.name];
    if (!source && !retyped.includes(column)) continue;
    const type = sqlTypeOf(column.type, dialect);
    if (column.name === 'id') {
      await releaseReferences(ledger, table);
      await alter(`drop "id", add ${columnSql(column, dialect)}`);
    } else if (source && !retyped.includes(column)) {
      // PostgreSQL refuses `alter … type` for a column that a view uses, even where the type stays.
      await transaction.queryText(`update ${quoted(table)} set ${quoted(column.name)} = ${quoted(source)}`);
    } else {
      await alter(`alter ${quoted(column.name)} type ${type} using ${source ? quoted(source) : 'null'}`);
    }
  }
  for (const name of change.removed) await alter(`drop ${quoted(name)}`);
  for (const column of change.added)
    await alter(`add ${quoted(column.name)} ${sqlTypeOf(column.type, dialect)}`);
  for (const { name } of change.required) await alter(`alter ${quoted(name)} set not null`);
  for (const { column, constraint } of change.newConstraints)
    await transaction.queryText(addConstraintSql(table, column, constraint));
}

function rebuildOf(
  { stored, spec, removed, optional, retyped }: TableChange,
  sources: Sources,
  dialect: SqlDialect,
): Rebuild {
  const kept = [...stored.columns.keys()].filter((name) => !removed.includes(name));
  return {
    table: spec.name,
    definitions: new Map(spec.columns.map((column) => [column.name, columnSql(column, dialect)])),
    copied: new Map(kept.map((name) => [name, sources[name] ?? name])),
    removed,
    optional,
    keepsCounter: isCounted(stored.columns.get('id')?.type) && !retyped.some(({ name }) => name === 'id'),
  };
}

/** Carries out a change without asking the rows. A column whose type in SQL changes must be empty or have a source. */
export async function alterTable(ledger: Ledger, change: TableChange, sources: Sources = {}): Promise<void> {
  const { transaction } = ledger;
  const { dialect } = transaction;
  const { spec } = change;
  for (const name of change.oldIndexes) await transaction.queryText(`drop index ${quoted(name)}`);
  const isOnlyAdding =
    !change.changesRules && change.removed.length + change.newStorage(dialect).length === 0;
  const { rebuildTable } = dialect.schema;
  if (rebuildTable && !isOnlyAdding) await rebuildTable(transaction, rebuildOf(change, sources, dialect));
  else await alterInPlace(ledger, change, sources);
  for (const index of change.newIndexes) await transaction.queryText(createIndexSql(spec.name, index));
  await ledger.noteTable(spec.name, change.record);
}
