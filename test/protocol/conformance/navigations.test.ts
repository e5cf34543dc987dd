import { recordSql } from 'entity-admin/testing';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { Company, Employee, Tag } from '../../fixtures/companies.js';
import { startCompanies } from './startCompanies.js';

const app = await startCompanies();
const { visitor, system, server } = app;
afterAll(() => app.close());
beforeEach(async () => {
  await app.reset();
  await system.create(Employee, [
    { id: 8, companyId: 4, age: 50 },
    { id: 9, companyId: 4, age: 20 },
    { id: 10 },
  ]);
  const [a, b, c] = await system.create(Tag, [{ name: 'a' }, { name: 'b' }, { name: 'c' }]);
  await system.update(Company, [
    { id: 1, tags: [{ id: a.id }, { id: b.id }] },
    { id: 4, tags: [{ id: b.id }, { id: c.id }] },
  ]);
});

describe('a to-many navigation', () => {
  test.each([
    ['take: 1', [[2], [5], []]],
    ['skip: 1', [[3], [8, 9], []]],
    ['orderBy: { path: "age", descending: true }, skip: 1, take: 1', [[2], [5], []]],
    ['id: 8', [[], [8], []]],
    ['ids: [3, 9]', [[3], [9], []]],
    ['where: { path: "age", comparison: lessThan, value: "30" }, take: 1', [[2], [9], []]],
    ['conditions: [[{ path: "age", value: "31" }, { path: "age", value: "50" }]]', [[3], [8], []]],
    ['has: [[{ path: "tasks" }]]', [[], [], []]],
  ])('applies (%s) to each parent', async (args, expected) => {
    const { companies } = await visitor.data(`{ companies(take: 3) { employees(${args}) { id } } }`);
    expect(companies.map(({ employees }) => employees.map(({ id }) => id))).toEqual(expected);
  });

  test('gives each alias its own rows', async () => {
    const { company } = await visitor.data(`{ company(id: 4) {
      youngest: employees(orderBy: { path: "age" }, take: 1) { age }
      oldest: employees(orderBy: { path: "age", descending: true }, take: 1) { id } } }`);
    expect(company).toEqual({ youngest: [{ age: 20 }], oldest: [{ id: 8 }] });
  });

  test('has a connection that counts and pages for each parent', async () => {
    const { companies } = await visitor.data(`{ companies(take: 3) {
      page: employeesConnection(first: 1, after: "0") { totalCount edges { cursor node { id } } pageInfo { hasNextPage } }
    } }`);
    expect(companies.map(({ page }) => page)).toEqual([
      { totalCount: 2, edges: [{ cursor: '1', node: { id: 3 } }], pageInfo: { hasNextPage: false } },
      { totalCount: 3, edges: [{ cursor: '1', node: { id: 8 } }], pageInfo: { hasNextPage: true } },
      { totalCount: 0, edges: [], pageInfo: { hasNextPage: false } },
    ]);
  });

  test.each([
    ['last: 1', [[3], [9]]],
    ['last: 1, before: "2"', [[3], [8]]],
    ['first: 0', [[], []]],
    ['after: "1"', [[], [9]]],
    ['after: "7"', [[], []]],
  ])("keeps each parent's total with (%s)", async (args, expected) => {
    const { companies } = await visitor.data(
      `{ companies(take: 2) { page: employeesConnection(${args}) { totalCount items { id } } } }`,
    );
    expect(companies.map(({ page }) => page.items.map(({ id }) => id))).toEqual(expected);
    expect(companies.map(({ page }) => page.totalCount)).toEqual([2, 3]);
  });

  test('works through a join entity', async () => {
    const { companies } = await visitor.data(`{ companies(take: 2) {
      tags(orderBy: { path: "name", descending: true }, take: 1) { name } tagsConnection { totalCount } } }`);
    expect(companies).toEqual([
      { tags: [{ name: 'b' }], tagsConnection: { totalCount: 2 } },
      { tags: [{ name: 'c' }], tagsConnection: { totalCount: 2 } },
    ]);
  });
});

test('an empty reference is null', async () => {
  expect(await visitor.data('{ employee(id: 10) { company { id } } }')).toEqual({
    employee: { company: null },
  });
});

test('a join entity is an entity like any other', async () => {
  const { companyTags } = await visitor.data(
    '{ companyTags(where: { path: "tag.name", value: "a" }) { id company { id } } }',
  );
  expect(companyTags).toMatchObject([{ company: { id: 1 } }]);
  await visitor.data(`mutation { deleteCompanyTag(companyTagIds: ["${companyTags[0].id}"]) { id } }`);
  expect((await visitor.data('{ company(id: 1) { tags { name } } }')).company.tags).toEqual([{ name: 'b' }]);
});

describe('the number of statements', () => {
  const companies = (count, prefix) =>
    Array.from({ length: count }, (_, at) => ({
      content: prefix,
      tags: [{ name: `${prefix}${at}` }],
      employees: [{ age: at, tasks: [{ title: 'one' }, { title: 'two' }] }, { age: at }],
    }));

  test('of a query depends on its shape, not on its rows', async () => {
    const query = `{ companiesConnection { totalCount items { _can { update } tags { name }
      employees(take: 2) { company { content } tasksConnection(last: 1) { totalCount items { employee { age } } } } } } }`;
    const record = () => recordSql(() => server.execute(query));
    await system.create(Company, companies(1, 'few'));
    const few = await record();
    await system.create(Company, companies(60, 'many'));
    expect(await record()).toHaveLength(few.length);
    // One for each of the six levels, and the two totals.
    expect(few.length).toBeGreaterThan(0);
    expect(few.length).toBeLessThanOrEqual(8);
  });

  test('of a nested create, an update and a cascading delete does not grow with their rows', async () => {
    const counts = async (count, prefix) => {
      const service = server.as(app.ada);
      let rows;
      const create = async () =>
        (rows = await service.create(Company, companies(count, prefix), { include: ['employees'] }));
      const update = () =>
        service.update(
          Company,
          rows.map(({ id }) => ({ id, content: `#${id}` })),
        );
      const remove = () =>
        service.delete(
          Employee,
          rows.flatMap(({ employees }) => employees.map(({ id }) => id)),
        );
      return [await recordSql(create), await recordSql(update), await recordSql(remove)].map(
        ({ length }) => length,
      );
    };
    const few = await counts(2, 'few');
    expect(few).not.toContain(0);
    expect(await counts(60, 'many')).toEqual(few);
  });
});
