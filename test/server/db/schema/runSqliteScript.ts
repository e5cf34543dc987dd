import { sql } from 'kysely';
import type { Queryable } from '../Queryable.js';
import { plainParameter } from './plainParameter.js';
import { TOKEN } from './splitDefinitions.js';

/** The driver binds every JavaScript number as a real. */
const bindable = (value: unknown): unknown =>
  typeof value === 'boolean' || Number.isSafeInteger(value) ? BigInt(value as boolean | number) : value;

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

export async function runSqliteScript(
  transaction: Queryable,
  text: TemplateStringsArray,
  given: readonly unknown[],
): Promise<Record<string, unknown>[]> {
  const values = given.map((value, at) => plainParameter(value, String(text[at])));
  if (values.length > 0) return transaction.query(sql(text, ...values.map(bindable)));
  // As on PostgreSQL, there may be several statements where there are no parameters, and they give no rows.
  const statements = statementsIn(text.join(''));
  if (statements.length === 1) return transaction.query(sql(text));
  for (const statement of statements) await transaction.queryText(statement);
  return [];
}
