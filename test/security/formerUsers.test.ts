import { belongsTo, entity, Model, UserModel, type ModelClass } from 'entity-admin/model';
import { describe, expect, test } from 'vitest';
import { tableOf } from '../support/sqlNames.js';
import { upgrades } from '../support/upgrades.js';
import { startCast } from './cast/startCast.js';

const everything = { group: 'Admin', read: true, create: true, update: true, delete: true };
const acls = [{ ...everything, grantsGroups: ['Admin'] }];

@entity('Office')
class Office extends Model {
  static acls = [everything];
}

@entity('Person')
class Person extends UserModel {
  static acls = acls;
  @belongsTo(() => Office, { onDelete: 'cascade' }) officeId?: string;
}

@entity('Member', 'Member', { key: 'integer' })
class Member extends UserModel<number> {
  static acls = acls;
}

@entity('Handle', 'Handle', { key: 'text' })
class Handle extends UserModel {
  static acls = acls;
}

@entity('Memo')
class Memo extends Model {
  static acls = [everything];
  @belongsTo(() => Person) authorId?: string;
}

const models = [Office, Person, Member, Handle, Memo];
const user = (id?: string | number) => ({ id, email: `${crypto.randomUUID()}@example.com` }) as never;
const FORMER = { code: 'VALIDATION', problems: { id: [{ key: 'problem.formerUser' }] } };

const app = await startCast({ models, audit: false });
const admin = await app.hire(Person, ['Admin']);

async function former(model: ModelClass, chosen?: string) {
  const { id } = await app.add(model, user(chosen));
  expect(await admin.delete(model, id)).toBe('done');
  return id;
}

describe("a former user's id", () => {
  test.each<[string, ModelClass, string?]>([
    ['a UUID', Person],
    ['an integer', Member],
    ['a text', Handle, 'kim'],
  ])('that is %s is given by no door', async (_, model, chosen) => {
    const id = await former(model, chosen);
    expect(await admin.create(model, user(id))).toBe('VALIDATION');
    expect(admin.refusal?.message).toContain('former user');
    expect((await admin.rest('POST', `/api/entity/${model.name}`, user(id))).status).toBe(400);
    expect((await admin.import(model, [user(id)])).problems).toMatchObject([{ key: 'problem.formerUser' }]);
    await expect(app.system.create(model, [user(id)])).rejects.toMatchObject(FORMER);
    expect(await app.stored(model, id)).toBeUndefined();
  });

  test('is not given in a nested row, nor in capitals', async () => {
    const id = String(await former(Person));
    expect(await admin.create(Memo, { author: user(id) })).toBe('VALIDATION');
    expect(await admin.create(Person, user(id.toUpperCase()))).toBe('VALIDATION');
  });

  test('is not given after a cascade', async () => {
    const office = await app.add(Office, {});
    const { id } = await app.hire(Person, [], { officeId: office.id });
    expect(await admin.delete(Office, office.id)).toBe('done');
    await expect(app.system.create(Person, [user(id)])).rejects.toMatchObject(FORMER);
  });

  test('is not given in another user entity', async () => {
    for (const id of [await former(Person), await former(Member)])
      await expect(app.system.create(Handle, [user(String(id))])).rejects.toMatchObject(FORMER);
  });
});

test("a present user's id is not given in an entity with another kind of key", async () => {
  const { id } = await app.add(Member, user());
  for (const taken of [admin.id, String(id)])
    expect(await admin.create(Handle, user(taken))).toBe('VALIDATION');
  expect(await admin.create(Handle, user('free'))).toBe('done');
});

test('counting up passes over the ids that users of another entity have or had', async () => {
  const { id } = await app.add(Member, user());
  await former(Handle, String(id + 1));
  await app.add(Handle, user(String(id + 3)));
  const added = await app.system.create(Member, [user(), user()]);
  expect(added.map((member) => member.id - id)).toEqual([2, 4]);
});

test('the id of a row that is no user may be used again', async () => {
  const { id } = await app.add(Office, {});
  await admin.delete(Office, id);
  expect(await admin.create(Office, { id })).toBe('done');
});

test('the system may bring in rows before their owners', async () => {
  await app.add(Memo, { owner: 'late' } as never);
  expect(await app.add(Handle, user('late'))).toMatchObject({ id: 'late' });
});

test.each([
  ['the audit trail', true],
  ['the rows that they own', false],
])('a user who was deleted without a note is known by %s', async (_, audit) => {
  const db = await upgrades();
  const server = await db.start(models, { audit });
  const [kim] = await server.system.create(Handle, [
    { id: 'kim', email: 'kim@example.com', groups: ['Admin'] },
  ]);
  if (!audit) await server.as(kim).create(Memo, [{}]);
  await db.sql(`delete from ${tableOf(Handle)}`);
  const other = server.as({ id: 'other', groups: ['Admin'] });
  await expect(other.create(Handle, [user('kim')])).rejects.toMatchObject(FORMER);
});
