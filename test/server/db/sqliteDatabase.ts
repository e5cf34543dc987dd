import { Kysely, SqliteDialect, type SqliteDatabase, type SqliteStatement } from 'kysely';
import { sortKeyOfDigits } from '../../../src/model/fieldTypes/digits.js';
import { textOfHtml } from '../../../src/model/fieldTypes/richText.js';
import { ARITHMETIC } from '../../../src/model/formula/arithmetic.js';
import { foldAccents } from '../../../src/query/foldAccents.js';
import { foldCase } from '../../../src/query/text.js';
import { RecentCache } from '../RecentCache.js';
import { alphabetKey } from './alphabetKey.js';
import { Database } from './Database.js';
import { EXISTING_FUNCTIONS } from './existing/sqliteFunctions.js';
import { sqliteDialect } from './sqliteDialect.js';
import { FORMULA_FUNCTIONS } from './sqliteFormulas.js';
import { SqliteSession, SqliteSessionDriver } from './SqliteSession.js';

/** The part of better-sqlite3 that is used, so that a WebAssembly SQLite can stand in for it. */
export interface SqliteHandle extends SqliteDatabase {
  readonly inTransaction?: boolean;
  readonly readonly?: boolean;
  function(
    name: string,
    options: { deterministic: boolean },
    run: (text: string | null, second: string | null) => string | number | null,
  ): unknown;
  aggregate(
    name: string,
    options: { start: null; step(total: string | null, next: string | null): string | null },
  ): unknown;
}

/** Longer statements are bulk writes, whose text seldom comes again. */
const LONGEST_KEPT = 10_000;

/** Tables, indexes and constraints use none of the functions added here, so any SQLite tool can change the file. */
export function sqliteDatabase(
  handle: SqliteHandle,
  compile = (text: string) => handle.prepare(text),
): Database {
  handle.function('decimal_key', { deterministic: true }, (digits) => digits && sortKeyOfDigits(digits));
  handle.function('fold_case', { deterministic: true }, (text) => text && foldCase(text));
  handle.function('fold_accents', { deterministic: true }, (text) => text && foldAccents(text));
  handle.function('text_of_html', { deterministic: true }, (html) => html && textOfHtml(html));
  handle.function('alphabet_key', { deterministic: true }, (text) => text && alphabetKey(text));
  for (const [name, run] of Object.entries(EXISTING_FUNCTIONS))
    handle.function(name, { deterministic: true }, (value) => (value === null ? null : (run(value) ?? null)));
  for (const [name, run] of Object.entries(FORMULA_FUNCTIONS))
    handle.function(name, { deterministic: true }, (a, b) =>
      a === null || b === null ? null : run(a as never, b as never),
    );
  handle.aggregate('decimal_total', {
    start: null,
    step: (total, next) => (total === null || next === null ? (total ?? next) : ARITHMETIC.add(total, next)),
  });
  handle.prepare('pragma foreign_keys = on').run([]);

  const statements = new RecentCache<SqliteStatement>(500);
  const prepare = (text: string) => {
    // A transaction that takes the write lock later could find its reads outdated by another process.
    if (text === 'begin' && !handle.readonly) return prepare('begin immediate');
    return text.length > LONGEST_KEPT ? compile(text) : statements.get(text, () => compile(text));
  };
  const config = { database: handle };
  const session = new SqliteSession(handle, prepare);
  // A statement blocks the process, so only a function that it calls can stop it.
  handle.function('in_time', { deterministic: false }, () => {
    session.checkTime();
    return '1';
  });
  const dialect = new SqliteDialect(config);
  dialect.createDriver = () => new SqliteSessionDriver(config, session);
  return new Database(new Kysely({ dialect }), sqliteDialect);
}
