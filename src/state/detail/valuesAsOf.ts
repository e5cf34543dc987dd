import type { HistoryEntry } from '../../data/DataSource.js';
import type { DataRow, RowRights, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';

/**
 * What has to change for a row to be as it was after one entry of its history, which is newest first. It leaves
 * out what the user may not change, and passwords and files, which a history does not keep.
 */
export function valuesAsOf(
  entity: EntityInfo,
  row: DataRow,
  rights: RowRights,
  entries: readonly HistoryEntry[],
  index: number,
): Values {
  const then = new Map<string, unknown>();
  for (const { changes } of entries.slice(0, index))
    for (const { field, from } of changes) then.set(field, from);
  for (const { field, to } of entries[index]?.changes ?? []) then.set(field, to);
  const restorable = [...then].filter(([name, value]) => {
    const field = entity.findField(name);
    if (!field || field.isSystem || field.isWriteOnly || field.type.isFile || field.crud?.isReadonly)
      return false;
    return (
      ![...rights.readOnlyFields, ...rights.hiddenFields].includes(name) && !field.isSame(value, row[name])
    );
  });
  return Object.fromEntries(rights.update ? restorable : []);
}
