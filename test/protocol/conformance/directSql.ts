import BetterSqlite from 'better-sqlite3';
import { isPostgres, runOnPostgres } from '../../support/createDatabase.js';

/** Runs SQL on a database from `createDatabase`, as another program would, and gives the rows. */
export async function directSql(url: string, text: string) {
  if (isPostgres) return runOnPostgres(url, text);
  const file = new BetterSqlite(url);
  try {
    const statement = file.prepare(text);
    if (statement.reader) return statement.all();
    statement.run();
    return [];
  } finally {
    file.close();
  }
}

/** The tables of entities, without the server's own. */
export async function entityTables(url: string): Promise<string[]> {
  const rows = await directSql(
    url,
    isPostgres
      ? "select tablename as name from pg_tables where schemaname = 'public' order by 1"
      : "select name from sqlite_schema where type = 'table' order by 1",
  );
  return rows.map(({ name }) => name).filter((name) => !/^(_|sqlite_)/.test(name));
}
