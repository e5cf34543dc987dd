import { attribute, entity, UserModel } from 'entity-admin/model';
import { recordSql } from 'entity-admin/testing';
import { afterAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { Account, Employee, Memo, Task } from '../../fixtures/companies.js';
import { startServer } from '../../support/startServer.js';
import { startCompanies } from './startCompanies.js';

const app = await startCompanies();
const { server, system } = app;
afterAll(() => app.close());
beforeEach(app.reset);

async function historyOf(entity, id, { user = app.ada, page = '', on = app } = {}) {
  const query = `{ _history(entity: "${entity}", id: "${id}" ${page}) { action at user { id label } changes { field from to } } }`;
  return (await on.server.execute(query, { user }))._history;
}

const actionsOf = (history) => history.map(({ action }) => action);

test('says who changed which field from what to what, and when, newest first', async () => {
  const [created] = await system.create(Memo, [{ id: 1, text: 'old', amount: 1 }]);
  const [updated] = await server
    .as(app.ada)
    .update(Memo, [{ id: 1, text: 'new', amount: 1, isPublic: false }]);
  expect(await historyOf('Memo', 1)).toEqual([
    {
      action: 'update',
      at: updated.modified.toISOString(),
      user: { id: app.ada.id, label: 'ada@example.com' },
      changes: [
        { field: 'text', from: 'old', to: 'new' },
        { field: 'isPublic', from: null, to: false },
      ],
    },
    {
      action: 'create',
      at: created.created.toISOString(),
      user: null,
      changes: [
        { field: 'text', from: null, to: 'old' },
        { field: 'amount', from: null, to: 1 },
      ],
    },
  ]);
  expect(actionsOf(await historyOf('Memo', 1, { page: 'skip: 1, take: 5' }))).toEqual(['create']);
  expect(actionsOf(await historyOf('Memo', 1, { page: 'take: 1' }))).toEqual(['update']);
});

test('is written in the transaction of the change, and undone with it', async () => {
  const undone = () =>
    system.transaction(Employee, async (service) => {
      await service.update(Employee, [{ id: 2, age: 99 }]);
      throw new Error('undo');
    });
  const statements = await recordSql(() => expect(undone()).rejects.toThrow('undo'));
  expect(statements.filter(({ text }) => text.includes('_audit'))).toMatchObject([{ inTransaction: true }]);
  expect(actionsOf(await historyOf('Employee', 2))).toEqual(['create']);
});

test('covers nested writes, and leaves out a save that changes nothing', async () => {
  await system.update(Employee, [{ id: 2, age: 25, tasks: [{ id: 7, title: 'Nested' }] }]);
  await system.update(Task, [{ id: 7, title: 'Nested' }]);
  expect(actionsOf(await historyOf('Task', 7))).toEqual(['create']);
});

test("follows the row's and the fields' read rules", async () => {
  await system.create(Memo, [{ id: 1, isPublic: true, amount: 1 }, { id: 2 }]);
  await system.update(Memo, [{ id: 1, amount: 2 }]);
  expect(await historyOf('Memo', 1, { user: app.sam })).toMatchObject([
    { action: 'create', changes: [{ field: 'isPublic' }] },
  ]);
  await expect(historyOf('Memo', 2, { user: app.sam })).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

test('notes a new password without its value', async () => {
  await system.update(Account, [{ id: app.sam.id, password: 'another-password' }]);
  const [latest] = await historyOf('AccountEntity', app.sam.id);
  expect(latest.changes).toEqual([{ field: 'password', from: null, to: null }]);
});

test('names an author whose getDisplayName trips over a hidden field', async () => {
  @entity('Author', 'Author', { key: 'integer' })
  class Author extends UserModel {
    static acls = [{ group: 'Staff', read: true, update: true, hiddenFields: ['nickname'] }];
    @attribute() nickname;
    @attribute() motto;
    getDisplayName() {
      return this.nickname.trim();
    }
  }
  const on = await startServer({ models: [Author] });
  onTestFinished(() => on.close());
  const [user] = await on.system.create(Author, [
    { email: 'bo@example.com', nickname: 'Bo', groups: ['Staff'] },
  ]);
  await on.server.as(user).update(Author, [{ id: 1, motto: 'Onward' }]);
  const [latest] = await historyOf('Author', 1, { user, on });
  expect(latest.user).toEqual({ id: '1', label: 'Author 1' });
});

test('has no reads by default', async () => {
  await server.as(app.ada).get(Employee);
  expect(actionsOf(await historyOf('Employee', 2))).toEqual(['create']);
});

test('has the reads of exactly the rows that were sent, when audit asks for them', async () => {
  const on = await startCompanies({ audit: { reads: true } });
  onTestFinished(() => on.close());
  const ada = await on.bearer('ada@example.com');
  await ada.data('{ company(id: 1) { employees(take: 1) { id } } countEmployees { number } }');
  await ada.rest('GET', '/api/entity/Employee/5');
  const read = [{ action: 'read', user: { id: on.ada.id }, changes: [] }, { action: 'create' }];
  const history = (entity, id) => historyOf(entity, id, { on, user: on.ada });
  expect(await history('Company', 1)).toMatchObject(read);
  expect(await history('Employee', 2)).toMatchObject(read);
  expect(await history('Employee', 5)).toMatchObject(read);
  expect(actionsOf(await history('Employee', 3))).toEqual(['create']);
});

test("has a read for a look at a row's history, when audit asks for reads", async () => {
  const on = await startCompanies({ audit: { reads: true } });
  onTestFinished(() => on.close());
  const look = () => historyOf('Employee', 3, { on, user: on.ada });
  await look();
  expect(await look()).toMatchObject([{ action: 'read', user: { id: on.ada.id } }, { action: 'create' }]);
});

test('is not kept with audit: false', async () => {
  const on = await startCompanies({ audit: false });
  onTestFinished(() => on.close());
  const statements = await recordSql(() => on.system.update(Employee, [{ id: 2, age: 26 }]));
  const texts = statements.map(({ text }) => text);
  expect(texts).toContainEqual(expect.stringMatching(/\bupdate (or abort )?\S*employee"/i));
  expect(texts.join()).not.toContain('_audit');
});
