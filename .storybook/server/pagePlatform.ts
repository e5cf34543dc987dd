import initSqlJs from 'sql.js';
import wasmUrl from 'sql.js/dist/sql-wasm-browser.wasm?url';
import { sqliteDatabase } from '../../test/server/db/sqliteDatabase.js';
import { sqlJsHandle } from '../../test/server/db/sqlJsHandle.js';
import type { Platform } from '../../test/server/Platform.js';

/** Runs the server in a page. Nothing is hashed, since the page holds its own database and only demo passwords. */
export const pagePlatform: Platform = {
  async openDatabase() {
    const { Database } = await initSqlJs({ locateFile: () => wasmUrl });
    return sqliteDatabase(sqlJsHandle(new Database()));
  },
  hashPassword: (password) => Promise.resolve(password),
  verifyPassword: (stored, password) => Promise.resolve(stored === password),
  digest: (text) => text,
  // Browsers have no async context. The example's code uses the service that it is given, so it needs none.
  ambient: { run: (_surroundings, work) => work(), current: () => undefined },
};
