import type { StoredTable } from './readTable.js';
import { TableChange } from './TableChange.js';
import type { ColumnSpec } from './tableSpec.js';

/**
 * Takes the server's constraints and indexes off a table, as they are about its old names and types. Comparing with
 * the models brings them back. `without` are columns to drop, unless `more` has them anew.
 */
export function bareChange(table: StoredTable, without: string[] = [], more: ColumnSpec[] = []): TableChange {
  const columns = [...table.columns.values()].flatMap(({ name, type, notNull }) =>
    type && !without.includes(name) ? [{ name, type, notNull, constraints: [] }] : [],
  );
  return new TableChange(table, { name: table.name, columns: [...columns, ...more], indexes: [] }, without);
}
