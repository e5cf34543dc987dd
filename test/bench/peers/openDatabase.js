import BetterSqlite from 'better-sqlite3';
import pg from 'pg';

/** The same drivers as the reference server's, with the same durability and pool size. */
export function openDatabase(location) {
  if (location.startsWith('postgres')) {
    pg.types.setTypeParser(pg.types.builtins.DATE, (text) => text);
    return { pool: new pg.Pool({ connectionString: location }) };
  }
  const sqlite = new BetterSqlite(location);
  sqlite.pragma('synchronous = full');
  return { sqlite };
}
