import BetterSqlite from 'better-sqlite3';
import { runOnPostgres } from './createDatabase.js';

export const isPostgresUrl = (location: string): boolean => location.startsWith('postgres');

/** Runs any number of statements on a connection of its own, as another program would. */
export async function runScript(location: string, script: string): Promise<void> {
  if (isPostgresUrl(location)) {
    await runOnPostgres(location, script);
    return;
  }
  const file = new BetterSqlite(location);
  try {
    file.pragma('synchronous = off');
    file.exec(script);
  } finally {
    file.close();
  }
}

/** Runs one query in the same way, and gives its rows. */
export async function runQuery(location: string, query: string): Promise<Record<string, unknown>[]> {
  if (isPostgresUrl(location)) return runOnPostgres(location, query);
  const file = new BetterSqlite(location);
  try {
    return file.prepare<[], Record<string, unknown>>(query).all();
  } finally {
    file.close();
  }
}
