import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Connection } from '../db/Database.js';
import { quoted } from '../db/quoted.js';
import { LOGIN } from '../storage/StorageMapping.js';
import { findRows } from './findRows.js';
import type { TableChange } from './TableChange.js';

const isText = (type: string | undefined) => type === 'string' || type === 'text';

/** Says of each column that would lose its values what to do about it. */
export async function findLosses(
  connection: Connection,
  entity: EntityInfo,
  change: TableChange,
): Promise<string[]> {
  const { modelClass } = entity;
  const table = change.spec.name;
  const filled = (column: string) => findRows(connection, table, `${quoted(column)} is not null`);
  const losses: string[] = [];
  const newcomers = change.added.filter(({ name }) => name !== LOGIN);
  // Beside a new column, one that is gone may have been renamed. A required one would get rows without a value.
  const doubtful = change.spare.filter((name) => newcomers.length > 0 || change.optional.includes(name));
  for (const name of [...change.removed, ...doubtful]) {
    const rows = name !== LOGIN && (await filled(name));
    if (!rows) continue;
    const successor =
      newcomers.find(({ type }) => type === change.stored.columns.get(name)?.type)?.name ?? 'newName';
    losses.push(
      `${modelClass.name}.${name} is gone from the model but has a value in ${rows}. Put it back, or add a migration with db.renameField('${table}', '${name}', '${successor}') or db.dropField('${table}', '${name}').`,
    );
  }
  for (const column of change.retyped) {
    const { name, type } = column;
    const old = change.stored.columns.get(name);
    const fits = old?.type
      ? isText(old.type) && isText(type)
      : !change.newStorage(connection.dialect).includes(column);
    const rows = !fits && (await filled(name));
    if (!rows) continue;
    const remedy =
      name === 'id'
        ? 'A key cannot be converted: put it back, and copy the rows to a new entity'
        : `Put the type back, or add a migration with db.convertField('${table}', '${name}', '${type}', (value) => …)`;
    losses.push(
      `${modelClass.name}.${name} changed from ${old?.type ?? old?.storage} to ${type} but has a value in ${rows}. ${remedy}.`,
    );
  }
  return losses;
}
