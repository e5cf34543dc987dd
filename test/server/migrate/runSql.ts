import { sql } from 'kysely';
import { isStorable } from '../../../src/model/fieldTypes/text.js';
import type { RawRow, Transaction } from '../db/Database.js';
import type { Sql } from '../db/SqlDialect.js';
import { TOKEN } from './splitDefinitions.js';

/** A value as both drivers take it. */
function plain(value: unknown, textBefore: string): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${value} cannot be stored.`);
  if (typeof value === 'string' && !isStorable(value))
    throw new Error('Text with a null character or half of a surrogate pair cannot be stored.');
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value) && /\bin\s*\(?\s*$/i.test(textBefore))
    throw new Error('A list is one parameter, so it cannot follow "in". Give each value a ${…} of its own.');
  const isJson = Array.isArray(value) || (!!value && Object.getPrototypeOf(value) === Object.prototype);
  return isJson ? JSON.stringify(value) : (value ?? null);
}

/** The driver binds every JavaScript number as a real. */
const forSqlite = (value: unknown): unknown =>
  typeof value === 'boolean' || Number.isSafeInteger(value) ? BigInt(value as boolean | number) : value;

/** With the type that the value would have if it were written in the statement. */
function typed(value: unknown): unknown {
  if (typeof value === 'boolean') return sql`cast(${value} as boolean)`;
  if (typeof value !== 'number' && typeof value !== 'bigint') return value;
  const number = Number(value);
  const size = Number.isInteger(number) ? Math.abs(number) : Infinity;
  return sql`cast(${value} as ${sql.raw(size < 2 ** 31 ? 'integer' : size < 2 ** 63 ? 'bigint' : 'numeric')})`;
}

/** The statements of a script. The semicolons inside a trigger end none. */
function statementsIn(script: string): string[] {
  const statements = [''];
  for (const [token] of script.matchAll(TOKEN)) {
    const text = statements.at(-1) as string;
    const isEnd =
      token === ';' && (!/^\s*create\s+(\w+\s+)?trigger\b/i.test(text) || /;\s*end\s*$/i.test(text));
    if (isEnd) statements.push('');
    else statements[statements.length - 1] += /^(--|\/\*)/.test(token) ? ' ' : token;
  }
  return statements.filter((text) => text.trim() !== '');
}

/** PostgreSQL's classes of errors about types, and about values that do not fit one. */
const isAboutTypes = (error: unknown) => /^(22|42)/.test(String((error as { code?: string }).code));

/**
 * SQLite converts values as it needs to, and PostgreSQL has to settle their types first. So the readings of a statement
 * are tried in turn, and the first one's error is given where none works.
 */
async function firstThatWorks(transaction: Transaction, readings: Sql[]): Promise<RawRow[]> {
  let first: unknown;
  for (const reading of readings) {
    try {
      return await transaction.atomically((inside) => inside.query(reading));
    } catch (error) {
      if (!isAboutTypes(error)) throw error;
      first ??= error;
    }
  }
  throw first;
}

/** Runs a migration's own SQL so that its parameters mean the same on both databases. */
export async function runSql(
  transaction: Transaction,
  text: TemplateStringsArray,
  given: readonly unknown[],
): Promise<RawRow[]> {
  if (!Array.isArray(text)) throw new Error('db.sql is a template tag: write db.sql`…`, without brackets.');
  const values = given.map((value, at) => plain(value, String(text[at])));
  const isSqlite = transaction.dialect.name === 'sqlite';
  if (values.length === 0) {
    // PostgreSQL runs several statements that have no parameters, and gives no rows for them.
    const statements = isSqlite ? statementsIn(text.join('')) : [];
    if (statements.length === 1 || !isSqlite) return transaction.query(sql(text));
    for (const statement of statements) await transaction.queryText(statement);
    return [];
  }
  if (isSqlite) return transaction.query(sql(text, ...values.map(forSqlite)));
  return firstThatWorks(transaction, [
    sql(text, ...values.map(typed)),
    // The types follow from the places, as for a number that is compared with text, or a list in `any(…)`.
    sql(text, ...values.map((value, at) => (Array.isArray(given[at]) ? given[at] : value))),
    // A place such as `is null` gives no type.
    sql(
      text,
      ...values.map((value) =>
        typeof (value ?? '') === 'string' ? sql`cast(${value} as text)` : typed(value),
      ),
    ),
  ]);
}
