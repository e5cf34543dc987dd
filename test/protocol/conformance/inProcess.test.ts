import { createServer } from 'entity-admin/server';
import { Hono } from 'hono';
import { afterAll, describe, expect, test } from 'vitest';
import { Employee, Memo, models } from '../../fixtures/companies.js';
import { startCompanies } from './startCompanies.js';

const app = await startCompanies();
const { server, system } = app;
afterAll(() => app.close());
await system.create(Memo, [
  { id: 1, text: 'a', isPublic: true, amount: 5 },
  { id: 2, text: 'a', isPublic: false, amount: 7 },
  { id: 3, text: 'b', isPublic: true },
]);

describe('server.execute', () => {
  const { execute } = server;

  test('runs as the given user, or as a visitor', async () => {
    const query = 'query ($ids: [ID]) { memos(ids: $ids) { id } }';
    const variables = { ids: [1, 2] };
    expect(await execute(query, { user: app.sam, variables })).toStrictEqual({ memos: [{ id: 1 }] });
    expect(await execute(query, { variables })).toStrictEqual({ memos: [] });
  });

  test('gives what a client gets over HTTP', async () => {
    const query = '{ companies { id created employeesConnection { totalCount } } }';
    expect(await execute(query)).toEqual(await app.visitor.data(query));
  });

  test.each([
    ['{ company(id: 99) { id } }', 'NOT_FOUND'],
    ['{ nope }', 'BAD_QUERY'],
    ['subscription { companyChanged { id } }', 'BAD_QUERY'],
    ['mutation { createEmployee(employees: [{ age: -1 }]) { id } }', 'VALIDATION'],
  ])('throws on %s', async (query, code) => {
    await expect(execute(query)).rejects.toMatchObject({ code });
  });

  test('throws an AggregateError on several errors', async () => {
    const error = await execute('{ company(id: 99) { id } employee(id: 99) { id } }').catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(AggregateError);
    expect(error.errors).toMatchObject([{ code: 'NOT_FOUND' }, { code: 'NOT_FOUND' }]);
  });
});

describe('server.fetch', () => {
  test('can be mounted in another app, with nothing listening', async () => {
    const unheard = await createServer({ models, database: ':memory:' });
    const host = new Hono().mount('/backend', (request) => unheard.fetch(request));
    const response = await host.request('/backend/api/entity/Company');
    await unheard.close();
    expect(await response.json()).toEqual({ data: [], count: 0 });
  });

  test('takes a body and a bearer token', async () => {
    const { headers } = await app.bearer('ada@example.com');
    const request = new Request(`${app.url}/api/graphql`, {
      method: 'POST',
      headers: { ...headers, 'Content-Type': 'application/json' },
      body: JSON.stringify({ query: '{ countMemos { number } }' }),
    });
    expect(await (await server.fetch(request)).json()).toEqual({ data: { countMemos: { number: 3 } } });
  });
});

describe('aggregate', () => {
  const measures = (field) => ({ sum: [field], average: [field], min: [field], max: [field] });
  const results = (field, sum, average, min, max) => ({
    sum: { [field]: sum },
    average: { [field]: average },
    min: { [field]: min },
    max: { [field]: max },
  });

  test('gives each group in order, and passes over nulls', async () => {
    expect(await system.aggregate(Memo, { groupBy: ['text'], ...measures('amount') })).toEqual([
      { group: { text: 'a' }, count: 2, ...results('amount', 12, 6, 5, 7) },
      { group: { text: 'b' }, count: 1, ...results('amount', null, null, null, null) },
    ]);
  });

  test('gives one group without groupBy, even of no rows', async () => {
    expect(await system.aggregate(Employee, { where: { age: 1 }, ...measures('age') })).toEqual([
      { group: {}, count: 0, ...results('age', null, null, null, null) },
    ]);
  });

  test('covers readable rows, and takes a hidden field for null', async () => {
    expect(await server.as(app.sam).aggregate(Memo, { groupBy: ['amount'], ...measures('amount') })).toEqual([
      { group: { amount: null }, count: 2, ...results('amount', null, null, null, null) },
    ]);
  });

  test('refuses to add up text', async () => {
    await expect(system.aggregate(Memo, { sum: ['text'] })).rejects.toMatchObject({ code: 'BAD_QUERY' });
  });
});
