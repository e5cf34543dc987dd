import BetterSqlite from 'better-sqlite3';
import { accessSync, constants, existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { pauseForLock, type Database } from '../db/Database.js';
import { sqliteDatabase } from '../db/sqliteDatabase.js';
import { sqliteDialect } from '../db/sqliteDialect.js';
import type { DatabaseOptions } from '../Platform.js';
import { withQuickRows } from './quickRows.js';
import { shareCommits } from './shareCommits.js';

type SqliteOptions = Pick<DatabaseOptions, 'isShared' | 'isReadOnly'>;

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function open(location: string, { isShared = false, isReadOnly = false }: SqliteOptions): Database {
  const isGuest = (isShared || isReadOnly) && location !== ':memory:';
  if (isGuest && !existsSync(location)) throw new Error('There is no such file.');
  if (location !== ':memory:') mkdirSync(dirname(location), { recursive: true });
  const readonly = isGuest && (isReadOnly || !isWritable(location));
  // This wait blocks the process, so it is short; whatever finds the file locked tries again.
  const handle = new BetterSqlite(location, { timeout: 25, readonly });
  try {
    if (readonly) handle.pragma('query_only = on');
    // The journal mode stays with the file, so it is its owner's choice.
    if (!isGuest) handle.pragma('journal_mode = wal');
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
export async function openSqlite(location: string, options: SqliteOptions = {}): Promise<Database> {
  if (/^[a-z][\w+.-]+:\/\//i.test(location)) {
    throw new TypeError(
      `A ${location.split(':')[0]}:// database is not supported. Give a file path or a postgres:// URL.`,
    );
  }
  for (;;) {
    try {
      return open(location, options);
    } catch (cause) {
      if (sqliteDialect.classify(cause) !== 'contention')
        throw new Error(`Cannot open the SQLite database "${location}": ${(cause as Error).message}`, {
          cause,
        });
      await pauseForLock();
    }
  }
}
