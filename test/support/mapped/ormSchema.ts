import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import { mannerOf, UUID_SEQUENCE } from './manners.js';
import { qualified, SCHEMA, tableName } from './names.js';

/** The references that are checked at the commit, as Django's are. All others are checked at once. */
const DEFERRED = ['Task.tagId', 'Note.docId', 'Link.folderId'];

/** Decimals whose tests have more digits than SQLite's numbers hold. */
const DECIMALS_AS_TEXT = ['Specimen.decimal', 'ConformanceBook.price', 'Contact.balance', 'Reading.price'];

const DELETE_ACTIONS = { restrict: 'restrict', cascade: 'cascade', setNull: 'set null' };

const pathOf = (field: FieldInfo) => `${field.entity.name}.${field.name}`;

const columnOf = (field: FieldInfo) =>
  (field.isSystem ? field.entity.options.columns![field.name] : field.column) as string;

const labelsOf = (field: FieldInfo) =>
  Object.keys(field.options!)
    .map((key) => `'${key.replaceAll("'", "''")}'`)
    .join(', ');

function typeOf(field: FieldInfo, isOnPostgres: boolean): string {
  if (field.reference) return typeOf(field.reference.target.idField, isOnPostgres);
  const { types, hasNativeEnums } = mannerOf(field.entity.name, isOnPostgres);
  const { maxLength } = field.constraints;
  if (field.typeName === 'enum') return hasNativeEnums ? qualified(columnOf(field)) : types.text;
  if (field.typeName === 'text') return 'text';
  if (field.typeName === 'string' && maxLength) return `varchar(${maxLength})`;
  if (!isOnPostgres && DECIMALS_AS_TEXT.includes(pathOf(field))) return 'text';
  return types[field.storedAs];
}

function referenceSql(field: FieldInfo, isOnPostgres: boolean): string {
  const { target, onDelete } = field.reference!;
  return [
    `foreign key (${columnOf(field)}) references ${target.options.table} (${columnOf(target.idField)})`,
    mannerOf(field.entity.name, isOnPostgres).hasDeleteActions ? `on delete ${DELETE_ACTIONS[onDelete]}` : '',
    DEFERRED.includes(pathOf(field)) ? 'deferrable initially deferred' : '',
  ].join(' ');
}

function columnSql(field: FieldInfo, isOnPostgres: boolean): string {
  const { integerKey, uuidDefault } = mannerOf(field.entity.name, isOnPostgres);
  const [name, type] = [columnOf(field), typeOf(field, isOnPostgres)];
  if (field.name === 'id') {
    if (field.typeName === 'integer') return `${name} ${integerKey}`;
    const made = field.typeName === 'uuid' && uuidDefault ? `default ${uuidDefault}` : '';
    return `${name} ${type} not null primary key ${made}`;
  }
  const { required, unique } = field.attribute?.when ? {} : field.constraints;
  const isRequired = field.isSystem ? field.name !== 'owner' : required;
  return `${name} ${type} ${isRequired ? 'not null' : ''} ${unique ? 'unique' : ''}`;
}

function tableSql(entity: EntityInfo, isOnPostgres: boolean): string[] {
  const { table, columns, indexes = [] } = entity.options;
  const references = entity.storedFields.filter((field) => field.reference);
  const enums = mannerOf(entity.name, isOnPostgres).hasNativeEnums
    ? entity.storedFields.filter((field) => field.typeName === 'enum')
    : [];
  const definitions = [
    `left_out varchar(10) not null default 'kept'`,
    ...entity.storedFields.map((field) => columnSql(field, isOnPostgres)),
    ...(columns!._version ? [`${columns!._version} integer not null default 0`] : []),
    ...(isOnPostgres ? [] : references.map((field) => referenceSql(field, false))),
  ];
  const indexed = [
    ...references.map((field) => [field]),
    ...indexes.map((names) => [names].flat().map((name) => entity.field(name))),
  ];
  return [
    ...enums.map((field) => `create type ${qualified(columnOf(field))} as enum (${labelsOf(field)})`),
    `create table ${table} (${definitions.join(', ')})`,
    ...indexed.map(
      (fields, at) =>
        `create index ${tableName(entity.name)}_${at} on ${table} (${fields.map(columnOf).join(', ')})`,
    ),
  ];
}

/** The DDL that an ORM would have run for some entities. It shares no code with the server's. */
export function ormSchema(entities: readonly EntityInfo[], isOnPostgres: boolean): string[] {
  const tables = entities.flatMap((entity) => tableSql(entity, isOnPostgres));
  if (!isOnPostgres) return tables;
  const references = entities.flatMap((entity) => entity.storedFields.filter((field) => field.reference));
  return [
    `create schema if not exists ${SCHEMA}`,
    `create sequence if not exists ${UUID_SEQUENCE}`,
    ...tables,
    ...references.map(
      (field) => `alter table ${field.entity.options.table} add ${referenceSql(field, true)}`,
    ),
  ];
}

/** One row for a SQLite table, from which the server can tell how its owner stores instants and booleans. */
export function sampleRowSql(entity: EntityInfo): string {
  const { samples } = mannerOf(entity.name, false);
  const valueOf = (field: FieldInfo) =>
    samples![field.storedAs] ??
    (field.storedAs === 'uuid' ? `'${crypto.randomUUID()}'` : field.storedAs === 'text' ? `'sample'` : '0');
  const filled = entity.storedFields.filter(
    (field) => field.name === 'id' || field.constraints.required || field.storedAs in samples!,
  );
  return `insert into ${entity.options.table} (${filled.map(columnOf).join(', ')}) values (${filled.map(valueOf).join(', ')})`;
}
