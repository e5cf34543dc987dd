import { UserModel } from 'entity-admin/model';
import type { Migration } from 'entity-admin/server';
import { expect, test } from 'vitest';
import { modelOf, upgrades } from '../support/upgrades.js';

const only = (up: Migration['up']) => ({ migrations: [{ name: 'step', up }] });
const model = (name: string, fields) => modelOf(name, fields, { key: 'integer' });
const historyOf = async (server, entity: string) =>
  (
    await server.execute(`{ _history(entity: "${entity}", id: 1) { changes { field to } } }`)
  )._history.flatMap(({ changes }) => changes);

test.each<[string, Migration['up'], object[]]>([
  ['a new field', (db) => db.dropField('Note', 'pay'), []],
  [
    'a renamed field',
    (db) => db.dropField('Note', 'pay').then(() => db.renameField('Note', 'text', 'pay')),
    [{ field: 'pay', to: 'open' }],
  ],
  [
    'a column of the app’s own SQL',
    (db) => db.dropField('Note', 'pay').then(() => db.sql`alter table "Note" add pay text`),
    [],
  ],
  ['a new field after a drop in SQL', (db) => db.sql`alter table "Note" drop pay`, []],
  [
    'a renamed field after a drop in SQL',
    (db) => db.sql`alter table "Note" drop pay`.then(() => db.renameField('Note', 'text', 'pay')),
    [{ field: 'pay', to: 'open' }],
  ],
])('%s does not inherit the history of a dropped field of its name', async (_name, up, shown) => {
  const db = await upgrades();
  const Old = model('Note', { pay: [], text: [] });
  await (await db.start([Old])).system.create(Old, [{ pay: 'secret', text: 'open' }]);
  const server = await db.start([model('Note', { pay: [], text: [] })], only(up));
  expect((await historyOf(server, 'Note')).filter(({ field }) => field === 'pay')).toEqual(shown);
  expect(JSON.stringify(await db.sql('select changes from _audit'))).toContain('secret');
});

test.each<[string, Migration['up'], object[]]>([
  ['a new entity', (db) => db.dropEntity('Pay'), []],
  ['a new entity after a drop in SQL', (db) => db.sql`drop table "Pay"`, []],
  [
    'a renamed entity',
    (db) => db.dropEntity('Pay').then(() => db.renameEntity('Note', 'Pay')),
    [{ field: 'text', to: 'open' }],
  ],
])('%s does not inherit the history of a dropped entity of its name', async (_name, up, shown) => {
  const db = await upgrades();
  const [Note, Pay] = [model('Note', { text: [] }), model('Pay', { text: [] })];
  const { system } = await db.start([Note, Pay]);
  await system.create(Note, [{ text: 'open' }]);
  await system.create(Pay, [{ text: 'secret' }]);
  const server = await db.start([Note, Pay], { ...only(up), audit: false });
  if (shown.length === 0) await server.system.create(Pay, [{ id: 1 }]);
  expect(await historyOf(await db.start([Note, Pay]), 'Pay')).toEqual(shown);
  expect(JSON.stringify(await db.sql('select changes from _audit'))).toContain('secret');
});

test('the ids of a dropped entity’s users are noted as former users’', async () => {
  const db = await upgrades();
  const Staff = modelOf('Staff', {}, { base: UserModel });
  const [{ id }] = await (await db.start([Staff])).system.create(Staff, [{ email: 'ada@example.com' }]);
  await db.start(
    [model('Note', {})],
    only((steps) => steps.dropEntity('Staff')),
  );
  expect(await db.sql(`select key from _entity_admin where key like 'former%'`)).toEqual([
    { key: `former user ${id}` },
  ]);
});
