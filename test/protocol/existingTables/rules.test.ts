import { attribute, entity, Model, UserModel } from 'entity-admin/model';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { Actor } from '../../security/cast/Actor.js';
import { byDialect, existingDatabase, SERIAL, settingTrigger } from '../../support/existingDatabase.js';
import { PASSWORD } from '../../support/startServer.js';

const isDraft = () => ({ status: 'draft' });
const checked: unknown[] = [];

@entity('Post', 'Post', { table: 'post', key: 'integer' })
class Post extends Model<number> {
  static acls = [
    { group: 'Drafter', read: true, create: isDraft, update: isDraft },
    { group: 'Unranked', read: true, create: () => ({ rank: { isNull: true } }) },
    { group: 'Unlucky', read: true, create: () => ({ luck: { isNull: true } }) },
    {
      group: 'Small',
      read: true,
      create: () => ({ not: { total: { greaterThan: 10 } } }),
      update: () => ({ total: { lessThan: 11 } }),
    },
    { group: 'Blind', read: true, create: true, hiddenFields: ['status', 'total'], readOnlyFields: ['rank'] },
    {
      group: 'Checked',
      read: true,
      create: true,
      checkCreate: (_, changes) => checked.push(...changes.map(({ after }) => after)) > 0,
    },
  ];
  @attribute() title?: string;
  @attribute() status?: string;
  @attribute({ type: 'integer' }) rank?: number;
  @attribute({ type: 'float' }) luck?: number;
  @attribute({ type: 'integer' }) quantity?: number;
  @attribute({ type: 'integer' }) total?: number;
}

@entity('Author', 'Author', { table: 'author', key: 'integer' })
class Author extends UserModel<number> {
  static acls = [{ group: 'Recruiter', read: true, create: true, grantsGroups: ['Drafter'] }];
}

const publishing = `case when new.title = 'urgent' then 'live' else new.status end`;
const db = await existingDatabase(
  `create table post (id ${SERIAL}, title text, status text default 'draft', rank integer default 1,
     luck float default (random()), quantity integer, total integer generated always as (quantity * 2) stored);
   ${settingTrigger('post', 'insert', 'status', publishing)}
   ${settingTrigger('post', 'update', 'status', publishing)}
   create table author (id ${SERIAL}, email text, password text,
     groups ${byDialect(`text[] default '{Admin}'`, `json default '["Admin"]'`)})`,
  afterAll,
);
const { system, url } = await db.start([Post, Author]);
beforeEach(() => db.run('delete from post'));

let authors = 0;
async function memberOf(group: string) {
  const email = `author${++authors}@example.com`;
  await system.create(Author, [{ email, password: PASSWORD, groups: [group] }]);
  return new Actor(url).signIn(email, PASSWORD);
}

test.each([
  ['a constant default', 'Unranked', { rank: null }, {}],
  ['a computed default', 'Unlucky', { luck: null }, {}],
  ['a trigger', 'Drafter', { status: 'draft' }, { status: 'draft', title: 'urgent' }],
  ['a generated column', 'Small', { quantity: 5 }, { quantity: 6 }],
])('%s does not carry a new row past a create rule', async (_, group, allowed, carried) => {
  const user = await memberOf(group);
  expect(await user.create(Post, allowed, carried)).toBe('FORBIDDEN');
  expect(user.refusal?.extensions?.index).toBe(1);
  expect((await user.import(Post, [{ title: 'x', ...carried }])).result).toMatchObject({
    bad: 1,
    isWritten: false,
  });
  expect(await system.count(Post)).toBe(0);
  expect(await user.create(Post, allowed)).toBe('done');
});

test('a constant default that meets a create rule passes', async () => {
  expect(await (await memberOf('Drafter')).create(Post, { title: 'calm' })).toBe('done');
});

test.each([
  ['a trigger', 'Drafter', { title: 'calm' }, { title: 'urgent' }],
  ['a generated column', 'Small', { quantity: 5 }, { quantity: 6 }],
])('%s does not carry a changed row past an update rule', async (_, group, allowed, carried) => {
  const user = await memberOf(group);
  const [row] = await system.create(Post, [{ quantity: 1 }]);
  expect(await user.update(Post, { id: row.id, ...carried })).toBe('FORBIDDEN');
  expect(await system.get(Post)).toEqual([row]);
  expect(await user.update(Post, { id: row.id, ...allowed })).toBe('done');
});

test('what the database writes to hidden and read-only fields is not held against the user, nor shown', async () => {
  const user = await memberOf('Blind');
  const { rows } = await user.data(
    'mutation { rows: createPost(posts: [{ title: "urgent", quantity: 4 }]) { status total rank } }',
  );
  expect(rows).toEqual([{ status: null, total: null, rank: 1 }]);
});

test('a check sees the row as the database stored it', async () => {
  await (await memberOf('Checked')).create(Post, { title: 'urgent', quantity: 4 });
  expect(checked).toMatchObject([{ id: expect.any(Number), status: 'live', rank: 1, total: 8 }]);
});

test("a column's default does not give a new user a group that their creator cannot grant", async () => {
  await (await memberOf('Recruiter')).rest('POST', '/api/entity/Author', { email: 'new@example.com' });
  const made = await system.get(Author, { where: { email: 'new@example.com' } });
  expect(made.flatMap(({ groups }) => groups ?? [])).toEqual([]);
});
