import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import { Database } from '../db/Database.js';
import { postgresDialect } from '../db/postgresDialect.js';
import { PostgresBroadcast } from './PostgresBroadcast.js';
import { preparingPool } from './preparingPool.js';

export async function openPostgres(
  connectionString: string,
  onError: (error: unknown) => void,
): Promise<Database> {
  const types = new pg.TypeOverrides();
  // A day has no zone, and pg would give it the process's.
  types.setTypeParser(pg.types.builtins.DATE, (text) => text);
  const config = { connectionString, types, connectionTimeoutMillis: 30_000, keepAlive: true };
  // Rules make for many subqueries, which PostgreSQL would spend seconds compiling and milliseconds running.
  const onConnect = (client: pg.ClientBase): unknown => client.query('set jit = off');
  const pool = new pg.Pool({ ...config, onConnect });
  // When PostgreSQL restarts, the pool drops its broken connections and makes new ones. Unheard, the errors would end the process.
  pool.on('error', () => undefined);
  pool.on('connect', (client) => client.on('error', () => undefined));
  try {
    (await pool.connect()).release();
  } catch (cause) {
    await pool.end();
    const { message, code } = cause as Error & { code?: string };
    throw new Error(`Cannot connect to PostgreSQL: ${message || code}`, { cause });
  }
  const broadcast = new PostgresBroadcast(pool, () => new pg.Client(config), onError);
  return new Database(
    new Kysely({ dialect: new PostgresDialect({ pool: preparingPool(pool) }) }),
    postgresDialect,
    broadcast,
  );
}
