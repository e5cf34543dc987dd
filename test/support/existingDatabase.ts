import type { ModelClass } from 'entity-admin/model';
import { expect, onTestFinished, vi } from 'vitest';
import { createDatabase, isPostgres } from './createDatabase.js';
import { runQuery, runScript } from './runScript.js';
import { startServer, type TestServerOptions } from './startServer.js';

export const byDialect = <T>(onPostgres: T, onSqlite: T): T => (isPostgres ? onPostgres : onSqlite);

/** The definition of an integer key that the database counts up. */
export const SERIAL = byDialect('serial primary key', 'integer primary key');

/**
 * A database that another program has made with `script`. It lasts for one test, or for a file if `until` is
 * `afterAll`.
 *
 * @example
 * const db = await existingDatabase(`create table film (film_id ${SERIAL}, title text)`);
 * const { system } = await db.start([Film]);
 */
export async function existingDatabase(
  script: string,
  until: (cleanUp: () => Promise<void>) => void = onTestFinished,
) {
  const database = await createDatabase();
  const running = new Set<() => Promise<void>>();
  const stop = async () => {
    await Promise.all([...running].map((close) => close()));
    running.clear();
  };
  until(() => stop().then(() => database.drop()));
  await runScript(database.url, script);

  async function start(models: ModelClass[], options: Partial<TestServerOptions> = {}) {
    const app = await startServer({ models, database: database.url, ...options });
    running.add(app.close);
    return app;
  }

  return {
    url: database.url,
    start,
    stop,
    run: (more: string) => runScript(database.url, more),
    rows: (query: string) => runQuery(database.url, query),
    /** The first column of a query's rows. */
    column: async (query: string) =>
      (await runQuery(database.url, query)).map((row) => Object.values(row)[0]),
    /** The message with which a start is refused. */
    async refusal(models: ModelClass[], options?: Partial<TestServerOptions>): Promise<string> {
      const outcome = await start(models, options).catch((error: unknown) => error);
      expect(outcome, 'the start should be refused').toBeInstanceOf(Error);
      return (outcome as Error).message;
    },
  };
}

/** What the server warns of while `work` runs. */
export async function warningsOf(work: () => Promise<unknown>): Promise<string[]> {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  try {
    await work();
    return warn.mock.calls.map((parts) => parts.join(' '));
  } finally {
    warn.mockRestore();
  }
}

/** A trigger that sets a column of each new or changed row to an expression over `new`. */
export function settingTrigger(
  table: string,
  event: 'insert' | 'update',
  column: string,
  value: string,
): string {
  const name = `${table}_${event}_${column}`;
  return byDialect(
    `create function ${name}() returns trigger language plpgsql as $$ begin new.${column} := ${value}; return new; end $$;
     create trigger ${name} before ${event} on ${table} for each row execute function ${name}();`,
    `create trigger ${name} after ${event} on ${table} begin update ${table} set ${column} = ${value} where rowid = new.rowid; end;`,
  );
}

/** A trigger that raises an error for rows that meet a condition over `new` or `old`. */
export function refusingTrigger(table: string, event: string, condition: string, message: string): string {
  const name = `${table}_refuse_${event}`;
  return byDialect(
    `create function ${name}() returns trigger language plpgsql as $$ begin raise exception '${message}'; end $$;
     create trigger ${name} before ${event} on ${table} for each row when (${condition}) execute function ${name}();`,
    `create trigger ${name} before ${event} on ${table} when ${condition} begin select raise(abort, '${message}'); end;`,
  );
}
