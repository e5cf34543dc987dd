import { attribute, belongsTo, entity, hasMany, manyToMany, Model } from 'entity-admin/model';
import { afterAll, describe, expect, test } from 'vitest';
import { OPEN } from '../../fixtures/companies.js';
import { byDialect, existingDatabase, SERIAL } from '../../support/existingDatabase.js';

class Named<Key extends string | number = string> extends Model<Key> {
  static acls = OPEN;
  @attribute() name?: string;
}

@entity('Counted', 'Counted', { table: 'counted', key: 'integer', columns: { id: 'no' } })
class Counted extends Named<number> {
  @manyToMany(() => Coded, { through: () => Pair }) codes: Coded[] = [];
  @hasMany(() => Pair, 'countedId') pairs: Pair[] = [];
}

@entity('Uncounted', 'Uncounted', { table: 'uncounted', key: 'integer' })
class Uncounted extends Named<number> {}

@entity('Random', 'Random', { table: 'random_key' })
class Random extends Named {}

@entity('Defaulted', 'Defaulted', { table: 'defaulted', key: 'text', isKeyGiven: false })
class Defaulted extends Named {}

@entity('Cuid', 'Cuid', { table: 'cuid', key: 'text', isKeyGiven: false })
class Cuid extends Named {}

@entity('Hex', 'Hex', { table: 'hex', key: 'text', isKeyGiven: false })
class Hex extends Named {}

@entity('Ulid', 'Ulid', { table: 'ulid', key: 'text', isKeyGiven: false })
class Ulid extends Named {}

@entity('Guid', 'Guid', { table: 'guid', key: 'text', isKeyGiven: false })
class Guid extends Named {}

@entity('Coded', 'Coded', { table: 'coded', key: 'text', columns: { id: 'code' } })
class Coded extends Named {}

@entity('Big', 'Big', { table: 'big', key: 'bigint' })
class Big extends Named {
  @belongsTo(() => Big, { column: 'parent_id' }) parentId?: string;
  @hasMany(() => Big, 'parentId') children: Big[] = [];
}

@entity('Pair', 'Pair', { table: 'pair', key: 'text', keyField: ['countedId', 'codedId'] })
class Pair extends Named {
  @belongsTo(() => Counted, { column: 'counted_no', onDelete: 'cascade' }) countedId?: number;
  @belongsTo(() => Coded, { column: 'code' }) codedId?: string;
}

@entity('Profile', 'Profile', { table: 'profile', key: 'integer', keyField: 'countedId' })
class Profile extends Named<number> {
  @belongsTo(() => Counted, { column: 'counted_no' }) countedId?: number;
}

const [EVEN, ODD] = ['9007199254740992', '9007199254740993'];

const db = await existingDatabase(
  `create table counted (no ${SERIAL}, name text);
   create table uncounted (id int not null primary key, name text);
   create table random_key (id ${byDialect('uuid', 'text')} not null primary key, name text);
   create table defaulted (id text not null primary key default ('d-' || ${byDialect('random()', 'hex(randomblob(8))')}), name text);
   create table cuid (id text not null primary key, name text);
   create table hex (id char(32) not null primary key, name text);
   create table ulid (id text not null primary key, name text);
   create table guid (id text not null primary key, name text);
   create table coded (code varchar(10) not null primary key, name text);
   create table big (id bigint not null primary key, name text, parent_id bigint references big (id));
   create table pair (counted_no integer not null references counted (no), code varchar(10) not null references coded (code),
     name text, primary key (counted_no, code));
   create table profile (counted_no int not null primary key references counted (no), name text);
   insert into uncounted values (41, 'old');
   insert into cuid values ('cjld2cjxh0000qzrmn831i7rn', 'old');
   insert into hex values ('0123456789abcdef0123456789abcdef', 'old');
   insert into ulid values ('01ARZ3NDEKTSV4RRFFQ69G5FAV', 'old');
   insert into guid values ('6F9619FF-8B86-4011-B42D-00C04FC964FF', 'old');
   insert into coded values ('a', null), ('b', null), ('","]', null);
   insert into big values (9, 'nine', null), (${EVEN}, 'even', null), (${ODD}, 'odd', 9)`,
  afterAll,
);
const { system, visitor } = await db.start([
  Counted,
  Uncounted,
  Random,
  Defaulted,
  Cuid,
  Hex,
  Ulid,
  Guid,
  Coded,
  Big,
  Pair,
  Profile,
]);

const newCounted = async () => (await system.create(Counted, [{}]))[0].id;
const historyOf = async (name: string, id: unknown) =>
  (
    await visitor.data(`query ($id: ID!) { _history(entity: "${name}", id: $id) { action } }`, { id })
  )._history.map(({ action }) => action);

test.each([
  ['a sequence', Counted, /^\d+$/],
  ['the highest integer', Uncounted, /^4[234]$/],
  ['a new UUID', Random, /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/],
  ["the column's default", Defaulted, /^d-./],
  ['the style of stored cuids', Cuid, /^c[\da-z]{24}$/],
  ['the style of stored hex digits', Hex, /^[\da-f]{32}$/],
  ['the style of stored ULIDs', Ulid, /^0[\dA-HJKMNP-TV-Z]{25}$/],
  ['the style of stored UUIDs', Guid, /^[\dA-F]{8}(-[\dA-F]{4}){3}-[\dA-F]{12}$/],
])('new rows get their keys from %s, and are found, changed and deleted by them', async (_, model, form) => {
  const rows = await system.create(model, [{ name: 'c' }, {}, { name: 'a' }]);
  expect(rows.map(({ name }) => name)).toEqual(['c', null, 'a']);
  for (const { id } of rows) expect(String(id)).toMatch(form);
  const [{ id }] = rows;
  await system.update(model, [{ id, name: 'changed' }]);
  expect(await system.get(model, { where: { name: 'changed' } })).toMatchObject([{ id }]);
  expect(await historyOf(model.name, id)).toEqual(['update', 'create']);
  await system.delete(model, [id]);
  expect(await system.count(model, { where: { id: { in: rows.map((row) => row.id) } } })).toBe(2);
});

test.each([
  ['falling integers', Counted, [{ id: 9003 }, { id: 9002 }, {}, { id: 9001 }]],
  ['falling texts', Coded, [{ id: 'z' }, { id: 'y' }, { id: 'x' }]],
  [
    'falling pairs',
    Pair,
    [
      { countedId: 8000, codedId: 'b' },
      { countedId: 8000, codedId: 'a' },
      { countedId: 7999, codedId: 'b' },
    ],
  ],
])('each row of a batch with %s as keys gets its own id', async (_, model, keys) => {
  await db.run('insert into counted (no) values (7999), (8000) on conflict do nothing');
  const rows = keys.map((key, at) => ({ ...key, name: `row ${at}` }));
  const made = await system.create(model, rows);
  expect(made).toMatchObject(rows);
  for (const row of made) expect(await system.get(model, { where: { id: row.id } })).toEqual([row]);
});

test('simultaneous creates without a sequence all get keys of their own', async () => {
  const made = await Promise.all(Array.from({ length: 6 }, () => system.create(Uncounted, [{}, {}])));
  expect(new Set(made.flat().map(({ id }) => id)).size).toBe(12);
});

test("a row with a given key does not get in the way of another program's next insert", async () => {
  const id = (await newCounted()) + 1;
  await system.create(Counted, [{ id }]);
  await db.run(`insert into counted (name) values ('theirs')`);
  expect(await db.column(`select no from counted where name = 'theirs'`)).toEqual([id + 1]);
});

test.each([
  ['missing', undefined],
  ['taken', 'a'],
])('a text key that is %s is refused beside id', async (_, id) => {
  await expect(system.create(Coded, [{ id: 'new' }, { id }])).rejects.toMatchObject({
    code: 'VALIDATION',
    fields: { id: [expect.any(String)] },
    index: 1,
  });
});

describe('bigint keys past 2^53', () => {
  test('are told apart, and sort as numbers', async () => {
    expect(
      await visitor.data(`{ bigs(take: 3) { id } big(id: "${ODD}") { name parent { children { id } } } }`),
    ).toEqual({
      bigs: [{ id: '9' }, { id: EVEN }, { id: ODD }],
      big: { name: 'odd', parent: { children: [{ id: ODD }] } },
    });
    expect((await visitor.rest('GET', `/api/entity/Big/${ODD}`)).body).toMatchObject({
      id: ODD,
      parentId: '9',
    });
  });

  test('are counted on from, referred to and deleted exactly', async () => {
    const [made] = await system.create(Big, [{ parentId: ODD }], { include: ['parent'] });
    expect(made).toMatchObject({ id: '9007199254740994', parent: { name: 'odd' } });
    await system.delete(Big, [EVEN]);
    expect(await db.column('select cast(id as text) as digits from big order by id')).toEqual([
      '9',
      ODD,
      made.id,
    ]);
  });

  test.each(['9223372036854775808', '1.5', 'x'])('find no row for the id %s', async (id) => {
    expect([400, 404]).toContain((await visitor.rest('GET', `/api/entity/Big/${id}`)).status);
  });
});

describe('a key of several fields', () => {
  test('is the JSON list of its parts, at every door', async () => {
    const countedId = await newCounted();
    const [{ id }] = await system.create(Pair, [
      { countedId, codedId: '","]' },
      { countedId, codedId: 'a' },
    ]);
    expect(JSON.parse(id)).toEqual([countedId, '","]']);
    await visitor.rest('PUT', '/api/entity/Pair', { id, name: 'changed' });
    const path = `/api/entity/Pair/${encodeURIComponent(id)}`;
    expect((await visitor.rest('GET', path)).body).toMatchObject({ id, name: 'changed' });
    expect(await historyOf('Pair', id)).toEqual(['update', 'create']);
    await visitor.rest('DELETE', path);
    expect(await system.get(Pair, { where: { countedId } })).toMatchObject([{ codedId: 'a', name: null }]);
  });

  test('changes when a part is edited, and takes its history along', async () => {
    const countedId = await newCounted();
    const [{ id }] = await system.create(Pair, [{ countedId, codedId: 'a', name: 'kept' }]);
    const [moved] = await system.update(Pair, [{ id, codedId: 'b' }]);
    expect(moved).toMatchObject({ id: JSON.stringify([countedId, 'b']), name: 'kept' });
    expect(await system.get(Pair, { where: { countedId } })).toEqual([moved]);
    expect(await historyOf('Pair', moved.id)).toEqual(['update', 'create']);
  });

  test('is refused beside its parts where it is taken or incomplete', async () => {
    const countedId = await newCounted();
    const first = { countedId, codedId: 'a' };
    for (const second of [first, { countedId }])
      await expect(system.create(Pair, [first, second])).rejects.toMatchObject({
        code: 'VALIDATION',
        fields: { codedId: [expect.any(String)] },
        index: 1,
      });
  });

  test('carries a many-to-many relation', async () => {
    const [{ id }] = await system.create(Counted, [{ codes: [{ id: 'a' }, { id: 'b' }] }]);
    const options = { mergeReferences: ['codes'], include: ['codes', 'pairs'] } as const;
    expect(await system.update(Counted, [{ id, codes: [{ id: 'b' }] }], options)).toMatchObject([
      { codes: [{ id: 'b' }], pairs: [{ codedId: 'b' }] },
    ]);
    await system.delete(Counted, [id]);
    expect(await db.rows(`select * from pair where counted_no = ${id}`)).toEqual([]);
  });

  test.each(['x', '[1]', '[1,"a",2]', '["x","a"]', '[null,null]', '{}', '[99999999999,"a"]'])(
    'finds no row for the id %s',
    async (id) => {
      const path = `/api/entity/Pair/${encodeURIComponent(id)}`;
      for (const method of ['GET', 'DELETE'])
        expect([400, 404]).toContain((await visitor.rest(method, path)).status);
    },
  );
});

test('a key that is also a reference gives the row the id of its target, once', async () => {
  const countedId = await newCounted();
  expect(await system.create(Profile, [{ countedId }], { include: ['counted'] })).toMatchObject([
    { id: countedId, counted: { id: countedId } },
  ]);
  await expect(system.create(Profile, [{ countedId }])).rejects.toMatchObject({
    code: 'VALIDATION',
    fields: { countedId: [expect.any(String)] },
  });
});
