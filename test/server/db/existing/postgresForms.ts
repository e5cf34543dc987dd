import { sql, type RawBuilder } from 'kysely';
import { dateType } from '../../../../src/model/fieldTypes/dates.js';
import { exactDigits } from '../../../../src/model/fieldTypes/digits.js';
import type { StorageKind } from '../../../../src/model/fieldTypes/FieldType.js';
import { coerceUuid } from '../../../../src/model/fieldTypes/uuid.js';
import { problem } from '../../../../src/model/problems.js';
import type { Problem } from '../../../../src/query/EntityError.js';
import type { CatalogColumn } from '../catalog/Catalog.js';
import { checkDigits, checkLength, checkRange } from './columnChecks.js';
import type { ColumnForm } from './ColumnForm.js';
import { readJson } from './readJson.js';

const BITS: Readonly<Record<string, bigint>> = { int2: 15n, int4: 31n, int8: 63n };

const cast = (type: string) => (column: string) => `${column}::${type}`;
const isPlainText = ({ baseType }: CatalogColumn) => baseType === 'text' || baseType === 'varchar';
const isWhole = (column: CatalogColumn) =>
  column.baseType in BITS || (column.baseType === 'numeric' && column.scale === 0);
const isNumber = ({ family, baseType }: CatalogColumn) =>
  baseType === 'money' || ['integer', 'bigint', 'float', 'decimal'].includes(family);

function checkNumber(column: CatalogColumn, value: unknown): Problem | undefined {
  const bits = BITS[column.baseType];
  if (bits === undefined) return checkDigits(column, value);
  if (!/^-?\d+(\.0*)?$/.test(String(value))) return problem('problem.integer');
  return checkRange(value, String(-(2n ** bits)), String(2n ** bits - 1n));
}

function checkItem(column: CatalogColumn, value: unknown): Problem | undefined {
  if (column.labels) return column.labels.includes(String(value)) ? undefined : problem('problem.enum');
  return isNumber(column) ? checkNumber(column, value) : checkLength(column, value);
}

/** A test of whether the column's type can read a text. Undefined for a type whose notation is not known here. */
function readerOf(column: CatalogColumn): ((text: string) => boolean) | undefined {
  const { family, baseType, labels } = column;
  if (labels) return (text) => labels.includes(text);
  if (family === 'text') return () => true;
  if (family === 'uuid') return (text) => coerceUuid(text) === text;
  if (baseType === 'date') return (text) => dateType.coerce(text) === text;
  if (baseType === 'numeric' || baseType in BITS)
    return (text) =>
      exactDigits(text) === text && !(baseType in BITS && (text.includes('.') || checkNumber(column, text)));
  return undefined;
}

/** Text that the column's type cannot read would be an error, so only what it can read is looked up. */
function narrowing(column: CatalogColumn): ColumnForm['narrow'] {
  const canRead = readerOf(column);
  return (
    canRead &&
    ((name, values) =>
      sql`${sql.raw(name)} = any(${values.map(String).filter(canRead)}::${sql.raw(column.castType ?? 'text')}[])`)
  );
}

function textForm(column: CatalogColumn): ColumnForm {
  if (column.isArray) return { value: cast('text') };
  const check = (value: unknown) => checkItem(column, value);
  // The cast would add "/32" to an address.
  if (column.baseType === 'inet') return { value: (name) => `abbrev(${name})` };
  if (isPlainText(column) && !column.isLooselyCollated) return { check };
  const narrow = narrowing(column);
  const value = column.isLooselyCollated ? (name: string) => `(${name}::text collate "C")` : cast('text');
  return { value, check, ...(narrow && { narrow }) };
}

function numberForm(kind: StorageKind, column: CatalogColumn): ColumnForm | undefined {
  const { baseType } = column;
  const check = (value: unknown) => checkNumber(column, value);
  if (kind === 'integer')
    return isWhole(column) ? { check, operandType: 'integer', decode: Number } : undefined;
  if (kind === 'bigint') return isWhole(column) ? { check, operandType: 'bigint' } : undefined;
  if (!isNumber(column)) return undefined;
  const type = kind === 'float' ? 'float8' : 'numeric';
  if (baseType === type) return { check };
  // The text of an amount of money depends on the locale.
  if (baseType === 'money')
    return { value: cast(`numeric::${type}`), written: cast('numeric::money'), check };
  // Through its text, a `real` that reads as 0.1 is equal to 0.1.
  return { value: cast(`text::${type}`), written: cast(`numeric::${column.castType}`), check };
}

function jsonForm(kind: StorageKind, column: CatalogColumn): ColumnForm | undefined {
  if (column.isArray) {
    const value = (name: string) => `to_jsonb(${name}${kind === 'list' ? '::text[]' : ''})`;
    return {
      value,
      selected: (name) => `${value(name)}::text`,
      decode: readJson,
      encode: (items) =>
        column.family === 'json' ? (items as unknown[]).map((item) => JSON.stringify(item)) : items,
      check: (items) =>
        Array.isArray(items)
          ? items.flat(Infinity).flatMap((item) => (item === null ? [] : (checkItem(column, item) ?? [])))[0]
          : problem('problem.columnType', { type: column.declaredType }),
    };
  }
  const read = { selected: cast('text'), decode: readJson };
  if (column.family === 'json') return kind === 'list' ? { ...read, value: cast('jsonb') } : read;
  return kind === 'json' && isPlainText(column) ? read : undefined;
}

/** As if the column had no microseconds, which is how the user sees it, and in a way that its index can answer. */
function compareInstants(value: RawBuilder<unknown>, operator: string, operands: readonly unknown[]) {
  const instants = operands.map((instant) => (instant as Date).toISOString()).toSorted();
  const [first, last] = [instants[0], instants.at(-1)?.replace('Z', '999Z')];
  const isWithin = sql`${value} between ${first} and ${last}`;
  if (instants.length > 1)
    return sql`(${isWithin} and date_trunc('milliseconds', ${value}) = any(${instants}::timestamptz[]))`;
  if (operator === '=') return sql`(${isWithin})`;
  return sql`${value} ${sql.raw(operator)} ${operator === '>' || operator === '<=' ? last : first}`;
}

function differencesOf(kind: StorageKind, column: CatalogColumn): ColumnForm | undefined {
  const { family, baseType } = column;
  if (kind === 'text' || kind === 'symbol') return textForm(column);
  if (kind === 'json' || kind === 'list') return jsonForm(kind, column);
  if (column.isArray) return undefined;
  switch (kind) {
    case 'integer':
    case 'bigint':
    case 'float':
    case 'decimal':
      return numberForm(kind, column);
    case 'boolean':
      if (baseType in BITS) return { value: (name) => `(${name} <> 0)`, encode: Number };
      return family === 'boolean' ? {} : undefined;
    case 'datetime':
      // The session's zone is UTC, so a `timestamp` compares rightly as it is, and its index is used.
      return family === 'datetime' ? { selected: cast('timestamptz'), compare: compareInstants } : undefined;
    case 'uuid':
      if (family === 'text') return { ...textForm(column), kind: 'symbol' };
      return family === 'uuid' ? {} : undefined;
    case 'bytes':
      return family === 'bytes' ? { value: (name) => `octet_length(${name})` } : undefined;
    case 'date':
    case 'time':
      return baseType === kind ? {} : undefined;
  }
}

export function postgresFormOf(kind: StorageKind, column: CatalogColumn): ColumnForm | undefined {
  const form = differencesOf(kind, column);
  return form && { written: cast(`${column.castType}${column.isArray ? '[]' : ''}`), ...form };
}
