import type { SqlStatement } from './Recording.js';
import { HASH, present, TIME, type ScrubOptions } from './scrub.js';

/** These hold times as milliseconds and secrets as digests, which look like any other number or text. */
const OWN_TABLE = /\b_(audit|sessions|sign_in_failures)\b/;
const YEAR_2001 = 1e12;

function stable(parameter: unknown): unknown {
  if (typeof parameter === 'number' && parameter >= YEAR_2001) return TIME;
  return typeof parameter === 'string' && /^[\w-]{43}$/.test(parameter) ? HASH : parameter;
}

export function presentStatements(statements: SqlStatement[], options: ScrubOptions): SqlStatement[] {
  const stabilised = statements.map((statement) =>
    options.scrub !== false && OWN_TABLE.test(statement.text)
      ? { ...statement, parameters: statement.parameters.map(stable) }
      : statement,
  );
  return present(stabilised, options);
}
