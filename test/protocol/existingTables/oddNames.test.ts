import { attribute, belongsTo, entity, hasMany, Model } from 'entity-admin/model';
import { expect, test } from 'vitest';
import { OPEN } from '../../fixtures/companies.js';
import { Actor } from '../../security/cast/Actor.js';
import { existingDatabase, SERIAL } from '../../support/existingDatabase.js';

const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

test.each([
  'Order Details',
  'a"b',
  "it's",
  'a.b',
  'why?',
  '$1',
  ':name @x',
  'a\\b; -- /*',
  'größe 表',
  'select',
  '__proto__',
])('a table and columns called %s work as any others do', async (name) => {
  const [key, parent, stamp] = ['key', 'parent', 'stamp'].map((suffix) => `${name} ${suffix}`);

  @entity('Odd', 'Odd', { table: quoted(name), key: 'integer', columns: { id: key, modified: stamp } })
  class Odd extends Model<number> {
    static acls = OPEN;
    @attribute({ column: name }) text?: string;
    @belongsTo(() => Odd, { column: parent, onDelete: 'cascade' }) parentId?: number;
    @hasMany(() => Odd, 'parentId') children: Odd[] = [];
  }

  const db = await existingDatabase(
    `create table ${quoted(name)} (${quoted(key)} ${SERIAL}, ${quoted(name)} text unique default 'why? $1',
         ${quoted(parent)} integer references ${quoted(name)}, ${quoted(stamp)} timestamp)`,
  );
  const { system, url } = await db.start([Odd]);
  const visitor = new Actor(url);
  const [{ id }] = await system.create(Odd, [{ text: 'top', children: [{ text: 'low' }, {}] }]);
  await system.update(Odd, [{ id, text: 'Top' }]);
  const query = {
    where: { parent: { text: { contains: 'TOP', ignoreCase: true } } },
    orderBy: [{ path: 'text' }],
  };
  expect(await system.get(Odd, query)).toMatchObject([{ text: 'low' }, { text: 'why? $1' }]);
  expect(
    await visitor.list(
      Odd,
      'children(take: 1) { parent { text } }',
      'orderBy: { path: "children.count" }, skip: 2',
    ),
  ).toEqual([{ children: [{ parent: { text: 'Top' } }] }]);
  expect(await system.aggregate(Odd, { groupBy: ['parentId'], max: ['text'] })).toHaveLength(2);
  expect((await visitor.rest('GET', '/api/entity/Odd/export')).body).toContain('low');
  await expect(system.create(Odd, [{ text: 'low' }])).rejects.toMatchObject({
    fields: { text: [expect.any(String)] },
  });
  await system.delete(Odd, [id]);
  expect(await db.rows(`select 1 from ${quoted(name)}`)).toEqual([]);
});

test("columns that have the names of other fields, or of the server's own, are not mixed up", async () => {
  @entity('Crossed', 'Crossed', { table: 'crossed', key: 'integer', columns: { id: 'number' } })
  class Crossed extends Model<number> {
    static acls = OPEN;
    @attribute({ column: 'b' }) a?: string;
    @attribute({ column: 'a' }) b?: string;
    @attribute({ column: 'id' }) code?: string;
    @attribute({ column: 'owner' }) holder?: string;
    @attribute({ column: '_version' }) edition?: string;
  }
  const db = await existingDatabase(
    `create table crossed (number ${SERIAL}, a text, b text, id text, owner text, _version text, created text)`,
  );
  const { system } = await db.start([Crossed]);
  await system.create(Crossed, [
    { a: '1', b: '2', code: 'z', holder: 'h', edition: 'e' },
    { a: '2', b: '1', code: 'y' },
  ]);
  await system.update(Crossed, [{ id: 1, a: '0' }]);
  expect(await system.get(Crossed, { orderBy: [{ path: 'b' }] })).toMatchObject([
    { id: 2 },
    { id: 1, owner: null },
  ]);
  expect(await db.rows('select * from crossed where number = 1')).toEqual([
    { number: 1, a: '2', b: '0', id: 'z', owner: 'h', _version: 'e', created: null },
  ]);
});
