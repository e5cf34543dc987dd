import type { DataRow, Values } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import type { FieldInfo } from '../model/FieldInfo.js';

/** A value in its field's type. One that the model has no room for, such as a new enum key, stays as it came. */
export function readValue(field: FieldInfo | undefined, value: unknown): unknown {
  const isReady = !field || field.storedAs === 'json' || typeof value === 'boolean';
  return isReady ? value : (field.coerce(value) ?? value);
}

/** Gives the values of a row from the wire, and of its related rows, their fields' types. */
export function readRow(entity: EntityInfo, wire: Values): DataRow {
  const row: Values = {};
  for (const name in wire) {
    const value = wire[name];
    const target = value ? entity.findRelation(name)?.target : undefined;
    if (!target) row[name] = readValue(entity.findField(name), value);
    else if (Array.isArray(value)) row[name] = value.map((item: Values) => readRow(target, item));
    else row[name] = readRow(target, value as Values);
  }
  return row as DataRow;
}
