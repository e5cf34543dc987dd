import type BetterSqlite from 'better-sqlite3';
import type { SqliteStatement } from 'kysely';

/** A statement whose rows are built in JavaScript, which is quicker than better-sqlite3 is at it. */
export function withQuickRows(statement: BetterSqlite.Statement): SqliteStatement {
  // The columns of `select *` can change while the statement is kept.
  if (!statement.reader || /\*(?!\))/.test(statement.source)) return statement;
  const names = statement.columns().map(({ name }) => name);
  const toRow = (values: unknown[]) => {
    const row: Record<string, unknown> = {};
    for (let at = 0; at < names.length; at++) row[names[at] as string] = values[at];
    return row;
  };
  return {
    reader: true,
    all: (parameters) => (statement.raw(true).all(parameters) as unknown[][]).map(toRow),
    run: (parameters) => statement.run(parameters),
    *iterate(parameters) {
      for (const values of statement.raw(true).iterate(parameters)) yield toRow(values as unknown[]);
    },
  };
}
