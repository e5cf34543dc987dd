import type { BindParams, Database } from 'sql.js';
import type { SqliteHandle } from './sqliteDatabase.js';

/** The server tells refusals apart by better-sqlite3's codes, and sql.js has only messages. */
const CODES: Readonly<Record<string, string>> = {
  UNIQUE: 'SQLITE_CONSTRAINT_UNIQUE',
  FOREIGN: 'SQLITE_CONSTRAINT_FOREIGNKEY',
};

interface WithAggregates {
  create_aggregate(name: string, steps: { init(): unknown; step: unknown }): void;
}

/** WebAssembly SQLite in the shape of better-sqlite3. */
export function sqlJsHandle(database: Database): SqliteHandle {
  // A statement is freed after each use, as nothing collects WebAssembly's memory.
  function rowsOf(text: string, parameters: readonly unknown[]): unknown[] {
    const statement = database.prepare(text, parameters as BindParams);
    try {
      const rows = [];
      while (statement.step()) rows.push(statement.getAsObject());
      return rows;
    } catch (error) {
      throw Object.assign(error as Error, { code: CODES[(error as Error).message.split(' ')[0] ?? ''] });
    } finally {
      statement.free();
    }
  }
  return {
    prepare: (text) => ({
      reader: true,
      all: (parameters) => rowsOf(text, parameters),
      iterate: (parameters) => rowsOf(text, parameters).values(),
      run(parameters) {
        rowsOf(text, parameters);
        return { changes: database.getRowsModified(), lastInsertRowid: 0 };
      },
    }),
    function: (name, _options, run) => database.create_function(name, run),
    aggregate: (name, steps) =>
      (database as unknown as WithAggregates).create_aggregate(name, { ...steps, init: () => steps.start }),
    close: () => database.close(),
  };
}
