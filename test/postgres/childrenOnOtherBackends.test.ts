import { createDataSource } from 'entity-admin';
import { createPostGraphileDataSource } from 'entity-admin/postgraphile';
import { readFile } from 'node:fs/promises';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import type { DataRow } from '../../src/model/Backend.js';
import { describe as describeModel } from '../../src/model/EntityInfo.js';
import { hydrate } from '../../src/model/hydrate.js';
import { searchFilter } from '../../src/model/search.js';
import { parseCondition } from '../../src/query/parseCondition.js';
import { Delivery, Invoice, invoiceModels, Item, Label } from '../fixtures/invoices.js';
import { startPostGraphile } from '../postgraphile/startPostGraphile.js';
import { startStrippedServer } from '../support/startStrippedServer.js';

const sql = await readFile(new URL('../postgraphile/invoices.sql', import.meta.url), 'utf8');
const plain = await startPostGraphile({ sql });
const tuned = await startPostGraphile({ sql, isTuned: true, options: { legacyRelations: 'omit' } });
const classic = await startStrippedServer({ models: invoiceModels }, { isClassic: true });
afterAll(() => Promise.all([plain, tuned, classic].map((server) => server.close())));

const [invoices, items, deliveries, labels] = [Invoice, Item, Delivery, Label].map(describeModel);
const onPostGraphile = createPostGraphileDataSource({ url: plain.url });
const withPlugins = createPostGraphileDataSource({ url: tuned.url });

describe.each([
  ['PostGraphile', onPostGraphile],
  ['PostGraphile with its plugins for relations', withPlugins],
  ["a server with C#Bot's habits", createDataSource({ url: `${classic.url}/api` })],
])('on %s', (_backend, source) => {
  let id, other, bolt, nut, washer;
  beforeEach(async () => {
    for (const entity of [invoices, deliveries, labels]) {
      const { rows } = await source.list(entity, { select: { fields: [] } });
      await source.delete(
        entity,
        rows.map((row) => row.id),
      );
    }
    await source.create(labels, [{ id: 'red' }]);
    const first = {
      title: 'First',
      items: [
        { name: 'bolt', quantity: 3, price: '0.1', position: 1 },
        { name: 'nut', quantity: 1, price: '2', position: 2 },
      ],
      delivery: { name: 'Zoe', days: 3 },
      labels: [{ id: 'red' }],
    };
    const rows = await source.create(invoices, [first, { title: 'Second', items: [{ name: 'washer' }] }], {
      select: { relations: { items: {} } },
    });
    [id, other] = rows.map((row) => row.id);
    [bolt, nut, washer] = rows.flatMap((row) => (row.items as DataRow[]).map((item) => item.id));
  });

  const update = (values: object, mergeReferences?: string[]) =>
    source.update(invoices, [{ id, ...values }], { mergeReferences });
  const column = async (entity, name: string) =>
    (await source.list(entity, { orderBy: [{ path: name }] })).rows.map((row) => row[name]);
  const stored = async () => {
    const own = { fields: ['name'] };
    const relations = { items: { fields: ['name', 'quantity', 'position'] }, delivery: own, labels: own };
    return (await source.list(invoices, { select: { fields: ['title'], relations } })).rows;
  };

  test('only the children that are sent change, and a deleted one gives up its unique value', async () => {
    const rows = [
      { name: 'nut' },
      { id: bolt, _version: null, name: 'screw' },
      { id: nut, _delete: true },
      { id: washer, _delete: true },
      { id: 9999, _delete: true },
    ];
    await update({ items: rows, labels: [{ id: 'red', _delete: true }] });
    expect(await column(items, 'name')).toEqual(['nut', 'screw', 'washer']);
    expect((await stored())[0]?.labels).toEqual([]);
    expect(await column(labels, 'id')).toEqual(['red']);
  });

  test('a refused row is named, and all that came before it is taken back', async () => {
    const before = await stored();
    const rows = [{ id: nut, _delete: true }, { name: 'pin' }, { id: bolt, quantity: 7 }, { name: 'washer' }];
    await expect(update({ title: 'New', items: rows })).rejects.toMatchObject({
      code: 'VALIDATION',
      index: 0,
      rowPath: ['items', 3],
    });
    expect(await stored()).toEqual(before);
  });

  test('rows swap their unique positions, and swap back when the save fails', async () => {
    const before = await stored();
    const swap = [
      { id: bolt, position: 2 },
      { id: nut, position: 1 },
    ];
    await expect(update({ items: [...swap, { name: 'washer' }] })).rejects.toMatchObject({
      rowPath: ['items', 2],
    });
    expect(await stored()).toEqual(before);
    await update({ items: swap });
    expect((await stored())[0]?.items).toMatchObject(swap);
  });

  test('a new row whose child is refused is not created', async () => {
    const attempt = source.create(invoices, [{ items: [{ name: 'pin' }], delivery: { days: 1 } }]);
    await expect(attempt).rejects.toMatchObject({ rowPath: ['delivery'] });
    expect([await column(invoices, 'title'), await column(items, 'name')]).toEqual([
      ['First', 'Second'],
      ['bolt', 'nut', 'washer'],
    ]);
  });

  test.each([
    ['moved', () => source.update(items, [{ id: nut, invoiceId: other }])],
    ['deleted', () => source.delete(items, [nut])],
  ])('a child that someone else has %s does not come back', async (_, interfere) => {
    await interfere();
    const before = await stored();
    await expect(
      update({ items: [{ name: 'pin' }, { id: nut, _version: null, name: 'hex' }] }),
    ).rejects.toMatchObject({
      code: 'NOT_FOUND',
      rowPath: ['items', 1],
    });
    expect(await stored()).toEqual(before);
  });

  test('_delete on the outer row is refused', async () => {
    await expect(update({ _delete: true })).rejects.toMatchObject({ code: 'BAD_QUERY' });
  });

  test('a @hasOne is read and filtered as one row, changed, replaced and cleared', async () => {
    expect((await stored()).map(({ delivery }) => delivery)).toMatchObject([{ name: 'Zoe' }, null]);
    expect(
      await source.count(invoices, { filter: parseCondition(invoices, { delivery: { days: 3 } }) }),
    ).toBe(1);
    expect((await source.list(invoices, { orderBy: [{ path: 'delivery.name' }] })).rows).toHaveLength(2);
    await update({ delivery: { name: 'Ann' } });
    expect(await column(deliveries, 'days')).toEqual([3]);
    await expect(update({ delivery: { id: null, name: 'Bo' } })).rejects.toMatchObject({
      problems: { 'delivery.invoiceId': [{ key: 'problem.unique' }] },
    });
    await update({ delivery: { name: 'Bo' } }, ['delivery']);
    expect((await source.list(deliveries, {})).rows).toMatchObject([{ name: 'Bo', days: null }]);
    await update({ delivery: null });
    expect(await source.count(deliveries, {})).toBe(0);
  });

  test('formulas are computed from all of their inputs, of which only those asked for come back', async () => {
    const select = { fields: ['total', 'days'], relations: { items: { fields: ['total'], take: 1 } } };
    expect((await source.list(invoices, { select })).rows).toEqual([
      { id, total: '2.3', days: 3, items: [{ id: bolt, total: '0.3' }] },
      { id: other, total: '0', days: null, items: [{ id: washer, total: null }] },
    ]);
    expect(await update({ total: '99', items: [{ id: nut, quantity: 2 }] })).toMatchObject([
      { total: '4.3' },
    ]);
  });

  test('a formula is no part of a search, and is refused in a filter or a sort', async () => {
    expect((await source.session?.())?.unfilterableFields?.(invoices)).toEqual(
      expect.arrayContaining(['total']),
    );
    const filter = searchFilter([invoices.field('title'), invoices.field('total')], '2.3');
    expect(await source.count(invoices, { filter })).toBe(0);
    const message = 'Invoice.total is a formula';
    await expect(
      source.count(invoices, { filter: parseCondition(invoices, { total: '2.3' }) }),
    ).rejects.toThrow(message);
    await expect(source.list(invoices, { orderBy: [{ path: 'total' }] })).rejects.toThrow(message);
  });
});

describe('on PostGraphile', () => {
  test('the problems of all refused rows come at once, each with its position', async () => {
    const rows = [{ name: 'a' }, { name: 'a' }, { name: 'b' }, { name: 'b' }];
    await expect(onPostGraphile.create(invoices, [{ items: rows }])).rejects.toMatchObject({
      problems: { 'items.name': [{ rows: [1] }, { rows: [3] }] },
    });
  });

  test('a required value that is missing is a problem of its field', async () => {
    await expect(onPostGraphile.create(invoices, [{ items: [{ name: 'a' }, {}] }])).rejects.toMatchObject({
      problems: { 'items.name': [{ key: 'problem.required', rows: [1] }] },
    });
  });

  test('a new child that cannot be deleted again is reported, and the next save does not create it twice', async () => {
    const [row] = await onPostGraphile.create(invoices, [{}], { select: { relations: { items: {} } } });
    const invoice = hydrate(invoices, row as DataRow, onPostGraphile) as Invoice;
    const second = new Item({ name: 'kept' });
    invoice.items.push(new Item({ name: 'kept' }), second);
    await expect(invoice.save()).rejects.toThrow('1 of the changes before that could not be taken back.');
    second.name = 'other';
    await invoice.save();
    const { rows } = await onPostGraphile.list(items, {
      filter: parseCondition(items, { invoiceId: invoice.id }),
    });
    expect(rows.map(({ name }) => name)).toEqual(['kept', 'other']);
  });

  test('rows sort by a @hasOne with the plugin for that', async () => {
    await withPlugins.create(invoices, [{ title: 'Last', delivery: { name: 'Al', days: 1 } }]);
    const { rows } = await withPlugins.list(invoices, { orderBy: [{ path: 'delivery.days' }] });
    expect(rows[0]?.title).toBe('Last');
  });
});
