import { attribute, entity, Validators } from 'entity-admin/model';
import { copyFile, readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { Member, models, Shelf, Specimen } from '../fixtures/format1/models.js';
import { isPostgres, runOnPostgres } from '../support/createDatabase.js';
import { HttpClient } from '../support/HttpClient.js';
import { upgrades } from '../support/upgrades.js';

const ADA = '0190a000-0000-7000-8000-000000000001';

const QUARTZ = {
  id: 1,
  name: 'Rose quartz',
  notes: "O'Neil's find\n你好 🪨",
  pieces: 0,
  weight: 0.1,
  price: '90071992547409.9312',
  isRare: false,
  foundOn: '2021-03-14',
  shownAt: '13:05:00.250',
  checked: new Date('2020-08-27T13:05:00.123Z'),
  tag: '6f9619ff-8b86-4011-b42d-00c04fc964ff',
  kind: 'MINERAL',
  details: { sizes: [1, 2.5], origin: null },
  shelfId: 'A 1/2',
  finderId: ADA,
  owner: ADA,
};

async function restored() {
  const db = await upgrades();
  const file = new URL(`../fixtures/format1/database.${isPostgres ? 'sql' : 'sqlite'}`, import.meta.url);
  await (isPostgres ? runOnPostgres(db.url, await readFile(file, 'utf8')) : copyFile(file, db.url));
  return db;
}

test('a database of format version 1 opens unchanged, with a value of every field type', async () => {
  const db = await restored();
  const before = await db.contents();
  const { system } = await db.start(models, {
    migrations: [{ name: 'first', up: () => expect.unreachable() }],
  });
  expect(await db.contents()).toEqual(before);
  const empty = Object.fromEntries(Object.keys(QUARTZ).map((name) => [name, null]));
  expect(await system.get(Specimen)).toMatchObject([QUARTZ, { ...empty, id: 2, name: 'Blank', owner: ADA }]);
});

test('its user signs in, and finds its file and its history', async () => {
  const server = await (await restored()).start(models);
  const ada = await new HttpClient((await server.listen()).url).signIn('åda@example.com', 'demo-password');
  const { specimen, _history } = await ada.data(
    '{ specimen(id: 1) { scan _version } _history(entity: "Specimen", id: 1) { action user { id } changes { field from to } } }',
  );
  expect(specimen._version).toBe(2);
  expect((await ada.rest('GET', `/api/files/metadata/${specimen.scan}`)).body).toMatchObject({
    name: 'scan é.bin',
    size: 5,
  });
  expect([...new Uint8Array(await (await ada.fetch(`/api/files/${specimen.scan}`)).arrayBuffer())]).toEqual([
    0, 1, 127, 128, 255,
  ]);
  expect(_history).toMatchObject([
    { action: 'update', user: { id: ADA }, changes: [{ field: 'name', from: 'Quartz', to: 'Rose quartz' }] },
    { action: 'create', user: { id: ADA } },
  ]);
});

test('it takes a change of its models, and new rows with keys that were never used', async () => {
  @entity('Specimen', 'Specimen', { key: 'integer' })
  class Next extends Specimen {
    @Validators.Required() @attribute() room = 'Hall';
  }
  const { system } = await (await restored()).start([Member, Shelf, Next]);
  await system.create(Next, [{ name: 'Ammonite' }]);
  expect(await system.get(Next)).toMatchObject([{ ...QUARTZ, room: 'Hall' }, { id: 2 }, { id: 4 }]);
});
