import { execFile, execFileSync } from 'node:child_process';
import { appendFileSync, chownSync, existsSync, mkdtempSync, readdirSync, realpathSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { findProgram } from './findProgram.js';
import { freePort } from './freePort.js';

export interface Postgres {
  /** The superuser's URL of the maintenance database. `createDatabase` makes others from it. */
  url: string;
  /** Shuts down and keeps the data. `immediate` is a crash: the next start has to recover. */
  stop(mode?: 'fast' | 'immediate'): Promise<void>;
  /** Starts again, on the same port. */
  start(): Promise<void>;
  restart(mode?: 'fast' | 'immediate'): Promise<void>;
  /** Shuts down and deletes the data. */
  close(): Promise<void>;
}

const DEBIAN_HOME = '/usr/lib/postgresql';

function findBinaries(): string {
  const versions = existsSync(DEBIAN_HOME) ? readdirSync(DEBIAN_HOME) : [];
  const newestFirst = versions.toSorted((a, b) => Number(b) - Number(a));
  const initdb = findProgram(
    ['initdb'],
    newestFirst.map((version) => join(DEBIAN_HOME, version, 'bin')),
  );
  if (!initdb) throw new Error('PostgreSQL was not found. Install it, or set TEST_DATABASE_URL.');
  return dirname(realpathSync(initdb));
}

/** PostgreSQL refuses to run as root. */
function unprivilegedAccount(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

/** Starts a cluster of its own, in a temporary folder and on a free loopback port. */
export async function startPostgres(): Promise<Postgres> {
  const binaries = findBinaries();
  const account = unprivilegedAccount();
  const folder = mkdtempSync(join(tmpdir(), 'entity-admin-postgres-'));
  if (account) chownSync(folder, account.uid, account.gid);
  const [data, log] = [join(folder, 'data'), join(folder, 'log')];
  const run = (program: string, ...parameters: string[]) =>
    promisify(execFile)(join(binaries, program), parameters, { ...account, cwd: folder });

  // Real databases sort by a language's rules; the C locale would hide SQL that depends on the collation.
  const hasIcu = (await run('initdb', '--help')).stdout.includes('--icu-locale');
  const collation = hasIcu ? ['--locale-provider=icu', '--icu-locale=en-US'] : [];
  const basics = ['--username=postgres', '--auth=trust', '--encoding=UTF8', '--locale=C', '--no-sync'];
  await run('initdb', '-D', data, ...basics, ...collation);
  const port = await freePort();
  appendFileSync(
    join(data, 'postgresql.conf'),
    `port = ${port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\nfsync = off\nmax_connections = 300\n`,
  );

  const control = (...parameters: string[]) => run('pg_ctl', '-D', data, '-w', '-t', '120', ...parameters);
  const start = async () => {
    await control('-l', log, 'start').catch(async (cause: unknown) => {
      throw new Error(`PostgreSQL did not start:\n${await readFile(log, 'utf8')}`, { cause });
    });
  };
  const stop = async (mode = 'fast') => {
    if (existsSync(join(data, 'postmaster.pid'))) await control('-m', mode, 'stop');
  };
  await start();
  return {
    url: `postgres://postgres@127.0.0.1:${port}/postgres`,
    start,
    stop,
    restart: (mode) => stop(mode).then(start),
    close: () => stop('immediate').then(() => rm(folder, { recursive: true, force: true })),
  };
}
