import { open, stat } from 'node:fs/promises';
import type { CatalogReader, RunSql } from '../../../test/server/db/catalog/Catalog.js';
import { postgresCatalog } from '../../../test/server/db/catalog/postgresCatalog.js';
import { sqliteCatalog } from '../../../test/server/db/catalog/sqliteCatalog.js';
import { isPostgres, requirePackages } from '../../../test/server/node/requirePackages.js';
import { UsageError } from '../UsageError.js';
import { removeEmptyLog } from './removeEmptyLog.js';

type Read<Result> = (run: RunSql, catalog: CatalogReader) => Promise<Result>;

const SQLITE_HEADER = 'SQLite format 3\0';
const TIMEOUT_MS = 30_000;

const schemeOf = (location: string) => /^([a-z][\w+.:-]+):\/\//i.exec(location)?.[1];

/** Reading the start of a pipe, such as /dev/stdin, would take it from whoever reads the rest. */
async function isSqliteFile(path: string): Promise<boolean> {
  if (!(await stat(path)).isFile()) return false;
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(SQLITE_HEADER.length), 0, SQLITE_HEADER.length, 0);
    return buffer.toString('latin1') === SQLITE_HEADER;
  } finally {
    await file.close();
  }
}

/** As in `host=localhost password=…`, which no message may repeat. */
const isKeywordList = (location: string) => /(^|[\s;])(password|pwd)\s*=/i.test(location);

/** Whether a source is meant as a database, rather than as a GraphQL server or schema file. */
export async function namesDatabase(source: string): Promise<boolean> {
  const scheme = schemeOf(source);
  if (scheme) return !/^https?$/i.test(scheme);
  return isKeywordList(source) || isSqliteFile(source).catch(() => false);
}

async function checkFile(path: string): Promise<void> {
  const scheme = schemeOf(path);
  const advice = 'Give a postgres:// URL or the path of a SQLite file.';
  if (scheme) throw new UsageError(`A ${scheme}:// database is not supported. ${advice}`);
  if (isKeywordList(path)) throw new UsageError(`A list of connection settings is not supported. ${advice}`);
  const isSqlite = await isSqliteFile(path).catch(({ code, message }: NodeJS.ErrnoException) => {
    throw new UsageError(code === 'ENOENT' ? `There is no file ${path}. ${advice}` : message);
  });
  if (!isSqlite) throw new UsageError(`${path} is not a SQLite database. ${advice}`);
}

async function readSqlite<Result>(path: string, read: Read<Result>): Promise<Result> {
  const { default: BetterSqlite } = await import('better-sqlite3');
  const handle = new BetterSqlite(path, { readonly: true, fileMustExist: true });
  try {
    handle.pragma('query_only = on');
    const run: RunSql = async (text, parameters = []) =>
      handle.prepare<unknown[], Record<string, unknown>>(text).all(parameters);
    return await read(run, sqliteCatalog);
  } finally {
    handle.close();
    await removeEmptyLog(path);
  }
}

async function readPostgres<Result>(connectionString: string, read: Read<Result>): Promise<Result> {
  const { default: pg } = await import('pg');
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: TIMEOUT_MS });
  // A lost connection fails the statement too. Unheard, the event would end the process.
  client.on('error', () => undefined);
  // A setting of the session would outlive us behind a pooler, and one transaction would not survive a refusal.
  const run: RunSql = async (text, parameters) => {
    await client.query(`begin read only; set local statement_timeout = ${TIMEOUT_MS}; set local jit = off`);
    try {
      return (await client.query<Record<string, unknown>>(text, parameters)).rows;
    } finally {
      await client.query('rollback');
    }
  };
  try {
    await client.connect();
    return await read(run, postgresCatalog);
  } finally {
    await client.end();
  }
}

/** Opens a database so that nothing can change it, for as long as `read` takes. No error repeats a URL. */
export async function readDatabase<Result>(location: string, read: Read<Result>): Promise<Result> {
  if (!isPostgres(location)) await checkFile(location);
  try {
    requirePackages([location]);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
  try {
    return await (isPostgres(location) ? readPostgres : readSqlite)(location, read);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const { message, code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_INVALID_URL' || error instanceof URIError)
      throw new UsageError(
        'The postgres:// URL is not valid. In a password, write characters such as # and / as %23 and %2F.',
      );
    if (message.includes('client password must be'))
      throw new UsageError(
        'PostgreSQL asks for a password. Put it in the URL, or in the variable PGPASSWORD.',
      );
    const name = isPostgres(location) ? 'the PostgreSQL database' : location;
    throw new UsageError(`Cannot read ${name}: ${message || code}`);
  }
}
