import { quoted } from '../db/quoted.js';
import type { SqlDialect } from '../db/SqlDialect.js';
import {
  isCounted,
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

export function columnSql({ name, type, notNull, constraints }: ColumnSpec, dialect: SqlDialect): string {
  const isCountedKey = name === 'id' && isCounted(type);
  return [
    quoted(name),
    isCountedKey ? dialect.schema.countedKey(sqlTypeOf(type, dialect)) : sqlTypeOf(type, dialect),
    !isCountedKey && notNull && 'not null',
    !isCountedKey && name === 'id' && 'primary key',
    ...constraints
      .filter(({ references }) => !references || dialect.schema.refersAhead)
      .map((constraint) => constraintSql(constraint)),
  ]
    .filter(Boolean)
    .join(' ');
}

export const createTableSql = ({ name, columns }: TableSpec, dialect: SqlDialect): string =>
  `create table ${quoted(name)} (${columns.map((column) => columnSql(column, dialect)).join(', ')})`;

export const addConstraintSql = (table: string, column: string, constraint: ConstraintSpec): string =>
  `alter table ${quoted(table)} add ${constraintSql(constraint, `foreign key (${quoted(column)}) `)}`;

export const createIndexSql = (table: string, { name, unique, keys }: IndexSpec): string =>
  `create ${unique ? 'unique ' : ''}index ${quoted(name)} on ${quoted(table)} (${keys.join(', ')})`;
