import { createDataSource } from 'entity-admin';
import { recordChanges } from 'entity-admin/testing';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { describe as describeModel } from '../../../src/model/EntityInfo.js';
import { searchFieldsOf, searchFilter } from '../../../src/model/search.js';
import { parseCondition } from '../../../src/query/parseCondition.js';
import { Clerk, Delivery, Invoice, invoiceModels, Item, Label, Remark } from '../../fixtures/invoices.js';
import { PASSWORD, startServer } from '../../support/startServer.js';
import { NO_CHANGES } from './startCompanies.js';

const app = await startServer({ models: [...invoiceModels, Clerk] });
const { server, system, visitor } = app;
afterAll(() => app.close());
await system.create(Clerk, [{ email: 'kim@example.com', password: PASSWORD, groups: ['Clerk'] }]);
const clerk = await app.bearer('kim@example.com');
const source = createDataSource({ url: `${app.url}/api` });
const invoices = describeModel(Invoice);

beforeEach(async () => {
  for (const model of [Remark, Invoice, Delivery, Label])
    await system.delete(
      model,
      (await system.get(model as typeof Invoice)).map(({ id }) => id),
    );
  const item = (id: number, name: string) => ({ id, name, position: id, quantity: 1 });
  await system.create(Invoice, [
    {
      id: 1,
      title: 'First',
      items: [item(1, 'bolt'), item(2, 'nut'), item(3, 'fixed'), item(4, 'secret')],
      delivery: { id: 1, name: 'Zoe', days: 3, code: '1234' },
      labels: [{ id: 'red', name: 'Red' }],
    },
    { id: 2, title: 'Second', items: [item(5, 'washer')], delivery: { id: 2, name: 'Secret', days: 9 } },
    { id: 3, title: 'Third' },
  ]);
});

const UPDATE =
  'mutation ($rows: [InvoiceInput], $merge: [String]) { updateInvoice(invoices: $rows, mergeReferences: $merge) { id } }';

/** Changes the first invoice, and gives what the refusal says, if there is one. */
async function update(values: object, client = visitor, merge?: string[]) {
  const { errors } = await client.graphql(UPDATE, { rows: [{ id: 1, ...values }], merge });
  return errors?.[0].extensions;
}

async function refusalOf(values: object, client = visitor) {
  let refusal;
  const changes = await recordChanges(server, async () => (refusal = await update(values, client)));
  expect(changes).toEqual(NO_CHANGES);
  return refusal;
}

const names = async (invoiceId = 1) =>
  (await system.get(Item, { where: { invoiceId }, orderBy: [{ path: 'position' }] })).map(({ name }) => name);
const deliveries = async () =>
  (await system.get(Delivery, { orderBy: [{ path: 'name' }] })).map(({ invoiceId, name, days }) => [
    invoiceId,
    name,
    days,
  ]);
const loaded = async (id: number) => (await visitor.data(`{ item(id: ${id}) { id _version } }`)).item;

describe('editing children', () => {
  test('deletes, changes and adds only the rows that are sent, and reuses their unique values', async () => {
    const items = [
      { name: 'nut', position: 1 },
      { ...(await loaded(1)), name: 'screw', position: 2 },
      { ...(await loaded(2)), _delete: true },
    ];
    expect(await update({ items }, clerk)).toBeUndefined();
    expect(await names()).toEqual(['nut', 'screw', 'fixed', 'secret']);
  });

  test('swaps positions that are unique within the parent', async () => {
    const items = [
      { id: 1, position: 2 },
      { id: 2, position: 1 },
    ];
    expect(await update({ items })).toBeUndefined();
    expect(await names()).toEqual(['nut', 'bolt', 'fixed', 'secret']);
  });

  test('deletes through REST and the service, also a child that could stand alone', async () => {
    await system.update(Item, [{ id: 1, remarks: [{ id: 7, text: 'Rusty' }] }]);
    await system.update(Item, [{ id: 1, remarks: [{ id: 7, _delete: true }] }]);
    expect(await system.count(Remark)).toBe(0);
    const body = JSON.stringify({
      id: 1,
      items: [
        { id: 1, _delete: true },
        { id: 2, _delete: false },
      ],
    });
    const headers = { 'content-type': 'application/json' };
    await fetch(`${app.url}/api/entity/Invoice`, { method: 'PUT', headers, body });
    expect(await names()).toEqual(['nut', 'fixed', 'secret']);
  });

  test('takes away the link of a many-to-many, and leaves the row', async () => {
    await update({ labels: [{ id: 'red', _delete: true }] });
    expect(await system.get(Invoice, { where: { labels: { some: {} } } })).toEqual([]);
    expect(await system.count(Label)).toBe(1);
  });

  test.each([
    ['has gone', 99],
    ['is unreadable', 4],
    ["is another parent's", 5],
  ])('passes over the deletion of a child that %s', async (_, id) => {
    expect(await refusalOf({ items: [{ id, _version: 77, _delete: true }] }, clerk)).toBeUndefined();
  });

  test.each([
    ['on the outer row', { _delete: true }, undefined],
    [
      'on a reference',
      { items: [{ id: 1, remarks: [{ item: null, _delete: true }] }] },
      ['items', 0, 'remarks', 0],
    ],
    ['without an id', { items: [{ id: 1 }, { _delete: true }] }, ['items', 1]],
    [
      'beside a change of the same row',
      {
        items: [
          { id: 1, _delete: true },
          { id: 1, quantity: 2 },
        ],
      },
      ['items', 1],
    ],
  ])('refuses _delete %s', async (_, values, rowPath) => {
    const refusal = await refusalOf(values);
    expect([refusal?.['code'], refusal?.['rowPath']]).toEqual(['BAD_QUERY', rowPath]);
  });

  test('refuses _delete on the row that a reference leads to', async () => {
    await expect(system.update(Item, [{ id: 1, invoice: { id: 1, _delete: true } }])).rejects.toMatchObject({
      code: 'BAD_QUERY',
      message: expect.stringContaining('"_delete" belongs in a row that is nested under a @hasMany'),
    });
  });

  test.each([
    ['changed', { quantity: 5 }, 'CONFLICT', () => system.update(Item, [{ id: 2, quantity: 9 }])],
    ['moved', { quantity: 5 }, 'CONFLICT', () => system.update(Item, [{ id: 2, invoiceId: 2 }])],
    ['deleted', { name: 'nut' }, 'NOT_FOUND', () => system.delete(Item, [2])],
    [
      'changed before its deletion',
      { _delete: true },
      'CONFLICT',
      () => system.update(Item, [{ id: 2, quantity: 9 }]),
    ],
  ])('names the row that someone else has %s, and saves nothing', async (_, change, code, interfere) => {
    const stale = await loaded(2);
    await interfere();
    const items = [{ id: 1, _delete: true }, { name: 'pin' }, { ...stale, ...change }];
    expect(await refusalOf({ title: 'New', items })).toMatchObject({ code, index: 0, rowPath: ['items', 2] });
  });

  test.each([
    ['create', { name: 'fixed' }],
    ['change', { id: 3, quantity: 2 }],
    ['delete', { id: 3, _delete: true }],
  ])('names the row that the user may not %s', async (_, row) => {
    expect(await refusalOf({ items: [{ id: 1, quantity: 2 }, row] }, clerk)).toMatchObject({
      code: 'FORBIDDEN',
      rowPath: ['items', 1],
    });
  });

  test('gives the data source the problems of all bad rows at once, each with its position', async () => {
    const items = [
      { name: 'pin', quantity: 0 },
      { id: 1, _delete: true },
      { id: 2, quantity: 0 },
      { quantity: 1 },
    ];
    const { problems, rowPath } = await source.update(invoices, [{ id: 1, items }]).catch((error) => error);
    expect(problems).toMatchObject({
      'items.quantity': [{ key: 'problem.min', rows: [2] }, { rows: [0] }],
      'items.name': [{ key: 'problem.required', rows: [3] }],
    });
    expect(rowPath).toEqual(['items', 2]);
  });

  test('gives a position for each list on the way to a problem', async () => {
    const items = [{ id: 1 }, { id: 2, remarks: [{ text: 'a' }, { text: 'b' }, { text: '' }] }];
    expect(await refusalOf({ items })).toMatchObject({
      problems: { 'items.remarks.text': [{ rows: [1, 2] }] },
      rowPath: ['items', 1, 'remarks', 2],
    });
  });
});

describe('a @hasOne', () => {
  const ids = async (field: string, client = visitor) =>
    (await client.data(`{ rows: ${field} { id } }`)).rows.map(({ id }) => id);

  test('is one row or null, in GraphQL and in the service, and a formula can follow it', async () => {
    expect((await visitor.data('{ invoices { days delivery { name } } }')).invoices).toEqual([
      { days: 3, delivery: { name: 'Zoe' } },
      { days: 9, delivery: { name: 'Secret' } },
      { days: null, delivery: null },
    ]);
    const rows = await system.get(Invoice, { include: ['delivery'] });
    expect(rows.map(({ delivery }) => delivery?.name ?? delivery)).toEqual(['Zoe', 'Secret', null]);
    const { errors } = await visitor.graphql('{ invoices { deliveryConnection { totalCount } } }');
    expect(errors[0].message).toContain('Cannot query field "deliveryConnection"');
  });

  test('is filtered and sorted like a reference', async () => {
    expect(await ids('invoices(where: { path: "delivery.name", value: "Zoe" })')).toEqual([1]);
    expect(await ids('invoices(where: { path: "delivery.code" })')).toEqual([2, 3]);
    expect(await ids('invoices(orderBy: { path: "delivery.name" })')).toEqual([3, 2, 1]);
    const found = async (filter) => (await source.list(invoices, { filter })).rows.map(({ id }) => id);
    expect(await found(parseCondition(invoices, { delivery: { days: { greaterThan: 3 } } }))).toEqual([2]);
    expect(await found(parseCondition(invoices, { delivery: { code: { isNull: true } } }))).toEqual([2]);
    expect(await found(parseCondition(invoices, { not: { delivery: {} } }))).toEqual([3]);
    expect(await found(searchFilter(searchFieldsOf(invoices), 'first zoe'))).toEqual([1]);
  });

  test('gives away no unreadable row and no hidden field', async () => {
    expect((await clerk.data('{ invoices { days delivery { code } } }')).invoices).toEqual([
      { days: 3, delivery: { code: null } },
      { days: null, delivery: null },
      { days: null, delivery: null },
    ]);
    expect(await ids('invoices(where: { path: "delivery.code", value: "1234" })', clerk)).toEqual([]);
    expect(await ids('invoices(where: { path: "delivery" })', clerk)).toEqual([2, 3]);
    expect(await ids('invoices(orderBy: { path: "delivery.days", descending: true })', clerk)).toEqual([
      1, 2, 3,
    ]);
  });

  const OTHER = [2, 'Secret', 9];
  test.each([
    ['changed by its id', { id: 1, days: 4 }, [], [OTHER, [1, 'Zoe', 4]]],
    ['changed without its id', { days: 4 }, [], [OTHER, [1, 'Zoe', 4]]],
    ['replaced by a new row when merged', { name: 'Ann' }, ['delivery'], [[1, 'Ann', null], OTHER]],
    ['replaced by a stored row', { id: 2 }, [], [[1, 'Secret', 9]]],
    ['deleted', { id: 1, _delete: true }, [], [OTHER]],
    ['cleared', null, [], [OTHER]],
  ])('is %s', async (_, delivery, merge, expected) => {
    expect(await update({ delivery }, visitor, merge)).toBeUndefined();
    expect(await deliveries()).toEqual(expected);
  });

  test('has problems without a position, and takes no list', async () => {
    const { problems, rowPath } = await refusalOf({ delivery: { name: '' } });
    expect([problems['delivery.name'][0].rows, rowPath]).toEqual([undefined, ['delivery']]);
    await expect(system.update(Invoice, [{ id: 1, delivery: [] as never }])).rejects.toThrow('takes one row');
  });

  test('is stored once when several create it at the same time', async () => {
    const attempts = ['Ann', 'Bo', 'Cy'].flatMap((name) => [
      system.create(Delivery, [{ invoiceId: 3, name }]),
      system.update(Invoice, [{ id: 3, delivery: { id: null, name } }]),
    ]);
    const outcomes = await Promise.allSettled(attempts);
    expect(outcomes.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
    expect(await system.count(Delivery, { where: { invoiceId: 3 } })).toBe(1);
  });

  test('gets no second row: not one that is said to be new, nor one beside a row that the user cannot see', async () => {
    const taken = { code: 'VALIDATION', problems: { 'delivery.invoiceId': [{ key: 'problem.unique' }] } };
    expect(await refusalOf({ delivery: { id: null, name: 'Ann' } })).toMatchObject(taken);
    expect(await refusalOf({ id: 2, delivery: { name: 'Ann' } }, clerk)).toMatchObject(taken);
  });
});
