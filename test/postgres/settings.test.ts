import { attribute } from 'entity-admin/model';
import { createServer } from 'entity-admin/server';
import { expect, inject, onTestFinished, test, vi } from 'vitest';
import { runOnPostgres } from '../support/createDatabase.js';
import { modelOf, upgrades } from '../support/upgrades.js';

const typed = (type) => [attribute({ type })];
const Note = modelOf('Note', { title: [] }, { key: 'integer' });
const withOptions = (url: string, options: string) => `${url}?options=${encodeURIComponent(options)}`;

async function start(database: string, options = {}) {
  const server = await createServer({ models: [Note], database, ...options });
  onTestFinished(server.close);
  return server;
}

const ODD_SETTINGS = {
  DateStyle: 'SQL,DMY',
  TimeZone: 'Pacific/Kiritimati',
  extra_float_digits: '-5',
  bytea_output: 'escape',
  client_encoding: 'LATIN1',
  standard_conforming_strings: 'off',
  quote_all_identifiers: 'on',
  default_transaction_isolation: 'serializable',
};

test.each(['database', 'URL'])(
  'values, files and writes are right under the odd settings of a %s',
  async (place) => {
    const db = await upgrades();
    const settings = Object.entries(ODD_SETTINGS);
    if (place === 'database') {
      const name = new URL(db.url).pathname.slice(1);
      await db.sql(
        settings.map(([key, value]) => `alter database ${name} set ${key} = '${value}'`).join(';'),
      );
    }
    const url =
      place === 'URL'
        ? withOptions(db.url, settings.map((pair) => `-c ${pair.join('=')}`).join(' '))
        : db.url;
    const Thing = modelOf(
      'Thing',
      { at: typed('datetime'), day: typed('date'), ratio: typed('float'), text: [], scan: typed('file') },
      { key: 'text' },
    );
    const rows = ['0001-01-01', '2021-03-04', '9999-12-31'].map((day) => ({
      id: `\\${day}`,
      at: new Date(`${day}T23:05:06.789Z`),
      day,
      ratio: 0.1 + 0.2,
      text: 'Łódź \\n 東京',
    }));
    const bytes = Uint8Array.from({ length: 256 }, (_, at) => at);
    await (
      await start(url, { models: [Thing] })
    ).system.create(
      Thing,
      rows.map((row) => ({ ...row, scan: new File([bytes], 'scan') })),
    );
    const { system, fetch } = await start(url, { models: [Thing] });
    const stored = await system.get(Thing);
    expect(stored).toMatchObject(rows);
    const file = await fetch(
      new Request(`http://localhost/api/files/${(stored[0] as { scan?: string }).scan}`),
    );
    expect(new Uint8Array(await file.arrayBuffer())).toEqual(bytes);
    await Promise.all(
      Array.from({ length: 8 }, (_, at) => system.update(Thing, [{ id: rows[0].id, ratio: at }] as never)),
    );
  },
);

test('a schema gets its own tables, and never reads those further along the search path', async () => {
  const db = await upgrades();
  const live = (await db.start([Note])).system;
  await live.create(Note, [{ title: 'Live' }]);
  await db.sql(
    `create schema "Staging 1"; create schema tools; create function tools.shout(text) returns text language sql as 'select upper($1)'`,
  );
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  const url = withOptions(db.url, '-c search_path="Staging\\ 1",public,tools');
  const { system } = await start(url);
  expect(warn.mock.calls.join()).toContain('The data in "public" is not used');
  expect(await system.get(Note)).toEqual([]);
  await system.create(Note, [{ title: 'Trial' }] as never);
  await start(url, {
    migrations: [{ name: 'shout', up: ({ sql }) => sql`update "Note" set title = shout(title)` }],
  });
  expect(await system.get(Note)).toMatchObject([{ title: 'TRIAL' }]);
  await db.sql('drop table "Staging 1"."Note"');
  await expect(system.get(Note)).rejects.toThrow('does not exist');
  expect(await live.get(Note)).toMatchObject([{ title: 'Live' }]);
});

test.each([
  ['options=-c%20search_path=staging,public', 'the schema "staging" does not exist'],
  ['options=-c%20search_path=', 'names no schema for the tables'],
  ['binary=true', 'Remove "binary"'],
])('a URL with %s is refused untouched', async (query, message) => {
  const db = await upgrades();
  await expect(start(`${db.url}?${query}`)).rejects.toThrow(message);
  expect((await db.contents()).catalogue).toEqual([]);
});

test.each(['SQL_ASCII', 'LATIN1'])('a database in %s is refused', async (encoding) => {
  const cluster = inject('postgresUrl');
  const name = `entity_admin_test_${crypto.randomUUID().slice(0, 8)}`;
  await runOnPostgres(
    cluster,
    `create database ${name} encoding '${encoding}' locale 'C' locale_provider libc template template0`,
  );
  onTestFinished(async () => {
    await runOnPostgres(cluster, `drop database ${name}`);
  });
  await expect(start(new URL(name, cluster).href)).rejects.toThrow(
    `has the encoding ${encoding}, and entity-admin needs UTF8`,
  );
});

test('a role’s time limits end neither a migration nor the wait for it', async () => {
  const db = await upgrades();
  await db.start([Note]);
  const url = withOptions(db.url, '-c statement_timeout=1500 -c lock_timeout=100');
  let runs = 0;
  const migrations = [{ name: 'slow', up: ({ sql }) => sql`select pg_sleep(1.6)`.then(() => runs++) }];
  await Promise.all([start(url, { migrations }), start(url, { migrations })]);
  expect(runs).toBe(1);
});

test('a start that loses a deadlock tries again', async () => {
  const db = await upgrades();
  await db.start([Note]);
  let runs = 0;
  const up = ({ sql }) => (runs++ === 0 ? sql`do 'begin raise deadlock_detected; end'` : undefined);
  await db.start([Note], { migrations: [{ name: 'step', up }] });
  expect(runs).toBe(2);
});
