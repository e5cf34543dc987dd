import BetterSqlite from 'better-sqlite3';
import { createServer } from 'entity-admin/server';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { isPostgres } from '../support/createDatabase.js';
import { HttpClient } from '../support/HttpClient.js';
import { modelOf, upgrades } from '../support/upgrades.js';

const Note = modelOf('Note', { title: [] }, { key: 'integer' });

describe.runIf(!isPostgres)('on a full disk', () => {
  const large = [{ title: 'x'.repeat(2_000_000) }];
  const limit = ({ sql }) => sql`pragma max_page_count = 100`;
  const FULL = { code: 'SQLITE_FULL' };

  async function nearlyFull() {
    const db = await upgrades();
    await db.start([Note]);
    const errors: unknown[] = [];
    const options = { migrations: [{ name: 'limit', up: limit }], onError: (error) => errors.push(error) };
    return { server: await db.start([Note], options), errors };
  }

  test('onError hears of the disk, and smaller writes go on', async () => {
    const { server, errors } = await nearlyFull();
    const visitor = new HttpClient((await server.listen()).url);
    const create = (rows) =>
      visitor.data('mutation ($rows: [NoteInput]) { createNote(notes: $rows) { id } }', { rows });
    const outcomes = await Promise.allSettled([create(large), create([{}])]);
    expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
    expect(errors).toMatchObject([FULL]);
  });

  test('a transaction that catches the failure commits nothing', async () => {
    const { system } = (await nearlyFull()).server;
    const caught: unknown[] = [];
    const work = system.transaction(Note, async (service) => {
      for (const rows of [[{}], large, [{}]])
        await service.create(Note, rows).catch((error) => caught.push(error));
    });
    await expect(work).rejects.toMatchObject(FULL);
    expect(caught).toMatchObject([FULL, FULL]);
    expect(await system.count(Note)).toBe(0);
  });

  test('a migration names it', async () => {
    const db = await upgrades();
    await (await db.start([Note])).system.create(Note, [{}]);
    const up = (steps) => limit(steps).then(() => steps.sql`update "Note" set title = ${large[0].title}`);
    expect(await db.refusal([Note], { migrations: [{ name: 'fill', up }] })).toContain('disk is full');
  });
});

describe.runIf(isPostgres)('inside a transaction on PostgreSQL', () => {
  test('a connection that is ended says why', async () => {
    const db = await upgrades();
    const { system } = await db.start([Note]);
    const work = system.transaction(Note, async (service) => {
      await db.sql(
        `select pg_terminate_backend(pid, 60000) from pg_stat_activity where datname = current_database() and state = 'idle in transaction'`,
      );
      await service.create(Note, [{}]);
    });
    await expect(work).rejects.toThrow('terminating connection due to administrator command');
    expect(await system.count(Note)).toBe(0);
  });

  test('a failed read that was caught is the cause of what fails after it', async () => {
    const db = await upgrades();
    const { system } = await db.start([Note]);
    await db.sql('alter table "Note" drop title');
    for (const next of [(service) => service.count(Note), () => undefined]) {
      const work = system.transaction(Note, (service) => service.get(Note).catch(() => next(service)));
      await expect(work).rejects.toThrow('column t0.title does not exist');
    }
  });
});

test('a migration whose clean-up fails names the step that failed first', async () => {
  const db = await upgrades();
  await db.start([Note]);
  async function up(steps) {
    try {
      await steps.dropField('Note', 'missing');
    } finally {
      JSON.parse('clean-up');
    }
  }
  expect(await db.refusal([Note], { migrations: [{ name: 'step', up }] })).toContain(
    'Note has no field "missing"',
  );
});

test.runIf(!isPostgres)('a first start waits for another process that has the new file locked', async () => {
  const { url } = await upgrades();
  const other = new BetterSqlite(url);
  other.exec('begin exclusive');
  const starts = Promise.all([1, 2].map(() => createServer({ models: [Note], database: url })));
  await setTimeout(300);
  other.close();
  const servers = await starts;
  for (const server of servers) onTestFinished(server.close);
  await servers[0].system.create(Note, [{}]);
  expect(await servers[1].system.count(Note)).toBe(1);
});
