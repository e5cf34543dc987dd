import { fieldTypes, type StoredType } from '../../../src/model/fieldTypes/index.js';
import type { Ledger, TableRecord } from './Ledger.js';
import { sqlTypeOf } from './tableSpec.js';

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

/** Undefined where the server has no such table. The catalogue has the last word, as the app may run SQL of its own. */
export async function readTable(ledger: Ledger, name: string): Promise<StoredTable | undefined> {
  const { transaction } = ledger;
  const { dialect } = transaction;
  const record = ledger.table(name);
  if (!record) return undefined;
  const { columns, has, covers } = await dialect.schema.describeTable(transaction, name);
  if (columns.length === 0) return undefined;
  const typeOf = ({ name: column, storage }: Omit<StoredColumn, 'type'>) => {
    const noted = record.columns[column];
    // A newer release may have noted a type that this one lacks.
    return noted && Object.hasOwn(fieldTypes, noted) && sqlTypeOf(noted, dialect) === storage
      ? noted
      : undefined;
  };
  return {
    name,
    record,
    columns: new Map(columns.map((column) => [column.name, { ...column, type: typeOf(column) }])),
    constraints: record.constraints.filter(has),
    indexes: record.indexes.filter(has),
    covers,
  };
}

export async function requireTable(ledger: Ledger, name: string): Promise<StoredTable> {
  const table = await readTable(ledger, name);
  if (!table && ledger.mapped.has(name))
    throw new Error(
      `${name} is kept in an existing table, which the server never alters. Change the table with its owner's tools, and then the model.`,
    );
  if (!table)
    throw new Error(`There is no entity "${name}". The database has ${ledger.tableNames.join(', ')}.`);
  return table;
}
