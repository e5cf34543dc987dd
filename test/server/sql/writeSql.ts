import { sql } from 'kysely';
import { batchesOf } from '../../../src/csv/batchesOf.js';
import type { Id, Values } from '../../../src/model/Backend.js';
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import type { Connection } from '../db/Database.js';
import type { Sql } from '../db/SqlDialect.js';
import { quoted } from '../db/quoted.js';
import type { BoundTable } from '../storage/BoundTable.js';

export interface Column {
  name: string;
  /** Its name in the table, where that differs from its name in a row. */
  storedName?: string;
  storedAs: StorageKind;
}

/** SQLite takes 32,766 parameters in a statement. */
const MOST_PARAMETERS = 30_000;

export const chunksOf = <T>(rows: readonly T[], width: number): Iterable<T[]> =>
  batchesOf(rows, Math.min(1000, Math.floor(MOST_PARAMETERS / width)));

function encode({ dialect }: Connection, { name, storedAs }: Column, row: Values): unknown {
  const value = row[name] ?? null;
  return value === null ? null : dialect.encode(storedAs, value);
}

/** A `values` list is built as text, since a node for each of thousands of parameters would cost more than the write. */
function valuesOf(
  connection: Connection,
  columns: readonly Column[],
  rows: readonly Values[],
  isTyped: boolean,
) {
  const parameters: unknown[] = [];
  const tuples = rows.map((row) => {
    const marks = columns.map((column) =>
      connection.dialect.mark(
        parameters.push(encode(connection, column, row)),
        isTyped ? column.storedAs : undefined,
      ),
    );
    return `(${marks.join(', ')})`;
  });
  return { text: `values ${tuples.join(', ')}`, parameters };
}

export async function insertRows(
  connection: Connection,
  table: string,
  columns: readonly Column[],
  rows: readonly Values[],
): Promise<void> {
  const names = columns.map(({ name, storedName = name }) => quoted(storedName)).join(', ');
  for (const chunk of chunksOf(rows, columns.length)) {
    const { text, parameters } = valuesOf(connection, columns, chunk, false);
    await connection.queryText(`insert into ${quoted(table)} (${names}) ${text}`, parameters);
  }
}

/** Gives each row, found by its `id`, its own values for the same columns. */
export async function updateColumns(
  connection: Connection,
  { name: tableName, idField: key }: { name: string; idField: Column },
  columns: readonly Column[],
  rows: readonly Values[],
): Promise<void> {
  const table = quoted(tableName);
  const assignments = columns
    .map(({ name, storedName = name }, at) => `${quoted(storedName)} = _given.column${at + 2}`)
    .join(', ');
  for (const chunk of chunksOf(rows, columns.length + 1)) {
    const { text, parameters } = valuesOf(connection, [key, ...columns], chunk, true);
    await connection.queryText(
      `update ${table} set ${assignments} from (${text}) as _given where ${table}.${quoted(key.storedName ?? key.name)} = _given.column1`,
      parameters,
    );
  }
}

export function deleteSql(table: BoundTable, ids: readonly Id[]): Sql {
  const { kind, column } = table.column('id');
  return sql`delete from ${sql.raw(table.name)} where ${table.dialect.isAmong(kind, sql.raw(column), ids)}`;
}
