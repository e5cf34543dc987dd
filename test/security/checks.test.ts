import { attribute, belongsTo, entity, hasMany, Model, UserModel, type Acl } from 'entity-admin/model';
import { beforeEach, expect, test, vi } from 'vitest';
import { startCast } from './cast/startCast.js';
import { subscribe } from './cast/subscribe.js';

type Check<T> = NonNullable<Acl<T>['checkCreate']>;
const checkOrder = vi.fn<Check<Order>>();
const checkLine = vi.fn<Check<Line>>();
const checkAgain = vi.fn<Check<Order>>();

const everything = { read: true, create: true, update: true, delete: true };
const checkedBy = <T>(check: Check<T>) => ({ checkCreate: check, checkUpdate: check, checkDelete: check });

@entity('Person')
class Person extends UserModel {}

@entity('Order')
class Order extends Model {
  static acls: Acl<Order>[] = [
    { group: 'Clerk', ...everything, hiddenFields: ['margin'], ...checkedBy(checkOrder) },
    { group: 'Deputy', ...everything, ...checkedBy(checkAgain) },
    { group: 'Boss', ...everything },
    { group: 'Renamer', read: true, update: true, readOnlyFields: ['status'] },
  ];

  @attribute() name?: string;
  @attribute() status?: string;
  @attribute({ type: 'integer' }) margin?: number;
  @hasMany(() => Line, 'orderId') lines: Line[] = [];
}

@entity('Line')
class Line extends Model {
  static acls: Acl<Line>[] = [{ group: 'Clerk', ...everything, ...checkedBy(checkLine) }];

  @attribute() name?: string;
  @belongsTo(() => Order, { onDelete: 'cascade' }) orderId?: string;
}

@entity('Log')
class Log extends Model {}

const app = await startCast({ models: [Person, Order, Line, Log] });
const clerk = await app.hire(Person, ['Clerk']);

let id = '';
beforeEach(async () => {
  for (const check of [checkOrder, checkLine, checkAgain]) check.mockReset().mockReturnValue(true);
  id = (await app.add(Order, { name: 'Old', status: 'OPEN', margin: 5 })).id;
  app.faults.length = 0;
});

test('a check sees the user and whole images, hidden fields included, of all its rows at once', async () => {
  const second = await app.add(Order, { name: 'Second' });
  await clerk.update(Order, { id, name: 'New', status: 'OPEN' }, { id: second.id, status: 'DONE' });
  expect(checkOrder).toHaveBeenCalledOnce();
  const [user, changes] = checkOrder.mock.calls[0]!;
  expect([user.id, user.groups, user.password]).toEqual([clerk.id, ['Clerk'], undefined]);
  expect(
    changes.map(({ before, after, changedFields }) => [
      before?.name,
      after?.name,
      after?.margin,
      changedFields,
    ]),
  ).toEqual([
    ['Old', 'New', 5, ['name']],
    ['Second', 'Second', undefined, ['status']],
  ]);
});

test('a create has no before, and a delete has no after', async () => {
  await clerk.create(Order, { name: 'New' });
  await clerk.delete(Order, id);
  expect(checkOrder.mock.calls.map(([, [change]]) => [change?.before?.name, change?.after?.name])).toEqual([
    [undefined, 'New'],
    ['Old', undefined],
  ]);
});

test('the context has every change of the request, and the data as the request leaves it', async () => {
  let seen;
  checkOrder.mockImplementation(async (_user, _changes, { changes, database }) => {
    const [order] = await database.get(Order, { where: { id }, include: ['lines'] });
    seen = { models: changes.map(({ model }) => model), order };
    return true;
  });
  expect(await clerk.update(Order, { id, name: 'New', lines: [{ name: 'Nails' }] })).toBe('done');
  expect(seen).toMatchObject({
    models: [Order, Line],
    order: { name: 'New', margin: 5, lines: [{ name: 'Nails' }] },
  });
});

test('a string is the reason shown, at every door', async () => {
  checkOrder.mockResolvedValue('The books are closed.');
  const refusal = { message: 'The books are closed.', extensions: { code: 'FORBIDDEN' } };
  await clerk.update(Order, { id, name: 'New' });
  expect(clerk.refusal).toMatchObject(refusal);
  expect(await clerk.rest('DELETE', `/api/entity/Order/${id}`)).toMatchObject({
    status: 403,
    body: { errors: [refusal] },
  });
  expect(await clerk.import(Order, [{ id, name: 'New' }])).toMatchObject({
    result: { isWritten: false },
    problems: [{ message: refusal.message }],
  });
  expect(await app.stored(Order, id)).toMatchObject({ name: 'Old' });
});

test.each([false, '', undefined, null, 1, {}])('only true allows, so %j refuses', async (verdict) => {
  checkOrder.mockReturnValue(verdict as never);
  expect(await clerk.update(Order, { id, name: 'New' })).toBe('FORBIDDEN');
});

test('a check that throws refuses, and only onError learns why', async () => {
  const cause = new Error('The key is hunter2');
  checkOrder.mockRejectedValue(cause);
  expect(await clerk.update(Order, { id, name: 'New' })).toBe('FORBIDDEN');
  expect(JSON.stringify(clerk.refusal)).not.toContain('hunter2');
  expect(app.faults).toMatchObject([{ cause }]);
});

test("a nested row's refusal undoes the whole mutation, its history and its events", async () => {
  const orders = subscribe(clerk, 'subscription { orderChanged { id name } }');
  await orders.begun(() => app.add(Order, {}));
  checkLine.mockReturnValue(false);
  expect(await clerk.update(Order, { id, name: 'New', lines: [{ name: 'Nails' }] })).toBe('FORBIDDEN');
  expect(await app.system.get(Order, { where: { id }, include: ['lines'] })).toMatchObject([
    { name: 'Old', lines: [] },
  ]);
  expect(await clerk.data(`{ _history(entity: "Order", id: "${id}") { action } }`)).toEqual({
    _history: [{ action: 'create' }],
  });
  await orders.hears((await app.add(Order, {})).id);
  expect(orders.text()).not.toContain(id);
});

test('a cascade has to pass the check of the rows that it takes', async () => {
  await app.add(Line, { orderId: id });
  checkLine.mockReturnValue('It has shipped.');
  expect([await clerk.delete(Order, id), clerk.refusal?.message]).toEqual(['FORBIDDEN', 'It has shipped.']);
  expect(await app.system.count(Line, { where: { orderId: id } })).toBe(1);
});

test.each([true, false])(
  'server.system inside a check joins its transaction, where the verdict is %j',
  async (verdict) => {
    const logs = await app.system.count(Log);
    let name;
    checkOrder.mockImplementation(async () => {
      name = (await app.stored(Order, id))?.name;
      await app.add(Log, {});
      return verdict;
    });
    await clerk.update(Order, { id, name: 'New' });
    expect([name, await app.system.count(Log)]).toEqual(['New', logs + Number(verdict)]);
  },
);

test('changing an image changes nothing that is stored', async () => {
  checkOrder.mockImplementation((_user, [change]) => {
    change!.after!.name = 'Meddled';
    return true;
  });
  await clerk.update(Order, { id, name: 'New' });
  expect(await app.stored(Order, id)).toMatchObject({ name: 'New' });
});

test('a check is not asked once a rule has refused, nor for the system', async () => {
  expect(await clerk.update(Order, { id, margin: 9 })).toBe('FORBIDDEN');
  await app.system.update(Order, [{ id, margin: 9 }]);
  expect(checkOrder).not.toHaveBeenCalled();
});

test('another ACL overrules a check only if it allows the whole write itself', async () => {
  checkOrder.mockReturnValue(false);
  const close = async (group: string) =>
    (await app.hire(Person, ['Clerk', group])).update(Order, { id, status: group });
  expect([await close('Renamer'), await close('Boss'), await close('Deputy')]).toEqual([
    'FORBIDDEN',
    'done',
    'done',
  ]);
  checkAgain.mockReturnValue(false);
  await app.system.update(Order, [{ id, status: 'OPEN' }]);
  expect(await close('Deputy')).toBe('FORBIDDEN');
});

test('a check gives one verdict for all the rows that it is shown', async () => {
  const second = await app.add(Order, { name: 'Second' });
  checkOrder.mockImplementation((_user, changes) => changes.every(({ after }) => after?.id === id));
  checkAgain.mockImplementation((_user, changes) => changes.every(({ after }) => after?.id === second.id));
  const both = await app.hire(Person, ['Clerk', 'Deputy']);
  expect(await both.update(Order, { id, name: 'A' }, { id: second.id, name: 'B' })).toBe('FORBIDDEN');
  expect(await both.update(Order, { id: second.id, name: 'B' })).toBe('done');
});
