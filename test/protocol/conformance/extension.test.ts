import { EntityError } from 'entity-admin/model';
import { recordChanges, recordSql } from 'entity-admin/testing';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { Company, Employee, Memo, Tag } from '../../fixtures/companies.js';
import { NO_CHANGES, startCompanies } from './startCompanies.js';

const schema = {
  typeDefs: `
    type EmployeeSummary { companyId: Int, averageAge: Float }
    extend type Query { employeeSummary: [EmployeeSummary], olderThan(age: Int!): [Employee], memoCount: Int }
    extend type Mutation { found(name: String!, age: Int): Company }
    extend type Employee { badge: String }`,
  resolvers: {
    Query: {
      async employeeSummary(_root, _args, { service }) {
        const groups = await service.aggregate(Employee, { groupBy: ['companyId'], average: ['age'] });
        return groups.map(({ group, average }) => ({ companyId: group.companyId, averageAge: average.age }));
      },
      olderThan: (_root, { age }, { service }) =>
        service.get(Employee, { where: { age: { greaterThan: age } } }),
      memoCount: (_root, _args, { service }) => service.count(Memo),
      tags: (_root, { take }, { service }) => service.get(Tag, { orderBy: [{ path: 'name' }], take }),
    },
    Mutation: {
      async found(_root, { name, age }, { service }) {
        const [company] = await service.create(Company, [{ content: name }]);
        await app.system.create(Employee, [{ companyId: company.id, age }]);
        return company;
      },
    },
    Employee: { badge: (row) => `${row.content} (${row.age})` },
  },
};

const routes = [
  {
    method: 'GET',
    path: '/api/memo/fetch',
    signedIn: true,
    handle: async ({ service, user }) => ({ email: user.email, memos: await service.get(Memo) }),
  },
  {
    method: 'GET',
    path: '/api/staff/:id',
    async handle({ service, params }) {
      const [company] = await service.get(Company, {
        where: { id: params.id },
        include: ['employees.tasks'],
      });
      if (!company) throw new EntityError('NOT_FOUND', 'No such company.');
      return company;
    },
  },
  {
    method: 'POST',
    path: '/api/shout',
    handle: async ({ request }) => new Response((await request.text()).toUpperCase(), { status: 202 }),
  },
  { method: 'DELETE', path: '/api/nothing', handle: () => undefined },
];

const app = await startCompanies({ schema, routes });
const { visitor, server, system } = app;
const sam = await app.signIn('sam@example.com');
afterAll(() => app.close());
beforeEach(async () => {
  await app.reset();
  await system.create(Memo, [{ id: 1, isPublic: true, amount: 5 }, { id: 2 }]);
});

describe('schema', () => {
  test('employeeSummary gives the reference result', async () => {
    expect((await visitor.data('{ employeeSummary { companyId averageAge } }')).employeeSummary).toEqual([
      { companyId: 1, averageAge: 28 },
      { companyId: 4, averageAge: 34 },
    ]);
  });

  test("a resolver's service is the caller's", async () => {
    expect([await visitor.data('{ memoCount }'), await sam.data('{ memoCount }')]).toEqual([
      { memoCount: 0 },
      { memoCount: 1 },
    ]);
  });

  test('a field on an entity gets the whole row, whatever else is selected', async () => {
    expect(await visitor.data('{ employee(id: 2) { badge } }')).toEqual({
      employee: { badge: 'Employee1 (25)' },
    });
  });

  test("a resolver's rows have navigations and additions, loaded for all rows at once", async () => {
    const query = (age) => `{ olderThan(age: ${age}) { company { content } _can { update } _version } }`;
    expect((await visitor.data(query(30))).olderThan).toEqual([
      { company: { content: 'Company1' }, _can: { update: true }, _version: expect.any(Number) },
      { company: { content: 'Company2' }, _can: { update: true }, _version: expect.any(Number) },
    ]);
    const forOneRow = await recordSql(() => server.execute(query(33)));
    expect(await recordSql(() => server.execute(query(0)))).toHaveLength(forOneRow.length);
  });

  test('a generated resolver can be replaced', async () => {
    await system.create(Tag, [{ name: 'z' }, { name: 'a' }]);
    expect(await visitor.data('{ tags(take: 1) { name } }')).toEqual({ tags: [{ name: 'a' }] });
  });

  test('a custom mutation is one transaction, with what it asks of server.system', async () => {
    const found = (age) =>
      visitor.graphql(`mutation { found(name: "New", age: ${age}) { employees { age } } }`);
    expect((await found(30)).data).toEqual({ found: { employees: [{ age: 30 }] } });
    const refused = async () => expect((await found(-1)).errors?.[0].extensions.code).toBe('VALIDATION');
    expect(await recordChanges(server, refused)).toEqual(NO_CHANGES);
  });
});

describe('routes', () => {
  test("one for signed-in users refuses visitors, and reads under the user's rules", async () => {
    expect((await visitor.rest('GET', '/api/memo/fetch')).status).toBe(401);
    expect((await sam.rest('GET', '/api/memo/fetch')).body).toMatchObject({
      email: 'sam@example.com',
      memos: [{ id: 1, amount: null }],
    });
  });

  test('rows have their included relations, their version and no other internal field', async () => {
    const stamps = {
      created: expect.any(String),
      modified: expect.any(String),
      owner: null,
      _version: expect.any(Number),
    };
    expect((await visitor.rest('GET', '/api/staff/4')).body).toEqual({
      ...stamps,
      id: 4,
      content: 'Company2',
      employees: [{ ...stamps, id: 5, companyId: 4, content: 'Employee4', age: 34, born: null, tasks: [] }],
    });
  });

  test('an EntityError gives its status and message', async () => {
    expect(await visitor.rest('GET', '/api/staff/99')).toMatchObject({
      status: 404,
      body: { errors: [{ message: 'No such company.' }] },
    });
  });

  test('a Response is sent as it is, and no value gives 204', async () => {
    expect(await visitor.rest('POST', '/api/shout', 'hi')).toMatchObject({ status: 202, body: '"HI"' });
    expect((await visitor.rest('DELETE', '/api/nothing')).status).toBe(204);
  });
});
