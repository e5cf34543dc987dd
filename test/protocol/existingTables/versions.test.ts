import { attribute, entity, Model } from 'entity-admin/model';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { OPEN } from '../../fixtures/companies.js';
import { existingDatabase, SERIAL } from '../../support/existingDatabase.js';

@entity('Staff', 'Staff', { table: 'staff', key: 'integer' })
class Staff extends Model<number> {
  static acls = [{ ...OPEN[0], hiddenFields: ['salary'] }];
  @attribute() name?: string;
  @attribute() town?: string;
  @attribute({ type: 'integer' }) salary?: number;
}

@entity('Locked', 'Locked', { table: 'locked', key: 'integer', columns: { _version: 'lock_version' } })
class Locked extends Model<number> {
  static acls = OPEN;
  @attribute() name?: string;
}

const db = await existingDatabase(
  `create table staff (id ${SERIAL}, name text, town text, salary integer, left_out text);
   create table locked (id ${SERIAL}, name text, lock_version integer default 0);
   insert into locked values (1, 'a', 7), (2, 'b', null)`,
  afterAll,
);
const { visitor } = await db.start([Staff, Locked]);
beforeEach(() => db.run(`delete from staff; insert into staff values (1, 'ab', 'c', 100, null)`));

const versionOf = async (field = 'staff(id: 1)') =>
  (await visitor.data(`{ row: ${field} { _version } }`)).row._version;
const save = async (name: string, row: object) =>
  (await visitor.rest('PUT', `/api/entity/${name}`, row)).status;

test.each([`town = 'd'`, 'town = null', `town = 'C'`, `name = 'a', town = 'bc'`, `name = 'c', town = 'ab'`])(
  "another program's change to %s is a conflict, until the row is loaded again",
  async (assignment) => {
    const _version = await versionOf();
    await db.run(`update staff set ${assignment}`);
    expect(await save('Staff', { id: 1, name: 'mine', _version })).toBe(409);
    expect(await save('Staff', { id: 1, name: 'mine', _version: await versionOf() })).toBe(200);
  },
);

test('_version is the same however the row is read', async () => {
  const { a, b, c } = await visitor.data(
    '{ a: staffs { _version } b: staffs { name town _version } c: staffsConnection { items { id _version } } }',
  );
  expect([a[0]._version, b[0]._version, c.items[0]._version]).toEqual(Array(3).fill(await versionOf()));
});

test('_version tells nothing of hidden fields, whose change is no conflict and is kept', async () => {
  const _version = await versionOf();
  await db.run(`update staff set salary = 200, left_out = 'x'`);
  expect(await versionOf()).toBe(_version);
  expect(await save('Staff', { id: 1, name: 'mine', _version })).toBe(200);
  expect(await db.rows('select name, salary from staff')).toEqual([{ name: 'mine', salary: 200 }]);
});

test('a version column counts on as its ORM expects, and shows its conflicts', async () => {
  expect(await save('Locked', { id: 1, name: 'mine', _version: 7 })).toBe(200);
  expect(await db.column('select lock_version from locked where id = 1')).toEqual([8]);
  await db.run('update locked set lock_version = 9 where id = 1');
  expect(await save('Locked', { id: 1, name: 'late', _version: 8 })).toBe(409);
});

test('a row whose version column is null still has its conflicts', async () => {
  const _version = await versionOf('locked(id: 2)');
  expect(await save('Locked', { id: 2, name: 'first', _version })).toBe(200);
  expect(await save('Locked', { id: 2, name: 'second', _version })).toBe(409);
});

test("another program's writes are read at once, and are not in the history", async () => {
  await db.run(`insert into staff (id, name) values (2, 'theirs')`);
  expect(await visitor.data('{ staff(id: 2) { name } _history(entity: "Staff", id: 2) { action } }')).toEqual(
    {
      staff: { name: 'theirs' },
      _history: [],
    },
  );
});
