import { attribute, belongsTo, entity, hasMany, Model } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { OPEN } from '../../fixtures/companies.js';
import { Actor } from '../../security/cast/Actor.js';
import { existingDatabase, SERIAL } from '../../support/existingDatabase.js';

@entity('Shop', 'Shop', { table: 'shop', key: 'integer' })
class Shop extends Model<number> {
  static acls = OPEN;
  @attribute() name?: string;
  @hasMany(() => Total, 'shopId') totals: Total[] = [];
}

/** PostgreSQL could write through this view. */
@entity('Listing', 'Listing', { table: 'listing', key: 'integer' })
class Listing extends Model<number> {
  static acls = OPEN;
  @attribute() name?: string;
}

@entity('Total', 'Total', { table: 'total', key: 'text', keyField: [] })
class Total extends Model {
  static acls = OPEN;
  @belongsTo(() => Shop, { column: 'shop_id' }) shopId?: number;
  @attribute({ type: 'integer' }) amount?: number;
}

@entity('Sale', 'Sale', { table: 'sale', key: 'text', keyField: [] })
class Sale extends Model {
  static acls = [{ ...OPEN[0], hiddenFields: ['amount'] }];
  @attribute({ type: 'integer', column: 'shop_id' }) shop?: number;
  @attribute({ type: 'integer' }) amount?: number;
}

const db = await existingDatabase(
  `create table shop (id ${SERIAL}, name text);
   create table sale (shop_id integer, amount integer);
   create view listing as select id, name from shop;
   create view total as select shop.id as shop_id, cast(sum(amount) as integer) as amount
     from shop left join sale on shop_id = shop.id group by shop.id;
   insert into shop (name) values ('North'), ('South'), ('Closed');
   insert into sale values (1, 5), (1, 5), (2, 9)`,
  afterAll,
);
const { system, url } = await db.start([Shop, Listing, Total, Sale]);
const visitor = new Actor(url);

test('a view is filtered, sorted, counted and joined as a table is', async () => {
  const query = {
    where: { amount: { greaterThan: 0 } },
    orderBy: [{ path: 'amount' }],
    include: ['shop'],
  } as const;
  expect(await system.get(Total, query)).toMatchObject([
    { amount: 9, shop: { name: 'South' } },
    { amount: 10, shop: { name: 'North' } },
  ]);
  expect(
    await system.get(Shop, { where: { totals: { some: { amount: 9 } } }, include: ['totals'] }),
  ).toMatchObject([{ name: 'South', totals: [{ amount: 9 }] }]);
  expect(await system.aggregate(Total, { sum: ['amount'] })).toMatchObject([
    { count: 3, sum: { amount: 19 } },
  ]);
});

test('a row without a key is opened by the id that its list gave', async () => {
  const rows = await visitor.list(Total, 'id shopId');
  expect(rows).toHaveLength(3);
  for (const row of rows) expect(await visitor.list(Total, 'id shopId', `id: "${row.id}"`)).toEqual([row]);
});

test('rows that are equal in every column are all listed and exported', async () => {
  expect(await visitor.column(Sale, 'shop', 'orderBy: { path: "shop" }')).toEqual([1, 1, 2]);
  expect((await visitor.rest('GET', '/api/entity/Sale/export')).body.trim().split('\n')).toHaveLength(4);
});

test('the id of a row without a key tells nothing of a hidden field', async () => {
  const ids = () => visitor.column(Sale, 'id', 'where: { path: "shop", value: "2" }');
  const before = await ids();
  await db.run('update sale set amount = 8 where shop_id = 2');
  const after = await ids();
  await db.run('update sale set amount = 9 where shop_id = 2');
  expect(after).toEqual(before);
});

test.each([
  ['a view', Listing, { name: 'x' }],
  ['a table without a key', Sale, { shop: 7 }],
])('%s is read-only at every door, whatever its ACLs say', async (_, model, values) => {
  const before = await system.get(model);
  const [{ id, _can }] = await visitor.list(model, 'id _can { update delete }');
  expect(_can).toEqual({ update: false, delete: false });
  const path = `/api/entity/${model.name}`;
  const statuses = [
    await visitor.rest('POST', path, values),
    await visitor.rest('PUT', path, { id, ...values }),
    await visitor.rest('DELETE', `${path}/${id}`),
  ].map(({ status }) => status);
  expect(statuses).toEqual([403, 403, 403]);
  await visitor.import(model, [values]);
  await expect(system.update(model, [{ id, ...values }])).rejects.toMatchObject({ code: 'FORBIDDEN' });
  expect(await system.get(model)).toEqual(before);
});

test("a view's reference does not keep a row from being deleted", async () => {
  expect(await visitor.delete(Shop, 3)).toBe('done');
});
