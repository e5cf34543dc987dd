import BetterSqlite from 'better-sqlite3';
import { attribute } from 'entity-admin/model';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { existingDatabase } from '../support/existingDatabase.js';
import { modelOf } from '../support/upgrades.js';

const NOTES = `create table note (id integer primary key, title text); insert into note values (1, 'a');`;
const Note = modelOf('Note', { title: [] }, { table: 'note', key: 'integer' });

test.each(['delete', 'wal'])('a file keeps its journal mode %s, and its user_version', async (mode) => {
  const db = await existingDatabase(`pragma journal_mode = ${mode}; pragma user_version = 12; ${NOTES}`);
  await (await db.start([Note])).system.create(Note, [{ title: 'b' }]);
  await db.stop();
  expect([await db.column('pragma journal_mode'), await db.column('pragma user_version')]).toEqual([
    [mode],
    [12],
  ]);
});

test("a commit to a file with a rollback journal waits for another program's read, and is stored once", async () => {
  const db = await existingDatabase(NOTES);
  const { system } = await db.start([Note]);
  const reader = new BetterSqlite(db.url);
  onTestFinished(() => void reader.close());
  reader.exec('begin; select * from note');
  const settled = vi.fn<() => void>();
  const writing = system.create(Note, [{ title: 'b' }]).finally(settled);
  // The journal is there from the first write to the end of the commit.
  await vi.waitFor(() => expect(existsSync(`${db.url}-journal`)).toBe(true), 60_000);
  expect(settled).not.toHaveBeenCalled();
  reader.exec('commit');
  await writing;
  expect(await db.column('select title from note')).toEqual(['a', 'b']);
});

test('a file of which only views are used stays the same in every byte', async () => {
  const Title = modelOf('Title', { title: [] }, { table: 'titles', key: 'integer', database: 'theirs' });
  const db = await existingDatabase(`${NOTES} create view titles as select * from note`);
  const before = await readFile(db.url);
  const { system } = await db.start([Title], { database: ':memory:', databases: { theirs: db.url } });
  expect(await system.get(Title)).toMatchObject([{ title: 'a' }]);
  await db.stop();
  expect(await readFile(db.url)).toEqual(before);
});

test.each([
  ['Rails', `'2020-01-02 03:04:05.678901'`, expect.stringMatching(/^2021-02-03 04:05:06(\.0+)?$/)],
  ["SQLite's current_timestamp", `'2020-01-02 03:04:05'`, '2021-02-03 04:05:06'],
  ['JavaScript', `'2020-01-02T03:04:05.678Z'`, '2021-02-03T04:05:06.000Z'],
  ['Prisma', '1577934245678', 1612325106000],
  ['Unix', '1577934245', 1612325106],
])('an instant is written as %s wrote those before it', async (_, sample, written) => {
  const Event = modelOf(
    'Event',
    { at: [attribute({ type: 'datetime' })] },
    { table: 'events', key: 'integer' },
  );
  const db = await existingDatabase(
    `create table events (id integer primary key, at datetime); insert into events values (1, ${sample})`,
  );
  await (await db.start([Event])).system.create(Event, [{ at: '2021-02-03T04:05:06Z' }]);
  expect(await db.column('select at from events where id = 2')).toEqual([written]);
});

test.each([
  [`'t'`, ['t', 'f']],
  ['0', [1, 0]],
])('booleans are written in the form of a stored %s', async (sample, written) => {
  const Flag = modelOf('Flag', { on: [attribute({ type: 'boolean' })] }, { table: 'flags', key: 'integer' });
  const db = await existingDatabase(
    `create table flags (id integer primary key, "on" boolean); insert into flags values (1, ${sample})`,
  );
  await (await db.start([Flag])).system.create(Flag, [{ on: true }, { on: false }]);
  expect(await db.column('select "on" from flags where id > 1')).toEqual(written);
});

test('a decimal that a numeric column would round is refused', async () => {
  const Price = modelOf(
    'Price',
    { amount: [attribute({ type: 'decimal' })] },
    { table: 'prices', key: 'integer' },
  );
  const db = await existingDatabase('create table prices (id integer primary key, amount decimal)');
  await expect(
    (await db.start([Price])).system.create(Price, [{ amount: '90071992547409.9312' }]),
  ).rejects.toMatchObject({
    fields: { amount: [expect.any(String)] },
  });
});

test.each([
  ['its rowid', '(title text)', 'rowid'],
  ['a key without a rowid', '(id integer primary key, title text) without rowid', 'id'],
  ['a key, if it is strict', '(id integer primary key, title text) strict', 'id'],
])('a table is written by %s', async (_, definition, id) => {
  const Log = modelOf('Log', { title: [] }, { table: 'logs', key: 'integer', columns: { id } });
  const db = await existingDatabase(`create table logs ${definition}`);
  const { system } = await db.start([Log]);
  const [first, second] = await system.create(Log, [{ title: 'a' }, { title: 'a' }]);
  await system.update(Log, [{ id: second.id, title: 'b' }]);
  await system.delete(Log, [first.id]);
  expect(await db.column('select title from logs')).toEqual(['b']);
});

test.each(['replace', 'ignore', 'rollback'])(
  'a unique column with "on conflict %s" refuses a taken value, and loses no row',
  async (action) => {
    const db = await existingDatabase(
      `create table note (id integer primary key, title text unique on conflict ${action}); insert into note values (1, 'a')`,
    );
    await expect(
      (await db.start([Note])).system.create(Note, [{ title: 'b' }, { title: 'a' }]),
    ).rejects.toMatchObject({
      fields: { title: [expect.any(String)] },
      index: 1,
    });
    expect(await db.rows('select * from note')).toEqual([{ id: 1, title: 'a' }]);
  },
);

test('rows that already break a foreign key stop neither the start nor a write', async () => {
  const db = await existingDatabase(`pragma foreign_keys = off; ${NOTES}
    alter table note add parent_id integer references note (id); update note set parent_id = 99`);
  await (await db.start([Note])).system.update(Note, [{ id: 1, title: 'b' }]);
  expect(await db.rows('select * from note')).toEqual([{ id: 1, title: 'b', parent_id: 99 }]);
});
