import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type initSqlJs from 'sql.js';
import type { Database } from '../../../test/server/db/Database.js';
import { sqliteDatabase } from '../../../test/server/db/sqliteDatabase.js';
import { sqlJsHandle } from '../../../test/server/db/sqlJsHandle.js';

/** An empty database in WebAssembly SQLite, since someone who uses PostgreSQL has no better-sqlite3. */
export async function openInMemory(): Promise<Database> {
  // The package ships a copy. Run from source, it is a development package.
  const shipped = fileURLToPath(new URL('sqlite/sql-wasm.cjs', import.meta.url));
  const load = createRequire(import.meta.url)(existsSync(shipped) ? shipped : 'sql.js') as typeof initSqlJs;
  return sqliteDatabase(sqlJsHandle(new (await load()).Database()));
}
