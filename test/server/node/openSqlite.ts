import BetterSqlite from 'better-sqlite3';
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Database } from '../db/Database.js';
import { sqliteDatabase } from '../db/sqliteDatabase.js';
import { withQuickRows } from './quickRows.js';
import { shareCommits } from './shareCommits.js';

export function openSqlite(location: string): Database {
  if (/^[a-z][\w+.-]+:\/\//i.test(location)) {
    throw new TypeError(
      `A ${location.split(':')[0]}:// database is not supported. Give a file path or a postgres:// URL.`,
    );
  }
  let handle: BetterSqlite.Database | undefined;
  try {
    if (location !== ':memory:') mkdirSync(dirname(location), { recursive: true });
    handle = new BetterSqlite(location);
    handle.pragma('journal_mode = wal');
    // A write that was acknowledged has to outlive a power cut too.
    handle.pragma('synchronous = full');
    // This wait blocks the process, so it is short; a transaction that finds the file locked tries again.
    handle.pragma('busy_timeout = 25');
    const opened = handle;
    const database = sqliteDatabase(handle, (text) => withQuickRows(opened.prepare(text)));
    if (!handle.memory) database.inSharedCommit = shareCommits(database);
    return database;
  } catch (cause) {
    handle?.close();
    throw new Error(`Cannot open the SQLite database "${location}": ${(cause as Error).message}`, { cause });
  }
}
