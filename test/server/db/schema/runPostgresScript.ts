import { sql } from 'kysely';
import type { Sql } from '../SqlDialect.js';
import { plainParameter } from './plainParameter.js';
import type { Nestable } from './SchemaDialect.js';

/** With the type that the value would have if it were written in the statement. */
function typed(value: unknown): unknown {
  if (typeof value === 'boolean') return sql`cast(${value} as boolean)`;
  if (typeof value !== 'number' && typeof value !== 'bigint') return value;
  const number = Number(value);
  const size = Number.isInteger(number) ? Math.abs(number) : Infinity;
  return sql`cast(${value} as ${sql.raw(size < 2 ** 31 ? 'integer' : size < 2 ** 63 ? 'bigint' : 'numeric')})`;
}

/** PostgreSQL's classes of errors about types, and about values that do not fit one. */
const isAboutTypes = (error: unknown) => /^(22|42)/.test(String((error as { code?: string }).code));

/**
 * SQLite converts values as it needs to, and PostgreSQL has to settle their types first. So the readings of a statement
 * are tried in turn, and the first one's error is given where none works.
 */
async function firstThatWorks(transaction: Nestable, readings: Sql[]): Promise<Record<string, unknown>[]> {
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

export async function runPostgresScript(
  transaction: Nestable,
  text: TemplateStringsArray,
  given: readonly unknown[],
): Promise<Record<string, unknown>[]> {
  const values = given.map((value, at) => plainParameter(value, String(text[at])));
  if (values.length === 0) return transaction.query(sql(text));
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
