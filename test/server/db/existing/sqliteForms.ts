import { sql } from 'kysely';
import { exactDigits } from '../../../../src/model/fieldTypes/digits.js';
import type { StorageKind } from '../../../../src/model/fieldTypes/FieldType.js';
import { problem } from '../../../../src/model/problems.js';
import type { CatalogColumn } from '../catalog/Catalog.js';
import { checkDigits } from './columnChecks.js';
import type { ColumnForm } from './ColumnForm.js';
import type { Surroundings } from './ExistingTables.js';
import { readJson } from './readJson.js';
import { sqliteTimeForm } from './sqliteTimes.js';

/** What a float keeps of any decimal. */
const FLOAT_DIGITS = 15;
const YES_AND_NO = ['t f', 'true false', 'y n', 'yes no', '1 0'].map((pair) => pair.split(' '));

const asText = (name: string) => `cast(${name} as text)`;
/** The driver binds every number as a float, which a column without a numeric type would keep as 1.0. */
const asInteger = (mark: string) => `cast(${mark} as integer)`;

/** The column's own collation may ignore case. A column without a type may hold 5 where the field has "5". */
function textForm({ baseType, sample }: CatalogColumn): ColumnForm {
  const value = (name: string) => `(${baseType === 'text' ? name : asText(name)} collate binary)`;
  if (baseType === 'blob' && typeof sample !== 'string') return { value, selected: asText };
  return {
    value,
    selected: asText,
    narrow: (name, values) =>
      sql`${sql.raw(name)} in (select value from json_each(${JSON.stringify(values)}))`,
  };
}

function booleanForm({ sample, constantDefault }: CatalogColumn): ColumnForm {
  // SQLite reads a default of `true` without quotes as 1.
  const model = String(sample ?? constantDefault?.replace(/^(true|false)$/i, '1'));
  const pair = YES_AND_NO.slice(0, -1).find((words) => words.includes(model.toLowerCase()));
  const spell = (word = '') =>
    model === model.toUpperCase()
      ? word.toUpperCase()
      : /^[A-Z]/.test(model)
        ? word.replace(/^./, (first) => first.toUpperCase())
        : word;
  const yes = YES_AND_NO.map(([word]) => `'${word}'`).join(', ');
  return {
    value: (name) =>
      `(case when typeof(${name}) = 'text' then lower(${name}) in (${yes}) else ${name} <> 0 end)`,
    ...(pair ? { encode: (value: unknown) => spell(pair[value ? 0 : 1]) } : { written: asInteger }),
  };
}

function decimalForm(column: CatalogColumn): ColumnForm {
  const { scale = 0, baseType } = column;
  const value = (name: string) =>
    `as_decimal(case when typeof(${name}) = 'real' then ${name} else ${asText(name)} end)`;
  const isRounded = (digits: unknown) =>
    baseType !== 'text' && String(digits).replace(/^[-0.]+|\.|0+$/g, '').length > FLOAT_DIGITS;
  return {
    value,
    selected: (name) => `coalesce(${value(name)}, ${asText(name)})`,
    decode(raw) {
      const [whole, fraction = ''] = exactDigits(raw)?.split('.') ?? [];
      return whole === undefined || scale <= 0 ? raw : `${whole}.${fraction.padEnd(scale, '0')}`;
    },
    check: (digits) =>
      checkDigits(column, digits) ?? (isRounded(digits) ? problem('problem.digits') : undefined),
  };
}

/** Rails puts a day before a time. */
function timeForm({ sample }: CatalogColumn): ColumnForm {
  const [day = ''] = /^\d{4}-\d\d-\d\d[T ]/.exec(String(sample)) ?? [];
  const value = (name: string) => `as_time(${asText(name)})`;
  return {
    value,
    selected: (name) => `coalesce(${value(name)}, ${asText(name)})`,
    encode: (time) => day + String(time),
  };
}

export function sqliteFormOf(
  kind: StorageKind,
  column: CatalogColumn,
  surroundings: Surroundings,
): ColumnForm | undefined {
  const { family, baseType } = column;
  if (kind === 'bytes') return { value: (name) => `octet_length(${name})` };
  if (family === 'bytes' && kind !== 'json' && typeof column.sample !== 'string') return undefined;
  switch (kind) {
    case 'text':
    case 'symbol':
      return textForm(column);
    case 'uuid':
      return baseType === 'integer' ? undefined : textForm(column);
    case 'integer':
    case 'bigint':
      return baseType === 'text' ? undefined : { written: asInteger };
    case 'float':
      return baseType === 'text' ? undefined : {};
    case 'decimal':
      return decimalForm(column);
    case 'boolean':
      return ['boolean', 'integer', 'text', 'other'].includes(family) ? booleanForm(column) : undefined;
    case 'date':
    case 'datetime':
      return sqliteTimeForm(kind, column, surroundings);
    case 'time':
      return timeForm(column);
    case 'json':
      return { selected: asText, decode: readJson };
    case 'list':
      return {
        value: (name) => `(case when json_valid(${name}) then ${name} end)`,
        selected: asText,
        decode: readJson,
      };
  }
}
