import { attribute, belongsTo, entity, Model, UserModel, type Acl } from 'entity-admin/model';
import { beforeEach, describe, expect, test } from 'vitest';
import { isPostgres } from '../support/createDatabase.js';
import type { Actor } from './cast/Actor.js';
import { startCast } from './cast/startCast.js';

const everything = { read: true, create: true, update: true, delete: true };

/** Runs once a mutation has written its rows. */
let afterWriting = async () => {};
const waits = async () => afterWriting().then(() => true);

@entity('Office')
class Office extends Model {
  static acls = [{ group: 'Admin', ...everything }];
}

@entity('Person')
class Person extends UserModel {
  static acls: Acl<Person, Person>[] = [
    { group: 'Admin', ...everything, grantsGroups: ['Admin', 'Manager', 'Staff'], checkUpdate: waits },
    { group: 'Manager', ...everything, grantsGroups: ['Staff'] },
    { group: 'Cleaner', read: true, delete: true },
    { group: 'Deputy', read: true, update: (user) => user.isOnDuty === true, grantsGroups: ['Deputy'] },
  ];

  @attribute() tenant?: string;
  @attribute({ type: 'boolean' }) isOnDuty?: boolean;
  @belongsTo(() => Office, { onDelete: 'cascade' }) officeId?: string;
}

const app = await startCast({
  models: [Person, Office],
  filters: { Person: (user) => ({ tenant: (user as Person).tenant }), Office: () => true },
  selfEditable: ['Person.isOnDuty'],
});
const hire = (groups: string[], values = {}) => app.hire(Person, groups, { tenant: 'north', ...values });
const admins = () => app.system.count(Person, { where: { groups: 'Admin' } });

let admin: Actor;
let officeId: string;
beforeEach(async () => {
  afterWriting = async () => {};
  const everyone = await app.system.get(Person);
  await app.system.delete(
    Person,
    everyone.map(({ id }) => id),
  );
  officeId = (await app.add(Office, {})).id;
  admin = await hire(['Admin'], { officeId });
});

describe.each<[string, () => Promise<unknown>]>([
  ['an update', () => admin.update(Person, { id: admin.id, groups: ['Manager'] })],
  ['REST', () => admin.rest('PUT', '/api/entity/Person', { id: admin.id, groups: [] })],
  ['a delete', () => admin.delete(Person, admin.id)],
  ["another's delete", async () => (await hire(['Cleaner'])).delete(Person, admin.id)],
  ['a cascade', () => admin.delete(Office, officeId)],
  ['an import', () => admin.import(Person, [{ id: admin.id, groups: ['Staff'] }], { skipBadRows: true })],
  [
    'a conditional update',
    () =>
      admin.mutate(`mutation { updatePersonsConditional(
        ids: ["${admin.id}"], fieldsToUpdate: ["groups"], valuesToUpdate: { groups: [] }
      ) { value } }`),
  ],
])('%s', (_, stepDown) => {
  test('takes the group from an admin only once there is another', async () => {
    await stepDown();
    expect(await admins()).toBe(1);
    await hire(['Admin']);
    await stepDown();
    expect(await admins()).toBe(1);
  });
});

test('the refusal names the group', async () => {
  await hire(['Manager']);
  expect(await admin.update(Person, { id: admin.id, groups: [] })).toBe('FORBIDDEN');
  expect(admin.refusal?.message).toContain('Nobody else can give the group "Admin"');
});

test('one mutation cannot remove all the admins, but can hand the group over', async () => {
  const [second, heir] = [await hire(['Admin']), await hire(['Staff'])];
  const leaving = [admin, second].map(({ id }) => ({ id, groups: [] }));
  expect(await admin.delete(Person, admin.id, second.id)).toBe('FORBIDDEN');
  expect(await admin.update(Person, ...leaving)).toBe('FORBIDDEN');
  expect(await admin.update(Person, ...leaving, { id: heir.id, groups: ['Admin'] })).toBe('done');
});

test('the last manager may go, as an admin gives all that a manager does', async () => {
  expect(await admin.delete(Person, (await hire(['Manager'])).id)).toBe('done');
});

test('the last one who can give a group keeps the attribute that it takes', async () => {
  const deputy = await hire(['Deputy'], { isOnDuty: true });
  await hire(['Deputy'], { isOnDuty: false });
  expect(await deputy.update(Person, { id: deputy.id, isOnDuty: false })).toBe('FORBIDDEN');
  await hire(['Deputy'], { isOnDuty: true });
  expect(await deputy.update(Person, { id: deputy.id, isOnDuty: false })).toBe('done');
});

test("another tenant's admin is no replacement", async () => {
  await hire(['Admin'], { tenant: 'south' });
  expect(await admin.update(Person, { id: admin.id, groups: [] })).toBe('FORBIDDEN');
});

test('of two admins who step down at once, one stays', async () => {
  const both = [admin, await hire(['Admin'])];
  // SQLite lets one mutation write at a time. On PostgreSQL, neither goes on before both have written.
  const waiting: (() => void)[] = [];
  if (isPostgres)
    afterWriting = () =>
      new Promise((resolve) => waiting.push(resolve) === 2 && waiting.forEach((go) => go()));
  const outcomes = await Promise.all(both.map((one) => one.update(Person, { id: one.id, groups: [] })));
  expect([outcomes.toSorted(), await admins()]).toEqual([['FORBIDDEN', 'done'], 1]);
});
