import BetterSqlite from 'better-sqlite3';
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { pauseForLock, type Database } from '../db/Database.js';
import { sqliteDatabase } from '../db/sqliteDatabase.js';
import { sqliteDialect } from '../db/sqliteDialect.js';
import { withQuickRows } from './quickRows.js';
import { shareCommits } from './shareCommits.js';

function open(location: string): Database {
  if (location !== ':memory:') mkdirSync(dirname(location), { recursive: true });
  // This wait blocks the process, so it is short; whatever finds the file locked tries again.
  const handle = new BetterSqlite(location, { timeout: 25 });
  try {
    handle.pragma('journal_mode = wal');
    // A write that was acknowledged has to outlive a power cut too.
    handle.pragma('synchronous = full');
    const database = sqliteDatabase(handle, (text) => withQuickRows(handle.prepare(text)));
    if (!handle.memory) database.inSharedCommit = shareCommits(database);
    return database;
  } catch (error) {
    handle.close();
    throw error;
  }
}

/** Waits for as long as another process has the file to itself, as one does that is making it. */
export async function openSqlite(location: string): Promise<Database> {
  if (/^[a-z][\w+.-]+:\/\//i.test(location)) {
    throw new TypeError(
      `A ${location.split(':')[0]}:// database is not supported. Give a file path or a postgres:// URL.`,
    );
  }
  for (;;) {
    try {
      return open(location);
    } catch (cause) {
      if (sqliteDialect.classify(cause) !== 'contention')
        throw new Error(`Cannot open the SQLite database "${location}": ${(cause as Error).message}`, {
          cause,
        });
      await pauseForLock();
    }
  }
}
