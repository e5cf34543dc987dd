import { attribute, UserModel } from 'entity-admin/model';
import { allData, previewSql, recordChanges } from 'entity-admin/testing';
import { expect, test } from 'vitest';
import { modelOf, upgrades } from '../support/upgrades.js';

const integer = (column: string) => [attribute({ type: 'integer', column })];
const Member = modelOf(
  'Member',
  {},
  { base: UserModel, table: 'app user', key: 'bigint', columns: { id: 'user_no' } },
);
const Seat = modelOf(
  'Seat',
  { row: integer('row_no'), place: integer('place_no') },
  { table: 'seats', key: 'text', keyField: ['row', 'place'] },
);
const Row = modelOf('Row', { row: integer('row_no') }, { table: 'rows_in_use', key: 'text', keyField: [] });
const ID = '9007199254740993';

async function start() {
  const db = await upgrades();
  await db.sql(
    'create table "app user" (user_no bigint primary key, email text not null, password text, groups json)',
  );
  await db.sql(`insert into "app user" values (${ID}, 'a@example.com', 'pbkdf2_sha256$1$salt$secret', '[]')`);
  await db.sql(
    'create table seats (row_no integer not null, place_no integer not null, primary key (row_no, place_no))',
  );
  await db.sql('insert into seats values (1, 2)');
  await db.sql('create view rows_in_use as select distinct row_no from seats');
  return { db, server: await db.start([Member, Seat, Row]) };
}

test('allData reads existing tables and views, and shows no password hash of any kind', async () => {
  const { server } = await start();
  expect(await allData(server, { scrub: false })).toMatchObject({
    Member: [{ id: ID, email: 'a@example.com', password: '<hash>' }],
    Seat: [{ row: 1, place: 2 }],
    Row: [{ row: 1 }],
  });
});

test('recordChanges sees what the server and other programs write to existing tables', async () => {
  const { db, server } = await start();
  const changes = await recordChanges(server, async () => {
    await server.system.create(Seat, [{ row: 3, place: 1 }]);
    await db.sql('delete from seats where row_no = 1');
    await db.sql(`update "app user" set password = '$2b$10$another'`);
  });
  expect(changes).toMatchObject({
    added: { Seat: [{ row: 3, place: 1 }], Row: [{ row: 3 }] },
    modified: { Member: [{ id: ID, original: { password: '<hash>' }, current: { password: '<hash>' } }] },
    deleted: { Seat: [{ row: 1, place: 2 }], Row: [{ row: 1 }] },
  });
});

test('previewSql names an existing table and its columns', async () => {
  const { server } = await start();
  const statement = await previewSql(() => server.system.get(Seat));
  expect(statement?.text).toMatch(/"place_no".*"seats"/);
});
