import { attribute, belongsTo, createDataSource, entity, Model, Validators } from 'entity-admin';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { recordsOf } from '../fixtures/sheets/recordsOf.js';
import { startServer } from '../support/startServer.js';

const acls = [{ isVisitorAcl: true, read: true, create: true, update: true, delete: true }];
const LONG = '9007199254740993';
const KEYS = ['PG-13', 'in progress', 'true', 'mW', 'MW', '10', "it's", '=1', ' padded '];

@entity('Post', 'Post', { key: 'bigint' })
class Post extends Model {
  static acls = acls;
  @attribute({ type: 'bigint' }) views?: string;
  @belongsTo(() => Post) parentId?: string;
  @attribute({ options: Object.fromEntries(KEYS.map((key, at) => [key, `Option ${at}`])) }) state?: string;
  @Validators.Length(0, 12) @attribute({ type: 'list' }) tags?: string[];
}

@entity('BigInt')
class Namesake extends Model {
  static acls = acls;
  @attribute({ type: 'bigint' }) amount?: string;
}

const app = await startServer({ models: [Post] });
afterAll(() => app.close());
const { visitor, system } = app;
const { bulk } = createDataSource({ url: `${app.url}/api` });
const create = (rows: object[]) =>
  visitor.graphql('mutation ($rows: [PostInput]) { createPost(posts: $rows) { id state tags } }', { rows });

test('a bigint keeps every digit as a key, a reference and a value', async () => {
  await system.create(Post, [{ id: '9007199254740992' }, { id: LONG }]);
  const { createPost } = await visitor.data(
    `mutation { createPost(posts: [{ parentId: ${LONG}, views: 9223372036854775807 }]) { id views parentId parent { id } } }`,
  );
  const child = { id: '9007199254740994', views: '9223372036854775807', parentId: LONG };
  expect(createPost).toEqual([{ ...child, parent: { id: LONG } }]);
  expect((await visitor.rest('GET', `/api/entity/Post/${child.id}`)).body).toMatchObject(child);
  expect(await visitor.data(`{ posts(where: { path: "id", value: "${LONG}" }) { id } }`)).toEqual({
    posts: [{ id: LONG }],
  });
});

test('a bigint beyond 64 bits, or one that JSON or a spreadsheet has rounded, is refused', async () => {
  const { errors } = await create([{ views: '9223372036854775808' }]);
  expect(errors?.[0]?.extensions.problems.views).toMatchObject([{ key: 'problem.bigintRange' }]);
  const headers = { 'Content-Type': 'application/json' };
  const rounded = await visitor.fetch('/api/entity/Post', {
    method: 'POST',
    headers,
    body: `{ "views": ${LONG} }`,
  });
  expect(rounded.status).toBe(400);
  expect(await recordsOf(Post, 'views\n1.23457E+17\n')).toMatchObject([{ isBad: true }]);
});

test('an entity called BigInt keeps its name, and the scalar gives way', async () => {
  const other = await startServer({ models: [Namesake] });
  onTestFinished(() => other.close());
  const { __type } = await other.visitor.data('{ __type(name: "BigInt") { fields { name type { name } } } }');
  expect(__type.fields).toContainEqual({ name: 'amount', type: { name: 'BigIntScalar' } });
});

test('enum keys that are no GraphQL names are stored and found as they are spelled', async () => {
  const { data } = await create(KEYS.map((state) => ({ state })));
  expect(data.createPost.map(({ state }) => state)).toEqual(KEYS);
  for (const state of KEYS) expect(await system.get(Post, { where: { state } })).toMatchObject([{ state }]);
  expect((await create([{ state: 'mw' }])).errors?.[0]?.extensions.code).toBe('VALIDATION');
});

test("a list's validators test each item", async () => {
  expect((await create([{ tags: ['twelve chars', 'twelve chars'] }])).errors).toBeUndefined();
  expect((await create([{ tags: ['a', 'thirteen long'] }])).errors?.[0]?.extensions.code).toBe('VALIDATION');
});

test('an export reads back as the lists and enum keys that it was made from', async () => {
  const lists = [
    ['a, b', 'c'],
    [' a', ''],
    ['[1]'],
    ['=1+1'],
    ['b', 'a', 'b'],
    ['"', 'x\r\ny'],
    ['e\u0301'],
    [],
    ['-5'],
  ];
  const given = lists.map((tags, at) => ({ tags, state: KEYS[at] }));
  await system.create(Post, given);
  const records = await recordsOf(Post, await (await bulk.export(describe(Post), {})).text());
  expect(records.slice(-given.length).map(({ values }) => values)).toMatchObject(given);
  expect(await bulk.import(describe(Post), { records, matchBy: ['id'] })).toMatchObject({
    updated: 0,
    bad: 0,
  });
});
