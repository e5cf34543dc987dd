import { sql } from 'kysely';
import { postgresCatalog } from '../catalog/postgresCatalog.js';
import type { ExistingTables, Violation, WantedPart } from './ExistingTables.js';
import { postgresFormOf } from './postgresForms.js';

const KINDS: Readonly<Record<string, Violation['kind']>> = {
  '23502': 'required',
  '23505': 'unique',
  '23503': 'reference',
  '23001': 'reference',
  '23514': 'check',
  '23P01': 'check',
  '42501': 'forbidden',
  '25006': 'forbidden',
};

const IN_UTC = /^[\d-]{10}T[\d:.]{8,15}\+00:00$/;

type Report = Partial<Record<'code' | 'message' | 'table' | 'constraint' | 'column' | 'routine', string>>;

function violationOf(error: unknown): Violation | undefined {
  const { code = '', message = '', table, constraint, column, routine = '' } = (error ?? {}) as Report;
  const named = { message, table, constraint, columns: column === undefined ? undefined : [column] };
  // PL/pgSQL's `raise` and `assert` may give any code.
  if (/^exec_stmt_(raise|assert)$/.test(routine) || code === 'P0001') return { kind: 'trigger', ...named };
  if (code === '23514' && constraint === undefined) return { kind: 'partition', ...named };
  // Most types report text that they cannot read in class 22, and a few as a syntax error.
  const isBadValue = /^22\w{3}$/.test(code) || (code === '42601' && routine.startsWith('prssyntax'));
  const kind = isBadValue ? 'value' : KINDS[code];
  return kind && { kind, ...named };
}

/** Undefined where a value might be one that the column's type cannot read. */
function arrayOf({ kind, facts, column, values: given, coerce }: WantedPart) {
  // A `Date` would lose the microseconds.
  const values = given.map((value) =>
    kind === 'datetime' ? (coerce(value) && IN_UTC.test(String(value)) ? value : undefined) : coerce(value),
  );
  const isWhole = kind === 'integer' || kind === 'bigint';
  const isAsStored =
    facts.family === (kind === 'symbol' ? 'text' : kind) && !facts.isArray && kind !== 'float';
  if (values.includes(undefined) || !(isWhole || isAsStored)) return undefined;
  return { column, array: sql`${values}::${sql.raw(isWhole ? 'bigint' : (facts.castType ?? 'text'))}[]` };
}

export const postgresExisting: ExistingTables = {
  catalog: postgresCatalog,
  insertsAnyRows: true,
  onConflict: () => '',
  isSameName: (a, b) => a === b,
  formOf: postgresFormOf,
  keyList(parts) {
    const items = parts.map(({ kind, selected }) =>
      ['integer', 'boolean', 'datetime'].includes(kind)
        ? `to_json(${selected})`
        : `to_json(${selected}::text)`,
    );
    return `array_to_json(array[${items.join(', ')}])::text`;
  },
  hasParts(parts) {
    const usable = parts.flatMap((part) => arrayOf(part) ?? []);
    if (usable.length === 0) return undefined;
    const columns = sql.raw(usable.map(({ column }) => column).join(', '));
    return sql`(${columns}) in (select * from unnest(${sql.join(usable.map(({ array }) => array))}))`;
  },
  // Unlike md5, this is there where OpenSSL is in FIPS mode.
  digest: (values) =>
    sql`left(encode(sha256(convert_to(row(${sql.join(values)})::text, 'UTF8')), 'hex'), 16)`,
  numberFrom: (digest) => sql`('x' || ${digest})::bit(31)::integer`,
  lockKeys: (table) => sql`select pg_advisory_xact_lock(${table}::regclass::oid::bigint)`,
  drawKeys: ({ sequence }, count) =>
    sequence === undefined
      ? undefined
      : sql`select nextval(${sequence}::regclass)::text as id from generate_series(1, ${count}::integer)`,
  passKey: ({ sequence }, key) =>
    sequence === undefined
      ? undefined
      : sql`select case when has_sequence_privilege(id, 'update') and has_sequence_privilege(id, 'select, usage') then case when key > coalesce(pg_sequence_last_value(id), seqstart - 1) and key <= seqmax and seqincrement > 0 then setval(id, key) end end from (select ${sequence}::regclass as id, ${key}::bigint as key) as chosen join pg_sequence on seqrelid = id`,
  violationOf,
};
