import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { afterAll, expect, test } from 'vitest';
import { Memo } from '../../fixtures/companies.js';
import { startCompanies } from './startCompanies.js';

const app = await startCompanies();
const { visitor, server } = app;
afterAll(() => app.close());
await app.system.create(Memo, [{ id: 1, isPublic: true, amount: 5 }, { id: 2 }]);

// The server answers a document without directives by a quicker executor than GraphQL's own.
test.each([
  '{ companies { __typename id created _version _can { update hiddenFields } tags { name } } }',
  '{ b: companies(take: 1) { z: id a: id } a: countCompanies { __typename number } b: companies(take: 1) { content } }',
  '{ companiesConnection(last: 3) { edges { node { employeesConnection { pageInfo { endCursor } items { born } } } } } }',
  '{ ...Root } fragment Root on Query { employees { ... { company { id } } company { content } } }',
  '{ companies { constructor: id toString: content __proto__: id } }',
  '{ company(id: 99) { id } employee(id: 2) { id } }',
  '{ _session _history(entity: "Company", id: 1) { at user { id } changes { field from to } } }',
])('a directive that changes nothing leaves the answer to %s as it is, to the byte', async (query) => {
  const answer = async (text) => JSON.stringify(await visitor.graphql(text));
  const plain = await answer(query);
  expect(plain).toContain('"data":{');
  // On a line of its own, so that errors keep their locations.
  expect(await answer(query.replace(/\}$/, '\n__typename @skip(if: true) }'))).toBe(plain);
});

test('one document answers each set of variables by itself, also at the same time', async () => {
  const query = 'query ($skip: Int = 0) { company(id: 1) { employees(skip: $skip) { id } } }';
  const answers = await Promise.all(
    [{}, { skip: 1 }, { skip: 2 }].map((given) => visitor.data(query, given)),
  );
  expect(answers.map(({ company }) => company.employees.map(({ id }) => id))).toEqual([[2, 3], [3], []]);
});

test('one document answers each user by their own rules', async () => {
  const answers = await Promise.all(
    [app.ada, app.sam, null].map((user) => server.execute('{ memos { amount } }', { user })),
  );
  expect(answers.map(({ memos }) => memos)).toEqual([
    [{ amount: 5 }, { amount: null }],
    [{ amount: null }],
    [],
  ]);
});

test('an operation name that the document lacks runs nothing', async () => {
  const query = 'mutation Remove { deleteCompany(companyIds: [7]) { id } }';
  const { body } = await visitor.rest('POST', '/api/graphql', { query, operationName: 'Other' });
  expect(body.errors).toMatchObject([{ extensions: { code: 'BAD_QUERY' } }]);
  expect(await app.ids('companies')).toContain(7);
});

test("the standard introspection query gives a schema with the protocol's inputs", async () => {
  const schema = buildClientSchema(await visitor.data(getIntrospectionQuery()));
  const fieldsOf = (name) => Object.keys(schema.getType(name).getFields()).join(' ');
  expect(['WhereExpressionGraph', 'OrderByGraph', 'HasConditionType'].map(fieldsOf)).toEqual([
    'path comparison value case negate connector groupedExpressions',
    'path descending displayOrder',
    'path conditions negate',
  ]);
});

test('ids and "in" take more values than a statement may have parameters', async () => {
  const ids = Array.from({ length: 70_000 }, (_, at) => String(at + 5));
  const query = `query ($ids: [ID], $value: [String]) {
    companies(ids: $ids, where: { path: "id", comparison: in, value: $value }) { id } }`;
  expect(await visitor.data(query, { ids, value: ids })).toEqual({ companies: [{ id: 6 }, { id: 7 }] });
});
