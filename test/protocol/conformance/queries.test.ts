import { entity, Model } from 'entity-admin/model';
import { afterAll, describe, expect, test } from 'vitest';
import { models, OPEN, Tag } from '../../fixtures/companies.js';
import { startCompanies } from './startCompanies.js';

@entity('FarmEntity')
class Farm extends Model {
  static acls = OPEN;
}

const app = await startCompanies({ models: [...models, Farm] });
const { visitor, ids } = app;
afterAll(() => app.close());

const get = (parameters) => visitor.fetch(`/api/graphql?${new URLSearchParams(parameters)}`);

describe('reference results', () => {
  const companies = '{"data":{"companies":[{"id":1},{"id":4},{"id":6},{"id":7}]}}';

  test('the list of companies, by GET', async () => {
    expect(await (await get({ query: '{ companies { id } }' })).text()).toBe(companies);
  });

  test('the list of companies, by POST', async () => {
    const { body } = await visitor.rest('POST', '/api/graphql', { query: '{ companies { id } }' });
    expect(JSON.stringify(body)).toBe(companies);
  });

  test('an ID variable finds an integer key', async () => {
    const data = await visitor.data('query ($id: ID!) { companies(ids: [$id]) { id } }', { id: '1' });
    expect(data).toEqual({ companies: [{ id: 1 }] });
  });

  test('a single row that does not exist is the error "Not found"', async () => {
    expect((await visitor.graphql('{ company(id: "99") { id } }')).errors).toMatchObject([
      { message: expect.stringContaining('Not found'), extensions: { code: 'NOT_FOUND' } },
    ]);
  });

  test('two companies after the cursor "1" end the list', async () => {
    const { page } = await visitor.data(`{
      page: companiesConnection(first: 2, after: "1") { edges { cursor node { id } } pageInfo { hasNextPage } }
    }`);
    expect(page).toEqual({
      edges: [
        { cursor: '2', node: { id: 6 } },
        { cursor: '3', node: { id: 7 } },
      ],
      pageInfo: { hasNextPage: false },
    });
  });

  test('a group of two alternatives and an age give employees 3 and 5', async () => {
    const where = `[
      { connector: "and", groupedExpressions: [
        { path: "content", comparison: "contains", value: "4", connector: "or" },
        { path: "content", comparison: "contains", value: "2" } ] },
      { path: "age", comparison: "greaterThanOrEqual", value: "31" } ]`;
    expect(await ids(`employees(where: ${where})`)).toEqual([3, 5]);
  });
});

describe('GET', () => {
  test('takes variables and an operation name', async () => {
    const response = await get({
      query: 'query A { employees { id } } query B($id: ID) { company(id: $id) { content } }',
      variables: '{"id":"4"}',
      operationName: 'B',
    });
    expect(await response.json()).toEqual({ data: { company: { content: 'Company2' } } });
  });

  test('keeps a question mark that a browser leaves unescaped', async () => {
    const query = '{a:countCompanies(where:{path:"content",value:"who?",negate:true}){number}}';
    expect((await visitor.rest('GET', `/api/graphql?query=${query}`)).body.data).toEqual({
      a: { number: 4 },
    });
  });

  test('runs no mutation', async () => {
    expect((await get({ query: 'mutation { deleteCompany(companyIds: [7]) { id } }' })).status).toBe(405);
    expect(await ids('companies')).toContain(7);
  });
});

describe('fields', () => {
  test.each([
    'id: 4',
    'ids: ["4"]',
    'where: { path: "content", value: "Company2" }',
    'conditions: [[{ path: "content", value: "Company2" }]]',
    'has: [[{ path: "employees", conditions: [[{ path: "age", value: "34" }]] }]]',
  ])('every query field takes %s', async (filter) => {
    const data = await visitor.data(`{
      company(${filter}) { id }
      companies(${filter}) { id }
      companiesConditional(${filter}) { id }
      countCompanies(${filter}) { number }
      countCompaniesConditional(${filter}) { number }
      companiesConnection(${filter}) { totalCount items { id } }
    }`);
    expect(data).toEqual({
      company: { id: 4 },
      companies: [{ id: 4 }],
      companiesConditional: [{ id: 4 }],
      countCompanies: { number: 1 },
      countCompaniesConditional: { number: 1 },
      companiesConnection: { totalCount: 1, items: [{ id: 4 }] },
    });
  });

  test('the default plural adds an s, whatever the name ends in', async () => {
    expect(await visitor.data('{ farmEntitys { id } countFarmEntitys { number } }')).toEqual({
      farmEntitys: [],
      countFarmEntitys: { number: 0 },
    });
  });

  test('a uuid key is an ID and an integer key an Int', async () => {
    const keyType = async (name) => {
      const { __type } = await visitor.data(
        `{ __type(name: "${name}") { fields { name type { ofType { name } } } } }`,
      );
      return __type.fields.find((field) => field.name === 'id').type.ofType.name;
    };
    expect([await keyType('Tag'), await keyType('Company')]).toEqual(['ID', 'Int']);
  });

  test('a uuid is found in either letter case, and text that is no key finds nothing', async () => {
    const [{ id }] = await app.system.create(Tag, [{ name: 'found' }]);
    expect(await ids(`tags(ids: ["${id.toUpperCase()}", "nonsense"])`)).toEqual([id]);
    expect(await ids('companies(ids: ["x", "1.5", "99999999999999999999"])')).toEqual([]);
    expect(await ids('companies(ids: [])')).toEqual([]);
  });

  test('every row has _can and _version', async () => {
    const { company } = await visitor.data(
      '{ company(id: 4) { employees { _version _can { update delete readOnlyFields hiddenFields } } } }',
    );
    const _can = { update: true, delete: true, readOnlyFields: expect.any(Array), hiddenFields: [] };
    expect(company.employees).toEqual([{ _version: expect.any(Number), _can }]);
  });

  test('fragments, aliases and directives shape the answer', async () => {
    const data = await visitor.data(
      `query ($no: Boolean!) {
        employee(id: 5) { ...Named ... on Employee { years: age firm: company { id } } company @include(if: $no) { id } }
      }
      fragment Named on Employee { __typename content firm: company { content } }`,
      { no: false },
    );
    expect(data.employee).toEqual({
      __typename: 'Employee',
      content: 'Employee4',
      years: 34,
      firm: { id: 4, content: 'Company2' },
    });
  });
});

describe('order of work', () => {
  test('is ids, filters, orderBy, skip, take', async () => {
    const list = `companies(take: 1, skip: 1, orderBy: { path: "content", descending: true },
      where: { path: "content", comparison: notEqual, value: "Company3" }, ids: [1, 4, 6])`;
    expect(await ids(list)).toEqual([1]);
  });

  test.each([
    ['take: 0', []],
    ['skip: 3', [7]],
    ['skip: 9, take: 2', []],
    ['orderBy: { path: "ID", descending: true }, take: 2', [7, 6]],
    ['orderBy: { path: "employees.count" }', [6, 7, 4, 1]],
    ['orderBy: [{ path: "employees.count" }, { path: "content", descending: true }]', [7, 6, 4, 1]],
  ])('companies(%s)', async (args, expected) => {
    expect(await ids(`companies(${args})`)).toEqual(expected);
  });

  test('the key breaks ties, also when descending', async () => {
    expect(await ids('employees(orderBy: { path: "company.content", descending: true })')).toEqual([5, 2, 3]);
  });
});

describe('connections', () => {
  test.each([
    ['first: 2', [0, 1], false, true],
    ['first: 2, after: "0"', [1, 2], true, true],
    ['last: 2', [2, 3], true, false],
    ['last: 2, before: "3"', [1, 2], true, true],
    ['last: 9, before: "1"', [0], false, true],
    ['after: "0", before: "3"', [1, 2], true, true],
    ['first: 3, last: 1', [2], true, true],
    ['first: 9', [0, 1, 2, 3], false, false],
    ['first: 2, after: "3"', [], true, false],
    ['first: 0', [], false, true],
  ])('(%s) gives the positions %j', async (args, positions, hasPreviousPage, hasNextPage) => {
    const { page } = await visitor.data(`{ page: companiesConnection(${args}) {
      totalCount items { id } edges { cursor node { id } }
      pageInfo { hasPreviousPage hasNextPage startCursor endCursor } } }`);
    const edges = positions.map((at) => ({ cursor: String(at), node: { id: [1, 4, 6, 7][at] } }));
    expect(page).toEqual({
      totalCount: 4,
      items: edges.map(({ node }) => node),
      edges,
      pageInfo: {
        hasPreviousPage,
        hasNextPage,
        startCursor: edges[0]?.cursor ?? null,
        endCursor: edges.at(-1)?.cursor ?? null,
      },
    });
  });

  test('a cursor is a position in the filtered and sorted rows', async () => {
    const { page } = await visitor.data(`{
      page: companiesConnection(ids: [1, 6, 7], orderBy: { path: "content", descending: true }, after: "0") {
        totalCount edges { cursor node { id } } } }`);
    expect(page).toEqual({
      totalCount: 3,
      edges: [
        { cursor: '1', node: { id: 6 } },
        { cursor: '2', node: { id: 1 } },
      ],
    });
  });
});
