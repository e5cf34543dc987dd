import type { SqlDialect } from './SqlDialect.js';
import { objectName, quoted, type ColumnSpec, type IndexSpec, type TableSpec } from './tableSpec.js';

/** Checked at commit, so that one transaction may write rows that refer to each other in any order. */
const referenceSql = (table: string) => `references ${quoted(table)} ("id") deferrable initially deferred`;

function columnSql(table: string, column: ColumnSpec, dialect: SqlDialect): string {
  const { name, type, notNull, check, references } = column;
  if (name === 'id' && type === 'integer') return `"id" ${dialect.integerKey}`;
  return [
    quoted(name),
    dialect.columnTypes[type],
    notNull && 'not null',
    name === 'id' && 'primary key',
    check && `constraint ${quoted(objectName(`${table}_${name}`, 'check'))} check (${check})`,
    references && dialect.name === 'sqlite' && referenceSql(references),
  ]
    .filter(Boolean)
    .join(' ');
}

export const createTableSql = ({ name, columns }: TableSpec, dialect: SqlDialect): string =>
  `create table ${quoted(name)} (${columns.map((column) => columnSql(name, column, dialect)).join(', ')})`;

/** PostgreSQL wants a table to exist before it is referred to, and SQLite cannot add a reference later. */
export const addReferenceSql = (table: string, column: string, target: string): string =>
  `alter table ${quoted(table)} add constraint ${quoted(objectName(`${table}_${column}`, 'reference'))} foreign key (${quoted(column)}) ${referenceSql(target)}`;

export const createIndexSql = (table: string, { name, unique, keys }: IndexSpec): string =>
  `create ${unique ? 'unique ' : ''}index ${quoted(name)} on ${quoted(table)} (${keys.join(', ')})`;
