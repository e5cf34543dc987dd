import pg from 'pg';
import { startPostgres } from '../support/postgres.js';

/** A cluster of its own that, unlike the tests', waits for the disk as a real one does. */
export async function durablePostgres() {
  const cluster = await startPostgres();
  const run = async (statement: string) => {
    const client = new pg.Client(cluster.url);
    await client.connect();
    await client.query(statement).finally(() => client.end());
  };
  await run('alter system set fsync = on');
  await run('select pg_reload_conf()');
  return {
    async create(name: string) {
      await run(`create database ${name}`);
      return cluster.url.replace(/postgres$/, name);
    },
    close: () => cluster.close(),
  };
}
