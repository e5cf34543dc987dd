import { Kysely, PostgresDialect, type Driver } from 'kysely';
import pg from 'pg';
import { Database } from '../db/Database.js';
import { postgresDialect } from '../db/postgresDialect.js';
import { explained } from '../errors.js';
import type { DatabaseOptions } from '../Platform.js';
import { inspectPostgres } from './inspectPostgres.js';
import { PostgresBroadcast } from './PostgresBroadcast.js';
import { PostgresSession } from './PostgresSession.js';
import { applySettings, SESSION_SETTINGS } from './postgresSettings.js';
import { PreparedNames } from './PreparedNames.js';

function driverOf(pool: pg.Pool, settings: Readonly<Record<string, string>>): Driver {
  const names = new PreparedNames();
  const sessions = new WeakMap<pg.PoolClient, PostgresSession>();
  return {
    init: () => Promise.resolve(),
    async acquireConnection() {
      const client = await pool.connect();
      const known = sessions.get(client);
      if (known) return known;
      // Not in the pool's `onConnect`, which some versions of pg ignore.
      await applySettings(client, { ...SESSION_SETTINGS, ...settings }).catch((cause: unknown) => {
        client.release(true);
        throw explained('Cannot give the PostgreSQL connection the settings that it needs', cause);
      });
      const session = new PostgresSession(client, names);
      sessions.set(client, session);
      return session;
    },
    beginTransaction: (session: PostgresSession) => session.begin(),
    commitTransaction: (session: PostgresSession) => session.commit(),
    rollbackTransaction: (session: PostgresSession) => session.rollBack(),
    releaseConnection: async (session: PostgresSession) => session.release(),
    destroy: () => pool.end(),
  };
}

function configOf(connectionString: string): pg.ClientConfig {
  if (/[?&]binary=[^&]/.test(connectionString))
    throw new TypeError('Remove "binary" from the postgres:// URL. The server reads values as text.');
  const types = new pg.TypeOverrides();
  // A day has no zone, and pg would give it the process's. A decimal keeps its digits, whatever the app has told pg.
  for (const type of [pg.types.builtins.DATE, pg.types.builtins.NUMERIC])
    types.setTypeParser(type, (text) => text);
  return {
    connectionString,
    types,
    connectionTimeoutMillis: 30_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
  };
}

export async function openPostgres(connectionString: string, options: DatabaseOptions): Promise<Database> {
  const { poolSize, onError, isReadOnly } = options;
  const config = configOf(connectionString);
  const pool = new pg.Pool({ ...config, max: poolSize });
  // When PostgreSQL restarts, the pool drops its broken connections and makes new ones. Unheard, the errors would end the process.
  pool.on('error', () => undefined);
  pool.on('connect', (client) => client.on('error', () => undefined));
  try {
    const client = await pool.connect().catch((cause: unknown) => {
      const { message, code } = cause as Error & { code?: string };
      throw new Error(`Cannot connect to PostgreSQL: ${message || code}`, { cause });
    });
    const { schemas, searchPath } = await inspectPostgres(client, options).finally(() => client.release());
    const dialect = new PostgresDialect({ pool });
    dialect.createDriver = () =>
      driverOf(pool, { search_path: searchPath, ...(isReadOnly && { default_transaction_read_only: 'on' }) });
    const broadcast = new PostgresBroadcast(pool, () => new pg.Client(config), schemas.own, onError);
    const database = new Database(new Kysely({ dialect }), postgresDialect, broadcast, schemas);
    // Kysely closes only a driver that it has used.
    await database.queryText('select 1');
    return database;
  } catch (error) {
    await pool.end().catch(onError);
    throw error;
  }
}
