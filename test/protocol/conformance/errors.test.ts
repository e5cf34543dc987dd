import { auditServer } from 'graphql-http';
import { afterAll, expect, test } from 'vitest';
import { Employee } from '../../fixtures/companies.js';
import { startCompanies } from './startCompanies.js';

const fault = new Error('select secret from "Company"');
const reported: unknown[] = [];
const fail = () => Promise.reject(fault);
const app = await startCompanies({
  limits: { rows: 4 },
  onError: (error) => reported.push(error),
  schema: { typeDefs: 'extend type Query { faulty: Int }', resolvers: { Query: { faulty: fail } } },
  routes: [{ method: 'GET', path: '/api/faulty', handle: fail }],
});
const { visitor } = app;
afterAll(() => app.close());
await app.system.create(Employee, [{ companyId: 6 }, { companyId: 6 }]);

test("/api/graphql passes every audit of graphql-http's suite", async () => {
  const results = await auditServer({ url: `${app.url}/api/graphql` });
  expect(results.length).toBeGreaterThanOrEqual(60);
  expect(results.filter(({ status }) => status !== 'ok').map(({ name }) => name)).toEqual([]);
});

test.each([
  ['{ companies {', 'Syntax'],
  ['{ companies { nope } }', 'nope'],
  ['query ($id: ID!) { company(id: $id) { id } }', '$id'],
  ['{ companies(where: { path: "nope" }) { id } }', 'nope'],
  ['{ companies(where: { value: "x" }) { id } }', 'path'],
  ['{ companies(where: { path: "employees[age", value: "1" }) { id } }', 'employees[age'],
  ['{ companies(where: { path: "content", comparison: near, value: "x" }) { id } }', 'near'],
  ['{ companies(where: { path: "content", case: LOUD, value: "x" }) { id } }', 'LOUD'],
  ['{ companies(where: { path: "content", connector: xor, value: "x" }) { id } }', 'xor'],
  ['{ companies(has: [[{ path: "content" }]]) { id } }', 'content'],
  ['{ employees(where: { path: "age", value: "old" }) { id } }', 'old'],
  ['{ employees(where: { path: "age", comparison: contains, value: "1" }) { id } }', 'contains'],
  ['{ employees(where: { path: "age", comparison: lessThan }) { id } }', 'value'],
  ['{ employees(where: { path: "born", value: "2021-02-30" }) { id } }', '2021-02-30'],
  ['{ companies(orderBy: { path: "employees[age]" }) { id } }', 'employees[age]'],
  ['{ companies(take: -1) { id } }', 'take'],
  ['{ companies(skip: -1) { id } }', 'skip'],
  ['{ companiesConnection(after: "x") { items { id } } }', 'after'],
])('%s is BAD_QUERY, and the message names %s', async (query, cause) => {
  expect((await visitor.graphql(query)).errors).toMatchObject([
    { message: expect.stringContaining(cause), extensions: { code: 'BAD_QUERY' } },
  ]);
});

test('a refused write is UNAUTHENTICATED for a visitor and FORBIDDEN for a user', async () => {
  const mutation = 'mutation { createMemo(memos: [{ text: "x" }]) { id } }';
  expect(await visitor.errorCode(mutation)).toBe('UNAUTHENTICATED');
  expect(await (await app.signIn('sam@example.com')).errorCode(mutation)).toBe('FORBIDDEN');
});

test.each([
  '{ employees { id } }',
  '{ employees(take: 5) { id } }',
  '{ employeesConnection { items { id } } }',
  '{ companies { employees { id } } }',
])('%s is over the row limit, and so an error rather than cut', async (query) => {
  expect(await visitor.errorCode(query)).toBe('LIMIT_EXCEEDED');
});

test('a result at the row limit is whole, and a count may pass it', async () => {
  expect(await app.ids('employees(skip: 1, take: 1000)')).toHaveLength(4);
  expect(await visitor.data('{ countEmployees { number } }')).toEqual({ countEmployees: { number: 5 } });
});

test('a fault goes to onError, and neither its text nor its stack to the client', async () => {
  const answers = [await visitor.graphql('{ faulty }'), (await visitor.rest('GET', '/api/faulty')).body];
  expect(answers.map(({ errors }) => errors[0].extensions)).toEqual([
    { code: 'INTERNAL' },
    { code: 'INTERNAL' },
  ]);
  expect(JSON.stringify(answers)).not.toMatch(/secret|\.ts/);
  expect(reported).toEqual([fault, fault]);
});
