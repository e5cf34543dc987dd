import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { isPostgres, runOnPostgres } from '../support/createDatabase.js';
import { HttpClient } from '../support/HttpClient.js';
import { modelOf, upgrades } from '../support/upgrades.js';

const Note = modelOf('Note', { title: [] }, { key: 'integer' });
const Tag = modelOf('Tag', {});
const PATIENTLY = { timeout: 60_000, interval: 50 };
const OVER = { code: 'LIMIT_EXCEEDED', message: expect.stringContaining('seconds in the database') };

async function start(options: object, count = 1) {
  const db = await upgrades();
  const server = await db.start([Note, Tag], options);
  await server.system.create(
    Note,
    Array.from({ length: count }, () => ({ title: 'a'.repeat(200) })),
  );
  return { db, server, visitor: new HttpClient((await server.listen()).url) };
}

describe.runIf(!isPostgres)('on SQLite', () => {
  const where = { title: { like: '%a%a%a%b' } };

  test('one statement is stopped from inside, but not for the system', async () => {
    const { server } = await start({ limits: { querySeconds: 1e-6 } }, 100);
    await expect(server.as(null).count(Note, { where })).rejects.toMatchObject(OVER);
    await expect(server.as(null).get(Note, { where })).rejects.toMatchObject(OVER);
    expect(await server.system.count(Note, { where })).toBe(0);
  });

  test('a request’s statements share its time, and a write that runs out of it is undone', async () => {
    const { server } = await start({ limits: { querySeconds: 1e-6 } });
    await expect(server.execute('mutation { createTag(tags: [{}]) { id } }')).rejects.toMatchObject(OVER);
    expect(await server.system.count(Tag)).toBe(0);
  });
});

describe.runIf(isPostgres)('on PostgreSQL', () => {
  /** Makes statements on the notes wait, until the result is called. */
  async function block(url: string): Promise<() => Promise<unknown>> {
    const client = new pg.Client(url);
    await client.connect();
    onTestFinished(() => client.end());
    await client.query('begin; lock table "Note"');
    return () => client.query('commit');
  }
  const waiting = async (url: string) =>
    (
      await runOnPostgres(
        url,
        `select 1 from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`,
      )
    ).length;

  test('a read or write past the limit is cancelled, while the system’s waits on', async () => {
    const { db, server } = await start({ limits: { querySeconds: 0.2 } });
    const unblock = await block(db.url);
    const counting = server.system.count(Note);
    await expect(server.execute('{ notes { id } }')).rejects.toMatchObject(OVER);
    await expect(server.execute('mutation { createNote(notes: [{}]) { id } }')).rejects.toMatchObject(OVER);
    await expect(server.as(null).update(Note, [{ id: 1, title: 'b' }])).rejects.toMatchObject(OVER);
    expect(await waiting(db.url)).toBe(1);
    await unblock();
    expect(await counting).toBe(1);
  });

  test('statements whose clients have left are cancelled, and free a pool of the given size', async () => {
    const { db, visitor } = await start({ poolSize: 2, limits: { querySeconds: Infinity } });
    await block(db.url);
    const clients = new AbortController();
    const requests = Array.from({ length: 6 }, () =>
      visitor.fetch('/api/graphql?query={notes{id}}', { signal: clients.signal }).catch(() => undefined),
    );
    await expect.poll(() => waiting(db.url), PATIENTLY).toBe(2);
    clients.abort();
    await Promise.all(requests);
    expect(await visitor.data('{ tags { id } }')).toEqual({ tags: [] });
    await expect.poll(() => waiting(db.url), PATIENTLY).toBe(0);
  });

  test('an import and a migration may take longer than the limit', async () => {
    const { db } = await start({});
    await db.sql(
      `create function dawdle() returns trigger language plpgsql as 'begin perform pg_sleep(0.25); return null; end'`,
    );
    await db.sql('create trigger dawdle after insert on "Note" execute function dawdle()');
    const migrations = [{ name: 'slow', up: ({ sql }) => sql`select pg_sleep(2.2)` }];
    const server = await db.start([Note, Tag], { limits: { querySeconds: 2, batch: 1 }, migrations });
    const records = Array.from({ length: 9 }, (_, at) => ({ line: at + 2, values: { title: 'new' } }));
    const response = await server.fetch(
      new Request('http://localhost/api/entity/Note/import', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ records }),
      }),
    );
    expect(await response.text()).toContain('"isWritten":true');
    expect(await server.system.count(Note)).toBe(10);
  });
});
