import BetterSqlite from 'better-sqlite3';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { CatalogReader, CatalogTable, RunSql } from '../server/db/catalog/Catalog.js';
import { postgresCatalog } from '../server/db/catalog/postgresCatalog.js';
import { sqliteCatalog } from '../server/db/catalog/sqliteCatalog.js';
import { createDatabase, isPostgres } from '../support/createDatabase.js';

async function open(): Promise<{ run: RunSql; exec: (sql: string) => unknown; catalog: CatalogReader }> {
  if (!isPostgres) {
    const handle = new BetterSqlite(':memory:');
    onTestFinished(() => void handle.close());
    const run: RunSql = async (text, values = []) => handle.prepare(text).all(values) as never;
    return { run, exec: (sql) => handle.exec(sql), catalog: sqliteCatalog };
  }
  const database = await createDatabase();
  // Every value arrives as text, as it may under an app's own type parsers.
  const client = new pg.Client({ connectionString: database.url, types: { getTypeParser: () => String } });
  await client.connect();
  onTestFinished(async () => {
    await client.end();
    await database.drop();
  });
  const run: RunSql = async (text, values) => (await client.query(text, values)).rows;
  return { run, exec: (sql) => client.query(sql), catalog: postgresCatalog };
}

/** The tables that some SQL makes, by name, each with its columns by name. */
async function tablesOf(sql: string) {
  const { run, exec, catalog } = await open();
  await exec(sql);
  const tables = await catalog.describeTables(run, await catalog.listTables(run));
  const withColumns = (table: CatalogTable) => ({
    ...table,
    column: Object.fromEntries(table.columns.map((column) => [column.name, column])),
    of: (kind: string) => table.constraints.filter((constraint) => constraint.kind === kind),
  });
  return Object.fromEntries(tables.map((table) => [table.name, withColumns(table)]));
}

test('tells of sizes, defaults, generated columns and constraints', async () => {
  const { shelf, 'Book "x"': book } = await tablesOf(`
    create table shelf (room integer, place integer, primary key (place, room));
    create table "Book ""x""" (
      code varchar(8) primary key, title text not null default 'it''s', note text default null, added date default current_date,
      price numeric(7, 2) default -1.5 constraint cheap check (price < 100), twice integer generated always as (room * 2) stored,
      room integer, place integer,
      foreign key (place, room) references shelf on delete cascade deferrable initially deferred);
    create unique index by_title on "Book ""x""" (lower(title)) where note is null;
    insert into "Book ""x""" (code, note) values ('b-1', 'a'), ('b-2', 'b'), ('zz-odd', 'c');`);
  expect(shelf?.of('primary')).toMatchObject([{ columns: ['place', 'room'] }]);
  expect(book?.column).toMatchObject({
    code: { family: 'text', maxLength: 8, isNullable: false, hasDefault: false, sample: 'b-2' },
    title: { constantDefault: "it's", isNullable: false },
    note: { hasDefault: false },
    added: { family: 'date', hasDefault: true, constantDefault: undefined },
    price: { family: 'decimal', precision: 7, scale: 2, constantDefault: '-1.5' },
    twice: { isGenerated: true },
  });
  expect(book?.of('check')).toMatchObject([{ name: 'cheap', columns: ['price'] }]);
  expect(book?.of('unique')).toMatchObject([{ name: 'by_title', columns: ['title'], isPartial: true }]);
  expect(book?.of('reference')).toMatchObject([
    {
      columns: ['place', 'room'],
      target: { name: 'shelf', columns: ['place', 'room'] },
      onDelete: 'cascade',
      isDeferred: true,
    },
  ]);
});

test('allows only reading of a view, and of anything behind a read-only connection', async () => {
  const sql = 'create table t (id integer primary key); create view v as select * from t;';
  const reading = { read: true, create: false, update: false, delete: false };
  expect(await tablesOf(sql)).toMatchObject({
    t: { may: { read: true, create: true, update: true, delete: true } },
    v: { kind: 'view', may: reading },
  });
  const readOnly = isPostgres ? 'set default_transaction_read_only = on' : 'pragma query_only = on';
  expect((await tablesOf(sql + readOnly)).t?.may).toEqual(reading);
});

describe.runIf(isPostgres)('on PostgreSQL', () => {
  test('sees through domains and arrays, whatever the search_path', async () => {
    const { t } = await tablesOf(`
      create schema far;
      create domain far.code as varchar(9) not null default 'none' constraint filled check (value <> '');
      create domain far.inner_code as far.code;
      create sequence far.counter;
      create type far.mood as enum ('so so', 'good');
      create table far.t (a far.inner_code, b far.inner_code[], c far.mood[], d int2vector,
        e integer generated always as identity, f serial, g text default 'n' || nextval('far.counter'));
      set search_path = ''`);
    expect(t?.column).toMatchObject({
      a: {
        family: 'text',
        maxLength: 9,
        isNullable: false,
        constantDefault: 'none',
        castType: 'pg_catalog."varchar"',
      },
      b: { family: 'text', maxLength: 9, isArray: true, isNullable: true, hasDefault: false },
      c: { family: 'enum', isArray: true, labels: ['so so', 'good'], castType: 'far.mood' },
      d: { family: 'other', isArray: false },
      e: { isGenerated: true, hasDefault: true, sequence: 'far.t_e_seq' },
      f: { isGenerated: false, sequence: 'far.t_f_seq' },
      g: { hasDefault: true, sequence: undefined },
    });
    expect(t?.of('check').map(({ name, columns }) => `${name} ${columns.join()}`)).toEqual([
      'filled a',
      'filled b',
    ]);
  });

  test("counts a partition's constraints and triggers as its table's", async () => {
    const tables = await tablesOf(`
      create table owner (id integer primary key);
      create table log (id integer, at date, owner integer, primary key (id, at)) partition by range (at);
      create table log_1 partition of log default;
      alter table log_1 add foreign key (owner) references owner;
      create trigger same before update on log_1 for each row execute function suppress_redundant_updates_trigger();
      create table old_owner () inherits (owner);
      create table firm (name text) inherits (owner);`);
    expect(tables).toMatchObject({
      log: { kind: 'table', partitionedBy: ['at'], hasTriggers: true },
      log_1: { kind: 'partition' },
      owner: { hasTriggers: false },
      old_owner: { kind: 'partition' },
      firm: { kind: 'table' },
    });
    expect(tables.log?.of('primary')).toMatchObject([{ name: 'log_pkey' }]);
    expect(tables.log?.of('reference')).toMatchObject([{ columns: ['owner'], isPartial: true }]);
  });

  test('tells what a role may do, and what cannot be read at all', async () => {
    // The role is one that every cluster has.
    const tables = await tablesOf(`
      create table closed (id text primary key);
      create table partly (id text primary key, pay integer);
      create materialized view unfilled as select 1 as one with no data;
      create foreign data wrapper nothing; create server nowhere foreign data wrapper nothing;
      create foreign table remote (id integer) server nowhere;
      grant select (id), insert on partly to pg_monitor; grant select on unfilled, remote to pg_monitor;
      set role pg_monitor`);
    expect(tables).toMatchObject({
      closed: { may: { read: false } },
      unfilled: { kind: 'view', isUnfilled: true, may: { read: false } },
      remote: { kind: 'virtual', may: { read: false } },
      partly: {
        may: { read: true, create: true, update: false, delete: false },
        column: { id: { isDenied: undefined }, pay: { isDenied: true } },
      },
    });
  });
});

describe.runIf(!isPostgres)('on SQLite', () => {
  test('lets the values decide where the declared type says little', async () => {
    const { t } = await tablesOf(`
      create table t (a integer, b, c text, d DATE, e text check (json_valid(e)), f blob, g uuid, h BOOL, i DATETIME, j point);
      insert into t values (4294967296, 1.5, '2024-01-02T03:04:05Z', '2024-01-02 00:00:00', '[]', x'00', 'ABC', 't', 1713164400250, '1,2');`);
    expect(t?.columns.map(({ name, family }) => `${name} ${family}`).join(', ')).toBe(
      'rowid integer, a bigint, b float, c datetime, d datetime, e json, f bytes, g text, h boolean, i datetime, j text',
    );
    expect(t?.of('primary')).toMatchObject([{ columns: ['rowid'] }]);
    expect(t?.column.i?.sample).toBe(1713164400250);
  });

  test('names a check as its error does', async () => {
    const sql = `create table t (a integer check ( a <> 1 /* ) */ ), "b" integer check ("b" <> 1),
      c integer constraint [not one] not null default 0 check (c <> 1), d text default 'check (', e integer check (e <> 1))`;
    const handle = new BetterSqlite(':memory:').exec(sql);
    const checks = (await tablesOf(sql)).t?.of('check') ?? [];
    expect(checks.flatMap(({ columns }) => columns)).toEqual(['a', 'b', 'c', 'e']);
    for (const { name, columns } of checks) {
      const insert = () => handle.exec(`insert into t (${columns.join()}) values (1)`);
      expect(insert).toThrow(expect.objectContaining({ message: `CHECK constraint failed: ${name}` }));
    }
  });

  test('leaves out shadow tables, survives a broken view, and does not run an endless one', async () => {
    const tables = await tablesOf(`
      create table keyed (id int primary key on conflict replace) without rowid;
      create virtual table words using fts5(body);
      create view broken as select * from gone;
      create view endless as with recursive n(i) as (select 1 union all select i + 1 from n) select max(i) as top from n;`);
    expect(Object.keys(tables)).toEqual(['broken', 'endless', 'keyed', 'words']);
    expect(tables).toMatchObject({
      broken: { may: { read: false } },
      endless: { may: { read: true }, columns: [{ name: 'top' }] },
      keyed: { resolvesConflicts: true, columns: [{ hasDefault: false }] },
      words: { kind: 'virtual', columns: [{ name: 'body' }] },
    });
  });
});
