import type { ColumnFamily } from './Catalog.js';
import type { Samples } from './sqliteSamples.js';

/** By the rules of https://sqlite.org/datatype3.html#determination_of_column_affinity. */
export function affinityOf(declaredType: string): 'integer' | 'text' | 'blob' | 'real' | 'numeric' {
  if (/int/i.test(declaredType)) return 'integer';
  if (/char|clob|text/i.test(declaredType)) return 'text';
  if (/blob|^$/i.test(declaredType)) return 'blob';
  return /real|floa|doub/i.test(declaredType) ? 'real' : 'numeric';
}

const DECLARED: [RegExp, ColumnFamily][] = [
  [/^(bool|bit$|tinyint\(1\))/i, 'boolean'],
  [/datetime|timestamp/i, 'datetime'],
  [/^date\b/i, 'date'],
  [/^time\b/i, 'time'],
  [/^(uuid|guid|uniqueidentifier)/i, 'uuid'],
  [/^json/i, 'json'],
  [/^(dec|numeric|number|money)/i, 'decimal'],
  [/big ?int|int8|int64/i, 'bigint'],
  [/int(eger|\d)?\b(?<!point)/i, 'integer'],
  [/char|clob|text|string/i, 'text'],
  [/blob|binary|bytea/i, 'bytes'],
  [/real|floa|doub/i, 'float'],
];

const DATE = /^\d{4}-\d\d-\d\d$/;
const DATETIME = /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d(\.\d+)?)? ?(Z|[+-]\d\d:\d\d)?$/;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** SQLite stores any value in any column, so the values have a say where the type is vague or they contradict it. */
export function familyOf(declaredType: string, { values, hasBlobs, isWide }: Samples): ColumnFamily {
  const declared = DECLARED.find(([pattern]) => pattern.test(declaredType))?.[1];
  const areAll = (test: (value: string | number) => boolean) => values.length > 0 && values.every(test);
  const allMatch = (pattern: RegExp) => areAll((value) => pattern.test(String(value)));
  if (hasBlobs && (values.length === 0 || declared === 'bytes'))
    return declared === 'json' ? 'other' : 'bytes';
  if (declared === 'integer') {
    if (isWide) return 'bigint';
    if (values.some((value) => typeof value === 'number' && !Number.isInteger(value))) return 'float';
    return areAll((value) => typeof value === 'string' && value !== '') ? 'text' : 'integer';
  }
  if (values.length === 0) return declared ?? 'text';
  if (declared === 'uuid') return allMatch(UUID) ? 'uuid' : 'text';
  if (declared === 'date') return allMatch(DATETIME) || allMatch(/^\d{9,}$/) ? 'datetime' : 'date';
  if (declared && declared !== 'text' && declared !== 'bytes') return declared;
  if (allMatch(DATETIME)) return 'datetime';
  if (allMatch(DATE)) return 'date';
  if (declared === 'text') return 'text';
  if (isWide && allMatch(/^-?\d+$/)) return 'bigint';
  if (areAll(Number.isInteger)) return 'integer';
  return areAll((value) => typeof value === 'number') ? 'float' : 'text';
}
