import { sql } from 'kysely';
import type { StoredType } from '../../../src/model/fieldTypes/index.js';
import type { Connection, RawRow } from '../db/Database.js';
import type { Sql } from '../db/SqlDialect.js';
import { quoted, sqlTypeOf } from '../db/tableSpec.js';
import type { Ledger, TableRecord } from './Ledger.js';
import { splitDefinitions } from './splitDefinitions.js';

export interface StoredColumn {
  name: string;
  /** The type in SQL. */
  storage: string;
  notNull: boolean;
  /** Undefined for a column that the app's own SQL made or altered. */
  type: StoredType | undefined;
}

/** One of the server's tables as it is now. */
export interface StoredTable {
  name: string;
  record: TableRecord;
  columns: Map<string, StoredColumn>;
  /** The server's own, where they are still there. */
  constraints: string[];
  indexes: string[];
  /** Whether one of those is about a column. */
  covers: (constraintOrIndex: string, column: string) => boolean;
}

interface Catalogue {
  columns: RawRow[];
  has: (constraintOrIndex: string) => boolean;
  covers: StoredTable['covers'];
}

const SHORT_NAMES: Readonly<Record<string, string>> = {
  'timestamp with time zone': 'timestamptz',
  'time without time zone': 'time',
};

async function readSqlite(connection: Connection, name: string): Promise<Catalogue> {
  const objects = await connection.query(
    sql`select type, name, sql from sqlite_master where tbl_name = ${name}`,
  );
  const text = objects.map((object) => object.sql).join();
  const columns = await connection.query(
    sql`select name, lower(type) as storage, "notnull" or pk as required from pragma_table_info(${name})`,
  );
  function covers(object: string, column: string): boolean {
    const index = objects.find((row) => row.name === object)?.sql as string | undefined;
    if (index) return index.includes(quoted(column), index.indexOf('('));
    return splitDefinitions(String(objects.find(({ type }) => type === 'table')?.sql)).some(
      (definition) => definition.name === column && definition.text.includes(quoted(object)),
    );
  }
  return {
    columns: objects.length > 0 ? columns : [],
    has: (object) => text.includes(quoted(object)),
    covers,
  };
}

/** A table of the server's own schema, and never its namesake further along the search path. */
export const postgresTable = (name: string): Sql =>
  sql`to_regclass(quote_ident(current_schema()) || '.' || ${quoted(name)})`;

async function readPostgres(connection: Connection, name: string): Promise<Catalogue> {
  const table = postgresTable(name);
  const columns = await connection.query(
    sql`select attname as name, format_type(atttypid, null) as storage, attnotnull as required from pg_attribute where attrelid = ${table} and attnum > 0 and not attisdropped order by attnum`,
  );
  const objects = await connection.query(
    sql`select object.name, attname as covered from (select conname as name, oid, tableoid from pg_constraint where conrelid = ${table} union all select relname, pg_class.oid, pg_class.tableoid from pg_index join pg_class on pg_class.oid = indexrelid where indrelid = ${table}) as object left join pg_depend on classid = object.tableoid and objid = object.oid and refobjid = ${table} left join pg_attribute on attrelid = refobjid and attnum = refobjsubid`,
  );
  return {
    columns,
    has: (object) => objects.some((row) => row.name === object),
    covers: (object, column) => objects.some((row) => row.name === object && row.covered === column),
  };
}

/** Undefined where the server has no such table. The catalogue has the last word, as the app may run SQL of its own. */
export async function readTable(ledger: Ledger, name: string): Promise<StoredTable | undefined> {
  const { transaction } = ledger;
  const { dialect } = transaction;
  const record = ledger.table(name);
  if (!record) return undefined;
  const { columns, has, covers } = await (dialect.name === 'sqlite' ? readSqlite : readPostgres)(
    transaction,
    name,
  );
  if (columns.length === 0) return undefined;
  const columnOf = (row: RawRow): StoredColumn => {
    const storage = SHORT_NAMES[String(row.storage)] ?? String(row.storage);
    const noted = record.columns[String(row.name)];
    const type = noted && sqlTypeOf(noted, dialect) === storage ? noted : undefined;
    return { name: String(row.name), storage, notNull: Boolean(row.required), type };
  };
  return {
    name,
    record,
    columns: new Map(columns.map(columnOf).map((column) => [column.name, column])),
    constraints: record.constraints.filter(has),
    indexes: record.indexes.filter(has),
    covers,
  };
}

export async function requireTable(ledger: Ledger, name: string): Promise<StoredTable> {
  const table = await readTable(ledger, name);
  if (!table)
    throw new Error(`There is no entity "${name}". The database has ${ledger.tableNames.join(', ')}.`);
  return table;
}
