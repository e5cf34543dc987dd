import { sql } from 'kysely';
import type { Id, Values } from '../../../src/model/Backend.js';
import { fieldTypes } from '../../../src/model/fieldTypes/index.js';
import type { Transaction } from '../db/Database.js';
import { updateColumns, type Column } from '../sql/writeSql.js';
import type { StoredTable } from './readTable.js';

const PAGE = 1000;

/** Sets columns from what `valuesOf` makes of another one, in each row where that is not null. It holds a page at a time. */
export async function fillColumns(
  transaction: Transaction,
  table: StoredTable,
  source: string,
  targets: readonly Column[],
  valuesOf: (raw: unknown, id: Id) => Values,
): Promise<void> {
  const idField: Column = {
    name: 'id',
    storedAs: fieldTypes[table.columns.get('id')?.type ?? 'string'].storedAs,
  };
  // A number would lose a bigint's last digits.
  const exactly = (column: string) => {
    const type = table.columns.get(column)?.type;
    const isBig = type !== undefined && fieldTypes[type].storedAs === 'bigint';
    return isBig ? sql`cast(${sql.id(column)} as text)` : sql.id(column);
  };
  for (let later = sql``; ;) {
    // Without parameters it is not kept prepared, which it could not stay once the column's type changes.
    const rows = await transaction.query(
      sql`select ${exactly('id')} as _key, ${exactly(source)} as value from ${sql.id(table.name)} where ${sql.id(source)} is not null${later} order by id limit ${sql.lit(PAGE)}`,
    );
    const filled = rows.map(({ _key: id, value }) => ({ ...valuesOf(value, id as Id), id }));
    await updateColumns(transaction, { name: table.name, idField }, targets, filled);
    if (rows.length < PAGE) return;
    later = sql` and id > ${sql.lit(rows.at(-1)?._key)}`;
  }
}

export const fillColumn = (
  transaction: Transaction,
  table: StoredTable,
  source: string,
  target: Column,
  valueOf: (raw: unknown, id: Id) => unknown,
): Promise<void> =>
  fillColumns(transaction, table, source, [target], (raw, id) => ({ [target.name]: valueOf(raw, id) }));
