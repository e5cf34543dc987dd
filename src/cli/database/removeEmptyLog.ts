import { statSync } from 'node:fs';

/**
 * To read a SQLite file in WAL mode makes a -wal and a -shm file beside it, and a read-only connection leaves them
 * there. One that could write removes them as it closes, unless another program has the database open.
 */
export async function removeEmptyLog(path: string): Promise<void> {
  try {
    // A log with content would be copied into the file, which is for its owner to do.
    if (statSync(`${path}-wal`).size > 0) return;
    const { default: BetterSqlite } = await import('better-sqlite3');
    const handle = new BetterSqlite(path, { fileMustExist: true, timeout: 0 });
    try {
      handle.pragma('schema_version');
    } finally {
      handle.close();
    }
  } catch {
    // There is no log, or it is not ours to remove.
  }
}
