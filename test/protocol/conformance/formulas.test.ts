import { readCsv } from 'entity-admin/csv';
import { attribute, belongsTo, CRUD, entity, hasMany, Model, UserModel } from 'entity-admin/model';
import { afterAll, describe, expect, test } from 'vitest';
import { PASSWORD, startServer } from '../../support/startServer.js';

const all = { read: true, create: true, update: true, delete: true };
const isSmall = () => ({ total: { lessThan: 100 } });

@entity('Clerk')
class Clerk extends UserModel {
  static acls = [{ isVisitorAcl: true, read: true }];
}

@entity('Invoice', 'Invoice', { key: 'integer' })
class Invoice extends Model<number> {
  static acls = [
    { group: 'Admin', ...all },
    { group: 'Junior', read: true, create: isSmall, update: isSmall },
    { group: 'Packer', read: true, hiddenFields: ['discount'] },
    { group: 'Guest', read: isSmall },
  ];
  @attribute() name?: string;
  @attribute({ type: 'decimal' }) discount?: string = '0';
  @hasMany(() => Item, 'invoiceId') items: Item[] = [];
  @attribute({ type: 'decimal', formula: { sum: 'items.total' } }) @CRUD({ name: 'Total' }) total?: string;
  @attribute({ type: 'decimal', formula: { subtract: ['total', 'discount'] } }) due?: string;
  @attribute({ formula: { count: 'items' } }) size?: number;
  @attribute({ formula: { divide: ['total', 'size'] } }) mean?: string;
}

@entity('Item', 'Item', { key: 'integer' })
class Item extends Model<number> {
  static acls = [
    { group: 'Admin', ...all },
    { group: 'Junior', ...all },
    { group: 'Packer', read: () => ({ quantity: { greaterThan: 1 } }) },
  ];
  @belongsTo(() => Invoice, { onDelete: 'cascade' }) invoiceId?: number;
  @attribute({ type: 'integer' }) quantity?: number;
  @attribute({ type: 'decimal' }) price?: string;
  @attribute({ type: 'decimal', formula: { multiply: ['quantity', 'price'] } }) total?: string;
}

const app = await startServer({ models: [Clerk, Invoice, Item] });
afterAll(() => app.close());
const as = (group: string) => app.server.as({ id: crypto.randomUUID(), groups: [group] });
await app.system.create(Clerk, [{ email: 'ada@example.com', password: PASSWORD, groups: ['Admin'] }]);
const admin = await app.signIn('ada@example.com');
const seeded = { id: { in: [1, 2, 3] } };
await app.system.create(Invoice, [
  {
    id: 1,
    name: 'Small',
    discount: '0.05',
    items: [
      { quantity: 3, price: '0.11' },
      { quantity: 1, price: '9.67' },
    ],
  },
  { id: 2, name: 'Large', items: [{ quantity: 9001, price: '1000688729556.77' }, { quantity: 5 }] },
  { id: 3, name: 'Empty' },
]);

describe('a formula', () => {
  test('is exact, sums no rows to 0, and is empty after a division by zero', async () => {
    expect((await admin.data('{ invoices(ids: [1, 2, 3]) { total due size mean } }')).invoices).toEqual([
      { total: '10.00', due: '9.95', size: 2, mean: '5' },
      { total: '9007199254740486.77', due: '9007199254740486.77', size: 2, mean: '4503599627370243.385' },
      { total: '0', due: '0', size: 0, mean: null },
    ]);
  });

  test('sorts, filters and totals like a stored field', async () => {
    const names = async (query) => (await app.system.get(Invoice, query)).map(({ name }) => name);
    expect(await names({ where: seeded, orderBy: [{ path: 'total', descending: true }] })).toEqual([
      'Large',
      'Small',
      'Empty',
    ]);
    expect(await names({ where: { ...seeded, total: '10' } })).toEqual(['Small']);
    expect(await names({ where: { ...seeded, mean: { isNull: true } } })).toEqual(['Empty']);
    expect(
      await app.system.aggregate(Invoice, { where: seeded, groupBy: ['size'], sum: ['due'], max: ['total'] }),
    ).toMatchObject([
      { group: { size: 0 }, sum: { due: '0' } },
      { group: { size: 2 }, sum: { due: '9007199254740496.72' }, max: { total: '9007199254740486.77' } },
    ]);
  });

  test('is exported, and an import passes over its column', async () => {
    const file = await (await admin.fetch('/api/entity/Invoice/export')).text();
    const [header, first] = file.split('\r\n').map((line) => line.split(','));
    expect(first[header.indexOf('due')]).toBe('9.95');
    const { rows, problems } = await readCsv(Invoice, new Blob([file]));
    expect(problems).toEqual([]);
    expect(rows[0]).toMatchObject({ discount: '0.05' });
    expect(rows[0]).not.toHaveProperty('due');
  });

  test('cannot be written, though a row that was read can be written back', async () => {
    const mutation = 'mutation { updateInvoice(invoices: [{ id: 1, total: "5" }]) { id } }';
    expect((await admin.graphql(mutation)).errors?.[0].message).toMatch(/"total" is not defined/);
    const [row] = await as('Admin').get(Invoice, { where: { id: 1 } });
    expect(await as('Admin').update(Invoice, [{ ...row, total: '5' }])).toEqual([row]);
    const { invoice } = await admin.data('{ invoice(id: 1) { _can { readOnlyFields } } }');
    expect(invoice._can.readOnlyFields).toEqual(['total', 'due', 'size', 'mean']);
  });

  test('is hidden with an input of its row, and takes in only the rows that the user may read', async () => {
    expect(await as('Packer').get(Invoice, { where: { id: 1 } })).toMatchObject([
      { total: '0.33', size: 1, due: null },
    ]);
    expect(await as('Packer').count(Invoice, { where: { due: { isNull: false } } })).toBe(0);
  });
});

describe('a rule that reads a formula', () => {
  test('sees all rows, also those that its user may not read', async () => {
    expect(await as('Guest').get(Invoice, { where: seeded })).toMatchObject([
      { name: 'Small', total: '0' },
      { name: 'Empty', total: '0' },
    ]);
  });

  test('judges a write by its result, with the nested rows', async () => {
    const junior = as('Junior');
    const before = await app.system.count(Item);
    await expect(junior.create(Invoice, [{ items: [{ quantity: 2, price: '50' }] }])).rejects.toMatchObject({
      code: 'FORBIDDEN',
      index: 0,
    });
    expect(await app.system.count(Item)).toBe(before);

    const [{ id }] = await junior.create(Invoice, [{ items: [{ quantity: 1, price: '50' }] }]);
    const add = (price: string) => junior.update(Invoice, [{ id, items: [{ quantity: 1, price }] }]);
    await expect(add('50')).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect(await add('49.99')).toMatchObject([{ total: '99.99' }]);
    await expect(junior.update(Invoice, [{ id: 2, name: 'Mine' }])).rejects.toMatchObject({
      code: 'FORBIDDEN',
    });
  });
});
