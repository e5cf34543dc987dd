import { sql } from 'kysely';
import type { Id, Values } from '../../../src/model/Backend.js';
import type { Connection, RawRow } from '../db/Database.js';
import { quoted } from '../db/quoted.js';
import type { Sql } from '../db/SqlDialect.js';
import type { BoundColumn } from '../storage/BoundColumn.js';
import type { BoundTable } from '../storage/BoundTable.js';
import { insertBatches } from './insertBatches.js';
import { Table } from './Table.js';
import { chunksOf } from './writeSql.js';

// Each of these gives the ids of the rows that the database says it has written, which a trigger or a policy may change.

/** SQLite's `returning` knows a table by its own name only. */
const targetOf = (bound: BoundTable) => new Table(bound, 0, quoted(bound.existing?.facts.name ?? ''));

const onConflict = ({ dialect, existing }: BoundTable) =>
  existing ? dialect.existing.onConflict(existing.facts) : '';

const idsOf = (table: Table, raws: readonly RawRow[]) => raws.map(({ _id }) => table.decode('id', _id) as Id);

/** A value that is undefined takes its column's default. */
export async function insertExisting(
  connection: Connection,
  bound: BoundTable,
  writable: readonly BoundColumn[],
  rows: readonly Values[],
): Promise<Id[]> {
  const { dialect } = connection;
  const table = targetOf(bound);
  const returning = `returning ${bound.findValue('id')?.selected(table.alias)} as _id`;
  const ids: Id[] = [];
  for (const { rows: chunk, arrange } of insertBatches(bound, writable, rows)) {
    const given = writable.filter(({ name }) => chunk.some((row) => row[name] !== undefined));
    const columns = given.length === 0 && chunk.length > 1 ? bound.key : given;
    const parameters: unknown[] = [];
    const markOf = (column: BoundColumn, value: unknown) =>
      value === undefined ? 'default' : column.written(dialect.mark(parameters.push(column.encode(value))));
    const tuples = chunk.map(
      (row) => `(${columns.map((column) => markOf(column, row[column.name])).join(', ')})`,
    );
    const values =
      columns.length === 0
        ? 'default values'
        : `(${columns.map(({ column }) => column).join(', ')}) values ${tuples.join(', ')}`;
    const text = `insert${onConflict(bound)} into ${bound.name} ${values} ${returning}`;
    ids.push(...arrange(idsOf(table, await connection.queryText(text, parameters))));
  }
  return ids;
}

function writtenSql(column: BoundColumn, value: unknown): Sql {
  const [before = '', after = ''] = column.written('\0').split('\0');
  return sql`${sql.raw(before)}${column.encode(value)}${sql.raw(after)}`;
}

/** Gives each row, found by its `id`, its own values for the same columns. */
export async function updateExisting(
  connection: Connection,
  bound: BoundTable,
  columns: readonly BoundColumn[],
  rows: readonly Values[],
): Promise<Id[]> {
  const { dialect } = connection;
  const table = targetOf(bound);
  const keyType = sql.raw(dialect.columnTypes[table.kindOf('id')]);
  const assignments = sql.raw(
    columns.map(({ column }, at) => `${column} = _given.column${at + 2}`).join(', '),
  );
  const ids: Id[] = [];
  for (const chunk of chunksOf(rows, columns.length + 1)) {
    const tuples = chunk.map(
      (row) =>
        sql`(cast(${row.id} as ${keyType}), ${sql.join(columns.map((column) => writtenSql(column, row[column.name])))})`,
    );
    const isGiven = table.narrowed(
      'id',
      chunk.map(({ id }) => id),
      sql`${table.column('id')} = _given.column1`,
    );
    const statement = sql`update${sql.raw(onConflict(bound))} ${sql.raw(bound.name)} set ${assignments} from (values ${sql.join(tuples)}) as _given where ${isGiven} returning ${table.selected('id')} as _id`;
    ids.push(...idsOf(table, await connection.query(statement)));
  }
  return ids;
}

export async function deleteExisting(
  connection: Connection,
  bound: BoundTable,
  ids: readonly Id[],
): Promise<Id[]> {
  const table = targetOf(bound);
  const statement = sql`delete from ${sql.raw(bound.name)} where ${table.isAmong('id', ids)} returning ${table.selected('id')} as _id`;
  return idsOf(table, await connection.query(statement));
}
