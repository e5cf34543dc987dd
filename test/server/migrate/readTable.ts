import { sql } from 'kysely';
import type { StoredType } from '../../../src/model/fieldTypes/index.js';
import type { Connection, RawRow } from '../db/Database.js';
import { quoted } from '../db/tableSpec.js';
import type { Ledger, TableRecord } from './Ledger.js';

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
}

interface Catalogue {
  columns: RawRow[];
  has: (constraintOrIndex: string) => boolean;
}

const SHORT_NAMES: Readonly<Record<string, string>> = {
  'timestamp with time zone': 'timestamptz',
  'time without time zone': 'time',
};

async function readSqlite(connection: Connection, name: string): Promise<Catalogue> {
  const objects = await connection.query(sql`select sql from sqlite_master where tbl_name = ${name}`);
  const text = objects.map((object) => object.sql).join();
  const columns = await connection.query(
    sql`select name, lower(type) as storage, "notnull" or pk as required from pragma_table_info(${name})`,
  );
  return { columns: objects.length > 0 ? columns : [], has: (object) => text.includes(quoted(object)) };
}

async function readPostgres(connection: Connection, name: string): Promise<Catalogue> {
  const table = sql`to_regclass(${quoted(name)})`;
  const columns = await connection.query(
    sql`select attname as name, format_type(atttypid, null) as storage, attnotnull as required from pg_attribute where attrelid = ${table} and attnum > 0 and not attisdropped order by attnum`,
  );
  const objects = await connection.query(
    sql`select conname as name from pg_constraint where conrelid = ${table} union all select relname from pg_index join pg_class on pg_class.oid = indexrelid where indrelid = ${table}`,
  );
  return { columns, has: (object) => objects.some((row) => row.name === object) };
}

/** Undefined where the server has no such table. The catalogue has the last word, as the app may run SQL of its own. */
export async function readTable(ledger: Ledger, name: string): Promise<StoredTable | undefined> {
  const { transaction } = ledger;
  const { dialect } = transaction;
  const record = ledger.table(name);
  if (!record) return undefined;
  const { columns, has } = await (dialect.name === 'sqlite' ? readSqlite : readPostgres)(transaction, name);
  if (columns.length === 0) return undefined;
  const columnOf = (row: RawRow): StoredColumn => {
    const storage = SHORT_NAMES[String(row.storage)] ?? String(row.storage);
    const noted = record.columns[String(row.name)];
    const type = noted && dialect.columnTypes[noted] === storage ? noted : undefined;
    return { name: String(row.name), storage, notNull: Boolean(row.required), type };
  };
  return {
    name,
    record,
    columns: new Map(columns.map(columnOf).map((column) => [column.name, column])),
    constraints: record.constraints.filter(has),
    indexes: record.indexes.filter(has),
  };
}

export async function requireTable(ledger: Ledger, name: string): Promise<StoredTable> {
  const table = await readTable(ledger, name);
  if (!table)
    throw new Error(`There is no entity "${name}". The database has ${ledger.tableNames.join(', ')}.`);
  return table;
}
