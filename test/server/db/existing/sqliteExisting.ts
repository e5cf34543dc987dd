import { sql, type RawBuilder } from 'kysely';
import { sqliteCatalog } from '../catalog/sqliteCatalog.js';
import { foldName } from '../catalog/sqliteDefinitions.js';
import type { ExistingTables, Violation } from './ExistingTables.js';
import { sqliteFormOf } from './sqliteForms.js';

const KINDS: Readonly<Record<string, Violation['kind']>> = {
  SQLITE_CONSTRAINT_NOTNULL: 'required',
  SQLITE_CONSTRAINT_UNIQUE: 'unique',
  SQLITE_CONSTRAINT_PRIMARYKEY: 'unique',
  SQLITE_CONSTRAINT_ROWID: 'unique',
  SQLITE_CONSTRAINT_FOREIGNKEY: 'reference',
  SQLITE_CONSTRAINT_CHECK: 'check',
  SQLITE_CONSTRAINT_TRIGGER: 'trigger',
  SQLITE_CONSTRAINT_DATATYPE: 'value',
  SQLITE_MISMATCH: 'value',
  SQLITE_READONLY: 'forbidden',
};

/** SQLite says what it refuses only in its message, as in `UNIQUE constraint failed: film.title, film.year`. */
function violationOf(error: unknown, written = ''): Violation | undefined {
  const { code = '', message = '' } = (error ?? {}) as { code?: string; message?: string };
  // `on delete restrict` is reported as a trigger.
  const kind = message === 'FOREIGN KEY constraint failed' ? 'reference' : KINDS[code];
  if (!kind) return undefined;
  const [, subject] = /^(?:NOT NULL|UNIQUE|CHECK) constraint failed: (.+)$/s.exec(message) ?? [];
  if (subject === undefined || kind === 'trigger') return { kind, message };
  const constraint = kind === 'check' ? subject : /^index '(.+)'$/s.exec(subject)?.[1];
  if (constraint !== undefined) return { kind, message, constraint };
  const [table = ''] = subject.startsWith(`${written}.`) ? [written] : subject.split('.');
  return { kind, message, table, columns: subject.slice(table.length + 1).split(`, ${table}.`) };
}

/** In halves, as SQLite limits the depth of an expression. */
function concatenated(values: readonly RawBuilder<unknown>[]): RawBuilder<unknown> {
  const [first = sql`null`] = values;
  if (values.length <= 1) return sql`quote(${first})`;
  const half = values.length >> 1;
  return sql`(${concatenated(values.slice(0, half))} || ',' || ${concatenated(values.slice(half))})`;
}

export const sqliteExisting: ExistingTables = {
  catalog: sqliteCatalog,
  insertsAnyRows: false,
  // It would overrule the statements in the table's triggers too, so it is said only where it is needed.
  onConflict: ({ resolvesConflicts }) => (resolvesConflicts ? ' or abort' : ''),
  isSameName: (a, b) => foldName(a) === foldName(b),
  formOf: sqliteFormOf,
  // The parts are as they are stored, so that they can be looked up.
  keyList: (parts) =>
    `json_array(${parts.map(({ kind, column, selected }) => (kind === 'bigint' ? selected : column)).join(', ')})`,
  hasParts(parts) {
    const keys = parts[0]?.values.map((_value, at) => parts.map(({ values }) => values[at]));
    const columns = sql.raw(parts.map(({ column }) => column).join(', '));
    const picks = sql.raw(parts.map((_part, at) => `value ->> ${at}`).join(', '));
    return keys && sql`(${columns}) in (select ${picks} from json_each(${JSON.stringify(keys)}))`;
  },
  digest: (values) => sql`digest(${concatenated(values)})`,
  numberFrom: (digest) => sql`(${digest} & 2147483647)`,
  lockKeys: () => undefined,
  drawKeys: () => undefined,
  passKey: () => undefined,
  violationOf,
};
