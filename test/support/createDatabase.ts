import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { inject } from 'vitest';

export interface TestDatabase {
  /** What `createServer` takes as `database`. */
  url: string;
  drop(): Promise<void>;
}

/** Whether this run is the `postgres` project's. */
export const isPostgres = inject('postgresUrl') !== undefined;

/** Runs SQL on a connection of its own, and gives the rows. */
export async function runOnPostgres(
  url: string,
  sql: string,
  values?: unknown[],
): Promise<pg.QueryResultRow[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

/**
 * An empty database that outlives a server, so that several can open it: one in the given PostgreSQL cluster or
 * the project's, or else a SQLite file.
 */
export async function createDatabase(cluster = inject('postgresUrl')): Promise<TestDatabase> {
  if (!cluster) {
    const folder = await mkdtemp(join(tmpdir(), 'entity-admin-sqlite-'));
    return { url: join(folder, 'test.sqlite'), drop: () => rm(folder, { recursive: true, force: true }) };
  }
  const name = `entity_admin_test_${randomBytes(8).toString('hex')}`;
  await runOnPostgres(cluster, `create database ${name}`);
  const url = new URL(cluster);
  url.pathname = name;
  return {
    url: url.href,
    async drop() {
      await runOnPostgres(cluster, `drop database if exists ${name} with (force)`);
    },
  };
}
