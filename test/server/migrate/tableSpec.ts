import { sql } from 'kysely';
import { whenOf } from '../../../src/model/conditions/whenOf.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import { exactDigits } from '../../../src/model/fieldTypes/digits.js';
import { fieldTypes, type StoredType } from '../../../src/model/fieldTypes/index.js';
import { uniqueKeysOf, type UniqueKey } from '../../../src/model/uniqueKeysOf.js';
import type { Connection } from '../db/Database.js';
import { quoted } from '../db/quoted.js';
import type { SqlDialect } from '../db/SqlDialect.js';
import { LOGIN, mappingOf, VERSION } from '../storage/StorageMapping.js';

export interface ConstraintSpec {
  /** It changes with the constraint, so comparing names is enough. */
  name: string;
  /** The rule in words that follow "must". */
  demand: string;
  /** A condition in SQL. */
  check?: string;
  /** A condition in SQL that finds the rows which break the rule, where `check` cannot say all of it. */
  breach?: string;
  /** A table. */
  references?: string;
}

export interface ColumnSpec {
  name: string;
  type: StoredType;
  notNull: boolean;
  constraints: ConstraintSpec[];
}

export interface IndexSpec {
  name: string;
  unique: boolean;
  /** Of a unique index, the first is the unique field's and the rest are those of `within`. */
  columns: readonly string[];
  /** Columns or expressions, in SQL. */
  keys: string[];
}

/** A table as the models want it. */
export interface TableSpec {
  name: string;
  columns: ColumnSpec[];
  indexes: IndexSpec[];
}

/** An index on PostgreSQL has at most 32 columns, and the key is one. */
const MOST_INDEXED = 31;

/** Whether the database counts up a key of this type. */
export const isCounted = (type: StoredType | undefined): boolean =>
  type !== undefined && ['integer', 'bigint'].includes(fieldTypes[type].storedAs);

/** The type in SQL. */
export const sqlTypeOf = (type: StoredType, dialect: SqlDialect): string =>
  dialect.columnTypes[fieldTypes[type].storedAs];

/** Within PostgreSQL's 63 bytes, and different for different contents. */
function objectName(readable: string, contents: string): string {
  let hash = 0;
  for (const letter of readable + contents) hash = (Math.imul(hash, 31) + letter.charCodeAt(0)) >>> 0;
  return `${readable.slice(0, 54)}_${hash.toString(16).padStart(8, '0')}`;
}

const columnName = ({ entity, name }: FieldInfo) => mappingOf(entity).column(name);

/** What a column has to hold on every row. Validators do not count on all rows of a field with `when`. */
const demandsOf = (field: FieldInfo): FieldInfo['constraints'] => (whenOf(field) ? {} : field.constraints);

const mayBeNull = (field: FieldInfo) =>
  field.isSystem ? field.name === 'owner' : !demandsOf(field).required;

/** How the name of an index starts that makes a column unique within others. */
export const withinPrefix = (table: string, column: string): string =>
  `${objectName(`${table}_${column}`.slice(0, 36), column)}_within`;

const literal = (text: string) => `'${text.replaceAll("'", "''")}'`;

function checksOf(field: FieldInfo, dialect: SqlDialect): Omit<ConstraintSpec, 'name'>[] {
  const column = quoted(columnName(field));
  const { required, minLength, maxLength, min, max } = demandsOf(field);
  const checks: Omit<ConstraintSpec, 'name'>[] = [];
  const add = (demand: string, check: string) => checks.push({ demand, check });
  if (field.comparesAs === 'text') {
    if (required) add('not be blank', `trim(${column}) <> ''`);
    if (minLength)
      add(
        `have at least ${minLength} characters`,
        `${column} = '' or length(${column}) >= ${Math.ceil(minLength)}`,
      );
    if (maxLength !== undefined)
      add(`have at most ${maxLength} characters`, `length(${column}) <= ${Math.floor(maxLength)}`);
  }
  if (field.type.isNumeric) {
    const isText = dialect.columnTypes[field.storedAs] === 'text';
    const number = (expression: string | undefined) => (isText ? `cast(${expression} as real)` : expression);
    if (min !== undefined) add(`be at least ${min}`, `${number(column)} >= ${number(exactDigits(min))}`);
    if (max !== undefined) add(`be at most ${max}`, `${number(column)} <= ${number(exactDigits(max))}`);
  }
  if (field.type.hasOptions) {
    const keys = Object.keys(field.options ?? {}).toSorted();
    if (field.storedAs !== 'list')
      add(`be one of ${keys.join(', ')}`, `${column} in (${keys.map(literal).join(', ')})`);
    else {
      checks.push({
        demand: `hold only ${keys.join(', ')}`,
        ...dialect.hasOnly(column, literal(JSON.stringify(keys))),
      });
      if (required) add('hold at least one option', `${column} <> '[]'`);
    }
  }
  return checks;
}

function columnOf(field: FieldInfo, dialect: SqlDialect): ColumnSpec {
  const { entity, typeName, reference } = field;
  const name = columnName(field);
  const rules = checksOf(field, dialect);
  // A foreign key would hinder the owner of an existing table, who could no longer drop it or delete its rows.
  if (reference && !mappingOf(reference.target).isExisting)
    rules.push({
      demand: `be the id of a row of ${reference.target.name}`,
      references: mappingOf(reference.target).table,
    });
  return {
    name,
    type: typeName,
    notNull: !mayBeNull(field),
    constraints: rules.map((rule) => ({
      name: objectName(
        `${mappingOf(entity).table}_${name}`,
        `${dialect.columnTypes[field.storedAs]} ${rule.breach ?? rule.check ?? rule.references}`,
      ),
      ...rule,
    })),
  };
}

function uniqueIndexOf({ field, within }: UniqueKey, { schema }: SqlDialect): IndexSpec {
  const keys = [field, ...within].map((part) =>
    schema.uniqueKey(quoted(columnName(part)), part.storedAs, part !== field && mayBeNull(part)),
  );
  return {
    name: objectName(withinPrefix(mappingOf(field.entity).table, columnName(field)), keys.join()),
    unique: true,
    columns: [field, ...within].map(columnName),
    keys,
  };
}

function indexesOf(entity: EntityInfo, connection: Connection): IndexSpec[] {
  const { dialect, kysely } = connection;
  const index = (names: readonly string[], keys: string[], unique = false): IndexSpec => ({
    name: objectName([mappingOf(entity).table, ...names].join('_'), `${unique}${keys.join()}`),
    unique,
    columns: names,
    keys,
  });
  // The key comes last, as it does in every sort, and nulls come first.
  const ordered = (names: readonly string[], keyOf: (name: string) => string) =>
    index(names, [...names.map((name) => dialect.schema.nullsFirst(keyOf(name))), quoted('id')]);
  const sortKey = (name: string) => {
    const [key] = dialect.sortKeys(mappingOf(entity).fieldIn(name)?.storedAs ?? 'text', sql.id(name));
    const text = key?.compile(kysely).sql ?? quoted(name);
    return text.startsWith('"') ? text : `(${text})`;
  };

  const declared = (entity.options.indexes ?? [])
    .map((names) =>
      [names]
        .flat()
        .map((name) => entity.field(name))
        // Nothing compares or sorts by JSON, and PostgreSQL cannot index it.
        .filter(({ storedAs }) => storedAs !== 'json')
        .slice(0, MOST_INDEXED)
        .map(columnName),
    )
    .filter((names) => names.length > 0);
  const keys = uniqueKeysOf(entity);
  const enforced = keys.filter(({ field }) => !whenOf(field));
  const uniques = enforced.filter(({ within }) => within.length === 0).map(({ field }) => columnName(field));
  // A field that is unique only where it applies gets a plain index, and the service does the rest.
  const sought = entity.storedFields
    .filter((field) => field.reference || (whenOf(field) && keys.some((key) => key.field === field)))
    .filter((field) => !uniques.includes(columnName(field)))
    .map((field) => [columnName(field)]);
  const all = [
    ...[...uniques, ...(entity.isUser ? [LOGIN] : [])].map((name) => index([name], [quoted(name)], true)),
    ...enforced.filter(({ within }) => within.length > 0).map((key) => uniqueIndexOf(key, dialect)),
    ...[...sought, ...declared].map((names) => ordered(names, quoted)),
    // Text and decimals sort by an expression, which needs an index of its own beside the one for equality.
    ...declared.map((names) =>
      ordered(names, (name) => (name === names.at(-1) ? sortKey(name) : quoted(name))),
    ),
  ];
  return [...new Map(all.map((spec) => [spec.name, spec])).values()];
}

/** For an entity whose table is the server's own. */
export function tableSpecOf(entity: EntityInfo, connection: Connection): TableSpec {
  const columns = entity.storedFields.map((field) => columnOf(field, connection.dialect));
  columns.push({ name: VERSION, type: 'integer', notNull: true, constraints: [] });
  if (entity.isUser) columns.push({ name: LOGIN, type: 'string', notNull: true, constraints: [] });
  return { name: mappingOf(entity).table, columns, indexes: indexesOf(entity, connection) };
}
