import type { SqlDialect } from './SqlDialect.js';
import {
  quoted,
  sqlTypeOf,
  type ColumnSpec,
  type ConstraintSpec,
  type IndexSpec,
  type TableSpec,
} from './tableSpec.js';

/** Checked at commit, so that one transaction may write rows that refer to each other in any order. */
const referenceSql = (table: string) => `references ${quoted(table)} ("id") deferrable initially deferred`;

const constraintSql = ({ name, check, references }: ConstraintSpec, foreignKey = '') =>
  `constraint ${quoted(name)} ${references ? foreignKey + referenceSql(references) : `check (${check})`}`;

/** PostgreSQL wants a table to exist before it is referred to, so its references are added afterwards. */
export function columnSql({ name, type, notNull, constraints }: ColumnSpec, dialect: SqlDialect): string {
  const isCounted = name === 'id' && type === 'integer';
  return [
    quoted(name),
    isCounted ? dialect.integerKey : sqlTypeOf(type, dialect),
    !isCounted && notNull && 'not null',
    !isCounted && name === 'id' && 'primary key',
    ...constraints
      .filter(({ references }) => !references || dialect.name === 'sqlite')
      .map((constraint) => constraintSql(constraint)),
  ]
    .filter(Boolean)
    .join(' ');
}

/** `others` are further definitions, in SQL. */
export function createTableSql(
  { name, columns }: TableSpec,
  dialect: SqlDialect,
  others: string[] = [],
): string {
  const definitions = [...columns.map((column) => columnSql(column, dialect)), ...others];
  return `create table ${quoted(name)} (${definitions.join(', ')})`;
}

export const addConstraintSql = (table: string, column: string, constraint: ConstraintSpec): string =>
  `alter table ${quoted(table)} add ${constraintSql(constraint, `foreign key (${quoted(column)}) `)}`;

export const createIndexSql = (table: string, { name, unique, keys }: IndexSpec): string =>
  `create ${unique ? 'unique ' : ''}index ${quoted(name)} on ${quoted(table)} (${keys.join(', ')})`;
