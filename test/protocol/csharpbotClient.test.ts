import { attribute, belongsTo, entity, hasMany, Model, UserModel } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { PASSWORD, startServer } from '../support/startServer.js';

// The requests here have the forms that the public sources of C#Bot applications send.

const ALL = { group: 'Admin', read: true, create: true, update: true, delete: true };

@entity('AdminEntity')
class Admin extends UserModel {
  static acls = [{ ...ALL, grantsGroups: ['Admin', 'Farmer'] }];
}

@entity('FarmEntity')
class Farm extends Model {
  static acls = [ALL];
  @attribute() name?: string;
  @attribute({ type: 'file' }) photoId?: string;
  @hasMany(() => Visit, 'farmId') visitss: Visit[] = [];
}

@entity('VisitEntity')
class Visit extends Model {
  static acls = [ALL];
  @attribute({ type: 'date' }) day?: string;
  @attribute({ type: 'datetime' }) at?: Date;
  @belongsTo(() => Farm) farmId?: string;
}

const app = await startServer({ models: [Admin, Farm, Visit] });
afterAll(() => app.close());
await app.system.create(Admin, [{ email: 'ada@example.com', password: PASSWORD, groups: ['Admin'] }]);
await app.system.create(Farm, [{ name: 'Hill' }, { name: 'Dale' }, { name: 'Moor' }]);
const ada = await app.signIn('ada@example.com');

test('a query for one row takes take, skip and orderBy', async () => {
  expect(
    await ada.data(`{
      any: farmEntity(take: 1) { visitss(take: 4) { id } }
      first: farmEntity(take: 6, orderBy: { path: "name" }) { name }
      second: farmEntity(skip: 1, orderBy: { path: "name" }) { name } }`),
  ).toEqual({ any: { visitss: [] }, first: { name: 'Dale' }, second: { name: 'Hill' } });
  expect(await ada.errorCode('{ farmEntity(take: -1) { name } }')).toBe('BAD_QUERY');
});

test('a search gives a page and its count, and exports', async () => {
  const like = { path: 'name', comparison: 'like', value: '%L%' };
  const found = await ada.data(
    `query ($args: [[WhereExpressionGraph]], $skip: Int, $take: Int, $orderBy: [OrderByGraph], $ids: [ID], $has: [[HasConditionType]]) {
      rows: farmEntitysConditional(conditions: $args, has: $has, skip: $skip, take: $take, orderBy: $orderBy, ids: $ids) { name }
      count: countFarmEntitysConditional(conditions: $args) { number } }`,
    {
      args: [[{ ...like, case: 'INVARIANT_CULTURE_IGNORE_CASE' }]],
      skip: 0,
      take: 1,
      orderBy: [{ path: 'name', descending: false }],
      ids: null,
    },
  );
  expect(found).toEqual({ rows: [{ name: 'Dale' }], count: { number: 2 } });
  const { body } = await ada.rest('POST', '/api/entity/FarmEntity/export', [
    [{ ...like, case: 'InvariantCultureIgnoreCase' }],
  ]);
  expect(body.match(/Hill|Dale|Moor/g).toSorted()).toEqual(['Dale', 'Hill']);
});

test('a row is saved with a file and children, and the file has its fileName', async () => {
  const photoId = crypto.randomUUID();
  const visit = { day: '2021-03-14 00:00:00', at: '2021-03-14 09:30:00' };
  const body = new FormData();
  body.set(
    'variables',
    JSON.stringify({ farm: [{ name: 'Zed', photoId, visitss: [visit] }], merge: ['visitss'] }),
  );
  body.set('operationName', 'createFarmEntity');
  body.set(
    'query',
    `mutation createFarmEntity($farm: [FarmEntityInput], $merge: [String]) {
      createFarmEntity(farmEntitys: $farm, mergeReferences: $merge) { visitss { day at } } }`,
  );
  body.set(photoId, new File(['x'], 'barn.png'));
  expect(await (await ada.fetch('/api/graphql', { method: 'POST', body })).json()).toEqual({
    data: { createFarmEntity: [{ visitss: [{ day: '2021-03-14', at: '2021-03-14T09:30:00.000Z' }] }] },
  });
  expect((await ada.rest('GET', `/api/files/metadata/${photoId}`)).body).toMatchObject({
    fileName: 'barn.png',
    name: 'barn.png',
  });
  expect((await ada.rest('GET', `/api/files/${photoId}?download=true`)).body).toBe('x');
});

test('the groups to pick from are those that the user may grant', async () => {
  expect((await ada.rest('GET', '/api/account/groups')).body.toSorted()).toEqual(['Admin', 'Farmer']);
  expect((await app.visitor.rest('GET', '/api/account/groups')).status).toBe(401);
});

test('going to the logout address signs out and leads to a page of the same site', async () => {
  const leave = async (redirect: string, site = 'same-origin') => {
    const client = await app.signIn('ada@example.com');
    const { headers } = await client.fetch(
      `/api/authorization/logout?redirect=${encodeURIComponent(redirect)}`,
      {
        redirect: 'manual',
        headers: { 'Sec-Fetch-Site': site },
      },
    );
    return [headers.get('location'), (await client.rest('GET', '/api/account/me')).status];
  };
  expect(await leave('/login')).toEqual(['/login', 401]);
  expect(await leave('//elsewhere.invalid/')).toEqual(['/', 401]);
  expect(await leave('/login', 'cross-site')).toEqual([null, 200]);
});
