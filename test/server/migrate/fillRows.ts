import { sql } from 'kysely';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import { fieldTypes } from '../../../src/model/fieldTypes/index.js';
import { isEmpty } from '../../../src/query/isEmpty.js';
import { foldCase } from '../../../src/query/text.js';
import type { Transaction } from '../db/Database.js';
import { defaultsOf } from '../defaultsOf.js';
import { LOGIN, mappingOf } from '../storage/StorageMapping.js';
import { converterOf } from './converterOf.js';
import { fillColumn, fillColumns } from './fillColumn.js';
import type { StoredTable } from './readTable.js';
import type { TableChange } from './TableChange.js';

/** Sign-in looks up a folded copy of the email address, which a migration's SQL may have outdated. */
export const fillLogins = (transaction: Transaction, table: StoredTable): Promise<void> =>
  fillColumn(transaction, table, 'email', { name: LOGIN, storedAs: 'text' }, (email) =>
    foldCase(String(email)),
  );

/** Gives existing rows the defaults of new fields, and checks the values of columns that the app's own SQL made. */
export async function fillRows(
  transaction: Transaction,
  entity: EntityInfo,
  change: TableChange,
): Promise<void> {
  const { dialect } = transaction;
  const { stored } = change;
  // An instance runs the class's initialisers, so none is made that no row needs.
  const rows =
    change.added.length > 0 ? await transaction.query(sql`select 1 from ${sql.id(stored.name)} limit 2`) : [];
  const samples = rows.map(() => defaultsOf(entity));
  const [first = {}, second = first] = samples;
  const varying: FieldInfo[] = [];
  for (const { name: column } of change.added) {
    const field = mappingOf(entity).fieldIn(column);
    if (!field || isEmpty(first[field.name])) continue;
    const { name } = field;
    // A default such as a random token has to differ from row to row.
    if (!field.isSame(first[name], second[name])) {
      varying.push(field);
      continue;
    }
    await transaction.query(
      sql`update ${sql.id(stored.name)} set ${sql.id(column)} = ${dialect.encode(field.storedAs, first[name])}`,
    );
  }
  const targets = varying.map(({ name, storedAs }) => ({
    name,
    storedName: mappingOf(entity).column(name),
    storedAs,
  }));
  if (targets.length > 0)
    await fillColumns(transaction, stored, 'id', targets, () => samples.shift() ?? defaultsOf(entity));
  for (const { name, type } of change.retyped) {
    const old = stored.columns.get(name);
    if (!old || old.type) continue;
    const valueOf = converterOf(
      dialect,
      `${entity.modelClass.name}.${name}`,
      fieldTypes[type].storedAs === 'datetime' ? 'string' : type,
      type,
    );
    // The column is read as the type that it has from now on.
    const adopted = { ...stored, columns: new Map(stored.columns).set(name, { ...old, type }) };
    await fillColumn(transaction, adopted, name, { name, storedAs: fieldTypes[type].storedAs }, valueOf);
  }
  if (change.added.some(({ name }) => name === LOGIN)) await fillLogins(transaction, stored);
}
