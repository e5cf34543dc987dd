import { attribute, belongsTo, entity, Model, UserModel, type Acl } from 'entity-admin/model';
import { describe, expect, test } from 'vitest';
import { PASSWORD } from '../support/startServer.js';
import { startCast } from './cast/startCast.js';
import { subscribe } from './cast/subscribe.js';

const everything = { read: true, create: true, update: true, delete: true };

@entity('Person')
class Person extends UserModel {
  static acls: Acl<Person, Person>[] = [
    { group: 'Admin', ...everything, grantsGroups: ['Admin', 'Manager', 'Staff'] },
    { group: 'Manager', ...everything, grantsGroups: ['Staff'] },
    { group: 'Editor', ...everything },
    { group: 'Cleaner', read: true, delete: () => ({ not: { groups: 'Admin' } }) },
    { isVisitorAcl: true, create: true, grantsGroups: ['Guest'] },
  ];

  @attribute() name?: string;
  @attribute() region?: string;
}

@entity('Memo')
class Memo extends Model {
  static acls: Acl<Memo, Person>[] = [
    { group: 'Admin', ...everything },
    { group: 'Manager', ...everything },
    { group: 'Staff', read: (user) => ({ region: user.region }), hiddenFields: ['name'] },
  ];

  @attribute() name?: string;
  @attribute() region?: string;
  @belongsTo(() => Person) authorId?: string;
}

const app = await startCast({
  models: [Person, Memo],
  permissionsGroup: 'Admin',
  selfEditable: ['Person.region'],
});
const hire = (...groups: string[]) => app.hire(Person, groups, { region: 'north' });
const [admin, manager, editor] = await Promise.all([hire('Admin'), hire('Manager'), hire('Editor')]);
const NEW_PASSWORD = 'another-password';
const newcomer = (groups: string[]) => ({
  email: `${crypto.randomUUID()}@example.com`,
  password: PASSWORD,
  groups,
});

describe('password hashes', () => {
  test('leave by no route', async () => {
    const { id } = await hire('Staff');
    await app.add(Memo, { authorId: id });
    const changed = await admin.rest('PUT', '/api/entity/Person', { id, password: NEW_PASSWORD });
    expect(changed.status).toBe(200);
    const paths = ['entity/Person', `entity/Person/${id}`, 'entity/Person/export', 'account/me'];
    const answers = [
      changed.body,
      ...(await Promise.all(paths.map(async (path) => (await admin.rest('GET', `/api/${path}`)).body))),
      await admin.data(`{ _session _history(entity: "Person", id: "${id}") { changes { field from to } } }`),
      await app.system.get(Person),
      await app.system.get(Memo, { include: ['author'] }),
    ];
    for (const answer of answers) {
      expect(JSON.stringify(answer)).toContain('@example.com');
      expect(JSON.stringify(answer)).not.toMatch(/argon2|demo-password|another-password/);
    }
    expect(await admin.errorCode('{ persons { password } }')).toBe('BAD_QUERY');
  });

  test.each([
    'persons(where: [{ path: "password", comparison: startsWith, value: ["$"] }])',
    'persons(where: [{ path: "PASSWORD" }])',
    'persons(orderBy: [{ path: "password" }])',
    'memos(where: [{ path: "author.password", comparison: greaterThan, value: ["$"] }])',
    'memos(orderBy: [{ path: "author.password" }])',
  ])('take no part in %s', async (field) => {
    expect(await admin.errorCode(`{ ${field} { id } }`)).toBe('BAD_QUERY');
  });

  test.each([
    { where: { password: { isNull: false } } },
    { where: { password: 'x' } },
    { groupBy: ['password'] },
    { max: ['password'] },
  ])("take no part in even the system's %j", async (query) => {
    await expect(app.system.aggregate(Person, query as never)).rejects.toMatchObject({ code: 'BAD_QUERY' });
  });

  test('cannot be matched by an import', async () => {
    const answer = await admin.import(Person, [{ password: PASSWORD }], {
      matchBy: ['password'],
      dryRun: true,
    });
    expect(answer.errors).toMatchObject([{ extensions: { code: 'BAD_QUERY' } }]);
  });
});

describe('grantsGroups', () => {
  test('a new user gets only groups that the ACL hands out', async () => {
    expect(await manager.create(Person, newcomer(['Staff']))).toBe('done');
    expect(await manager.create(Person, newcomer(['Staff', 'Admin']))).toBe('FORBIDDEN');
    expect(await editor.create(Person, newcomer(['Staff']))).toBe('FORBIDDEN');
    expect(await editor.create(Person, newcomer([]))).toBe('done');
  });

  test('giving and taking both need it, for the groups that change', async () => {
    const { id } = await hire('Admin');
    expect(await manager.update(Person, { id, groups: ['Admin', 'Staff'] })).toBe('done');
    expect(await manager.update(Person, { id, groups: ['Staff'] })).toBe('FORBIDDEN');
    expect(await manager.update(Person, { id, groups: null })).toBe('FORBIDDEN');
    expect(await editor.update(Person, { id, groups: ['Admin'] })).toBe('FORBIDDEN');
    expect(await editor.update(Person, { id, groups: ['Admin', 'Staff'], name: 'Ada' })).toBe('done');
  });

  test('an ACL that has it deletes only users whose groups are all in it, as _can and _explain say', async () => {
    const [senior, junior] = [await hire('Staff', 'Admin'), await hire('Staff')];
    const ask = `query ($id: ID) { person(id: $id) { _can { delete } } }`;
    expect((await manager.data(ask, { id: senior.id })).person._can.delete).toBe(false);
    const { _explain } = await admin.data(
      `{ _explain(entity: "Person", action: "delete", id: "${senior.id}", userId: "${manager.id}") }`,
    );
    expect(_explain.acls[1]).toMatchObject({
      outcome: 'conditionFails',
      condition: { subject: 'Groups', comparison: 'within', values: [{ text: 'Staff' }] },
    });
    expect(await manager.delete(Person, senior.id)).toBe('FORBIDDEN');
    expect(
      await manager.mutate(`mutation { deletePersonsConditional(ids: ["${senior.id}"]) { value } }`),
    ).toBe('FORBIDDEN');
    expect(await manager.delete(Person, junior.id)).toBe('done');
  });

  test('nobody promotes themselves, by any door', async () => {
    const promoted = { id: manager.id, groups: ['Manager', 'Admin'] };
    expect(await manager.update(Person, promoted)).toBe('FORBIDDEN');
    expect(await manager.create(Memo, { author: promoted })).toBe('FORBIDDEN');
    expect((await manager.rest('PUT', '/api/entity/Person', promoted)).status).toBe(403);
    expect((await manager.import(Person, [promoted])).result).toMatchObject({ bad: 1 });
    expect(
      await manager.mutate(`mutation { updatePersonsConditional(
        ids: ["${manager.id}"], fieldsToUpdate: ["groups"], valuesToUpdate: { groups: ["Admin"] }
      ) { value } }`),
    ).toBe('FORBIDDEN');
    expect(await app.stored(Person, manager.id)).toMatchObject({ groups: ['Manager'] });
  });

  test.each([
    ['email', () => newcomer([]).email],
    ['password', () => NEW_PASSWORD],
  ])("another user's %s changes only with it for all of their groups", async (field, value) => {
    const change = async (actor: typeof admin, ...groups: string[]) =>
      (await actor.rest('PUT', '/api/entity/Person', { id: (await hire(...groups)).id, [field]: value() }))
        .status;
    expect([await change(manager, 'Staff'), await change(manager, 'Staff', 'Admin')]).toEqual([200, 403]);
    expect([await change(editor, 'Staff'), await change(editor)]).toEqual([403, 403]);
  });

  test("one's own password does not change by an update, not even an admin's", async () => {
    const own = { id: admin.id, password: NEW_PASSWORD };
    expect((await admin.rest('PUT', '/api/entity/Person', own)).status).toBe(403);
    expect(
      (await admin.rest('PUT', '/api/entity/Person', { ...own, id: admin.id.toUpperCase() })).status,
    ).toBe(403);
    expect((await admin.rest('POST', '/api/entity/Memo', { author: own })).status).toBe(403);
  });

  test('someone who signs up cannot take the id, and so the rows, of a former user', async () => {
    const { id } = await hire('Staff');
    await app.system.delete(Person, [id]);
    expect(await app.visitor.create(Person, { ...newcomer(['Guest']), id })).toBe('UNAUTHENTICATED');
    expect(await editor.create(Person, { ...newcomer([]), id })).toBe('FORBIDDEN');
    expect(await app.visitor.create(Person, newcomer(['Admin']))).toBe('UNAUTHENTICATED');
    expect(await app.visitor.create(Person, newcomer(['Guest']))).toBe('done');
  });

  test("an email address that differs only in case is another user's", async () => {
    expect(await manager.create(Person, { ...newcomer([]), email: admin.email.toUpperCase() })).toBe(
      'VALIDATION',
    );
  });
});

test('a condition on groups keeps their members from being deleted', async () => {
  const cleaner = await hire('Cleaner');
  expect(await cleaner.delete(Person, (await hire('Staff', 'Admin')).id)).toBe('FORBIDDEN');
  expect(await cleaner.delete(Person, (await hire('Staff')).id)).toBe('done');
});

describe('a change to a user', () => {
  const changeUser = (id: string, values: object) => app.system.update(Person, [{ id, ...values }]);

  test('counts from the next request, by cookie and by token', async () => {
    const user = await hire('Staff');
    const clients = [user, await app.bearer(user.email)];
    const { id } = await app.add(Memo, { region: 'south' });
    const statuses = () =>
      Promise.all(clients.map(async (client) => (await client.rest('GET', `/api/entity/Memo/${id}`)).status));
    expect(await statuses()).toEqual([404, 404]);
    await changeUser(user.id, { region: 'south' });
    expect(await statuses()).toEqual([200, 200]);
    await changeUser(user.id, { groups: [] });
    expect(await statuses()).toEqual([404, 404]);
    await changeUser(user.id, { password: NEW_PASSWORD });
    expect(await statuses()).toEqual([401, 401]);
  });

  test.each(['memoChanged { id name }', '_changes(entity: "Memo") { changed }'])(
    'counts on an open %s',
    async (field) => {
      const user = await hire('Manager');
      const memos = subscribe(user, `subscription { ${field} }`);
      await memos.begun(() => app.add(Memo, {}));

      await changeUser(user.id, { groups: ['Staff'] });
      const south = await app.add(Memo, { region: 'south' });
      await memos.hears((await app.add(Memo, { region: 'north', name: 'Hidden now' })).id);
      await changeUser(user.id, { region: 'east' });
      const north = await app.add(Memo, { region: 'north' });
      await memos.hears((await app.add(Memo, { region: 'east' })).id);
      expect(memos.text()).not.toMatch(new RegExp(`${south.id}|${north.id}|Hidden now`));
    },
  );

  test.each<[string, (user: typeof admin) => Promise<unknown>]>([
    ['a new password', ({ id }) => changeUser(id, { password: NEW_PASSWORD })],
    ['being deleted', ({ id }) => app.system.delete(Person, [id])],
    ['signing out', (user) => user.rest('POST', '/api/authorization/logout')],
  ])('%s ends an open subscription before its next event', async (_, end) => {
    const user = await hire('Manager');
    const memos = subscribe(user, 'subscription { memoChanged { id } }');
    await memos.begun(() => app.add(Memo, {}));
    await end(user);
    const { id } = await app.add(Memo, {});
    await memos.until(() =>
      expect(memos.errors).toMatchObject([{ extensions: { code: 'UNAUTHENTICATED' } }]),
    );
    expect(memos.text()).not.toContain(id);
  });

  test('_changes reports a watched row that can no longer be read as removed, once', async () => {
    const user = await hire('Staff');
    const { id } = await app.add(Memo, { region: 'north' });
    const memos = subscribe(
      user,
      `subscription { _changes(entity: "Memo", ids: ["${id}"]) { changed removed } }`,
    );
    await memos.begun(() => app.add(Memo, { region: 'north' }));
    await app.system.update(Memo, [{ id, region: 'south' }]);
    await memos.hears(`"removed":["${id}"]`);
    await app.system.update(Memo, [{ id, region: 'west' }]);
    await memos.hears((await app.add(Memo, { region: 'north' })).id);
    expect(memos.text().split(id)).toHaveLength(2);
  });
});
