import { afterAll, describe, expect, test } from 'vitest';
import { Company, Employee, Task } from '../../fixtures/companies.js';
import { startCompanies } from './startCompanies.js';

const app = await startCompanies();
const { visitor, system, ids } = app;
afterAll(() => app.close());

await system.update(Employee, [
  { id: 2, born: '1999-12-31' },
  { id: 3, born: '1993-02-28' },
  { id: 5, born: '1990-02-01' },
]);
await system.create(Employee, [{ id: 8 }, { id: 9, companyId: 6, content: 'École 50%_\\', age: 0 }]);
await system.create(Task, [
  { id: 1, employeeId: 2, title: 'Plan', done: true },
  { id: 2, employeeId: 5, title: 'Build', done: false },
  { id: 3, employeeId: 5, title: 'Ship' },
]);
await system.update(Company, [{ id: 7, tags: [{ name: 'new' }, { name: 'small' }] }]);

const EMPLOYEES = [2, 3, 5, 8, 9];

async function matching(list, where) {
  const query = `query ($where: [WhereExpressionGraph]) { rows: ${list}(where: $where) { id } }`;
  return (await visitor.data(query, { where })).rows.map(({ id }) => id);
}

describe.each([
  ['age', undefined, '31', [3]],
  ['age', 'equal', ['31'], [3]],
  ['age', 'equal', 0, [9]],
  ['age', 'equal', undefined, [8]],
  ['age', 'equal', null, [8]],
  ['age', 'notEqual', undefined, [2, 3, 5, 9]],
  ['age', 'notEqual', 31, [2, 5, 8, 9]],
  ['age', 'greaterThan', 31, [5]],
  ['age', 'greaterThanOrEqual', 31, [3, 5]],
  ['age', 'lessThan', 31, [2, 9]],
  ['age', 'lessThanOrEqual', 31, [2, 3, 9]],
  ['age', 'greaterThan', '4', [2, 3, 5]],
  ['age', 'in', [25, '34'], [2, 5]],
  ['age', 'in', [], []],
  ['age', 'in', [25, null], [2, 8]],
  ['age', 'notIn', [25, 34], [3, 8, 9]],
  ['age', 'notIn', [], EMPLOYEES],
  ['content', 'contains', 'ploy', [2, 3, 5]],
  ['content', 'contains', 'PLOY', []],
  ['content', 'equal', 'employee1', []],
  ['content', 'startsWith', 'Employee', [2, 3, 5]],
  ['content', 'startsWith', 'mployee', []],
  ['content', 'endsWith', '2', [3]],
  ['content', 'contains', '%', [9]],
  ['content', 'contains', '_', [9]],
  ['content', 'endsWith', '\\', [9]],
  ['content', 'equal', 'Employee_', []],
  ['content', 'like', 'Employee_', [2, 3, 5]],
  ['content', 'like', 'employee_', []],
  ['content', 'like', '%4', [5]],
  ['content', 'like', '_cole%', [9]],
  ['content', 'like', '%\\%\\_\\\\', [9]],
  ['content', 'like', 'Employee\\_', []],
  ['content', 'like', 'Employee[12]', []],
  ['content', 'like', 'E*', []],
  ['CONTENT', 'equal', 'Employee1', [2]],
  ['companyId', 'equal', 1, [2, 3]],
  ['company.content', 'equal', 'Company2', [5]],
  ['Company.Content', 'equal', 'Company2', [5]],
  ['company.content', 'equal', undefined, [8]],
  ['tasks[done]', 'equal', false, [5]],
  ['tasks[done]', 'equal', 'true', [2]],
  ['company.employees[age]', 'equal', 31, [2, 3]],
  ['tasks.count', 'equal', 0, [3, 8, 9]],
  ['tasks.count', 'greaterThan', 1, [5]],
  ['born', 'lessThan', '1993-02-28', [5]],
  ['born', 'equal', '1993-02-28 00:00:00', [3]],
  ['born.year', 'greaterThan', 1990, [2, 3]],
  ['born.month', 'equal', 2, [3, 5]],
  ['born.Day', 'in', [1, 31], [2, 5]],
])('%s %s %j', (path, comparison, value, expected) => {
  test(`matches ${JSON.stringify(expected)}, and negated exactly the others`, async () => {
    expect(await matching('employees', { path, comparison, value })).toEqual(expected);
    expect(await matching('employees', { path, comparison, value, negate: true })).toEqual(
      EMPLOYEES.filter((id) => !expected.includes(id)),
    );
  });
});

describe('spelling', () => {
  test.each(['greaterThan', '"greaterThan"', 'GREATERTHAN', '"GreaterThan"', 'GREATER_THAN'])(
    'the comparison %s is accepted',
    async (comparison) => {
      expect(await ids(`employees(where: { path: "age", comparison: ${comparison}, value: "31" })`)).toEqual([
        5,
      ]);
    },
  );

  test.each(['or', '"or"', 'OR', '"Or"'])('the connector %s is accepted', async (connector) => {
    const where = `[{ path: "id", value: "2", connector: ${connector} }, { path: "id", value: "5" }]`;
    expect(await ids(`employees(where: ${where})`)).toEqual([2, 5]);
  });

  test.each([
    ['ORDINAL', []],
    ['CURRENT_CULTURE', []],
    ['INVARIANT_CULTURE', []],
    ['ORDINAL_IGNORE_CASE', [9]],
    ['CURRENT_CULTURE_IGNORE_CASE', [9]],
    ['"INVARIANT_CULTURE_IGNORE_CASE"', [9]],
    ['OrdinalIgnoreCase', [9]],
  ])('the case %s gives %j for a letter outside ASCII', async (name, expected) => {
    const where = `{ path: "content", comparison: startsWith, value: "éCOLE", case: ${name} }`;
    expect(await ids(`employees(where: ${where})`)).toEqual(expected);
  });

  test.each([
    ['equal', 'éCOLE 50%_\\'],
    ['in', ['other', 'éCOLE 50%_\\']],
    ['contains', 'éc'],
    ['like', 'é_OLE%'],
  ])('%s can ignore case', async (comparison, value) => {
    const where = { path: 'content', comparison, value, case: 'ORDINAL_IGNORE_CASE' };
    expect(await matching('employees', where)).toEqual([9]);
  });

  test.each([
    ['[String]', [31]],
    ['String', 31],
  ])('a %s variable in the place of a value may hold a number', async (type, age) => {
    const value = type === 'String' ? '[$age]' : '$age';
    const query = `query ($age: ${type}) { employees(where: { path: "age", value: ${value} }) { id } }`;
    expect(await visitor.data(query, { age })).toEqual({ employees: [{ id: 3 }] });
  });
});

describe('logic', () => {
  const id = (value, connector?) => ({ path: 'id', value, connector });
  const adult = (connector?) => ({ path: 'age', comparison: 'greaterThan', value: 30, connector });

  test('where folds from left to right, without precedence', async () => {
    expect(await matching('employees', [id(2, 'or'), id(3, 'and'), adult()])).toEqual([3]);
    expect(await matching('employees', [adult(), id(3, 'or'), id(2)])).toEqual([2, 3]);
  });

  test("the last item's connector joins nothing", async () => {
    expect(await matching('employees', [adult(), id(3, 'or')])).toEqual([3]);
  });

  test('a group can be negated', async () => {
    const where = [{ groupedExpressions: [id(2, 'or'), adult()], negate: true }];
    expect(await matching('employees', where)).toEqual([8, 9]);
  });

  test.each([
    [[[id(2), id(3)]], [2, 3]],
    [[[id(2), id(3)], [adult()]], [3]],
    [
      [[], [adult()]],
      [3, 5],
    ],
    [[[]], EMPLOYEES],
    [[], EMPLOYEES],
  ])('conditions %j are OR inside and AND between', async (conditions, expected) => {
    const query = 'query ($c: [[WhereExpressionGraph]]) { employees(conditions: $c) { id } }';
    const { employees } = await visitor.data(query, { c: conditions });
    expect(employees.map((row) => row.id)).toEqual(expected);
  });

  const staff = (...conditions) => ({ path: 'employees', conditions });
  const aged = (value) => ({ path: 'age', value });

  test.each([
    ['any child', [[staff()]], [1, 4, 6]],
    ['no child', [[{ ...staff(), negate: true }]], [7]],
    ['one child that meets both conditions', [[staff([aged(25)], [id(3)])]], []],
    ['a child for each list', [[staff([aged(25)])], [staff([id(3)])]], [1]],
    ['either relation', [[staff([aged(34)]), { path: 'tags' }]], [4, 7]],
    ['nothing, where a list is empty', [[], [staff([aged(0), aged(34)])]], [4, 6]],
  ])('has asks for %s', async (_name, has, expected) => {
    const query = 'query ($has: [[HasConditionType]]) { companies(has: $has) { id } }';
    expect((await visitor.data(query, { has })).companies.map((row) => row.id)).toEqual(expected);
  });

  test.each([
    [{ path: 'employees[age]', comparison: 'greaterThan', value: 30 }, [1, 4]],
    [{ path: 'employees[age]', value: 25, negate: true }, [4, 6, 7]],
    [{ path: 'employees[age]', comparison: 'notEqual', value: 25 }, [1, 4, 6]],
    [{ path: 'employees[tasks[title]]', value: 'Ship' }, [4]],
    [{ path: 'employees[born.year]', value: 1999 }, [1]],
    [{ path: 'tags[name]', value: 'small' }, [7]],
    [{ path: 'tags.count', value: 2 }, [7]],
  ])('a path through a list: %j', async (where, expected) => {
    expect(await matching('companies', where)).toEqual(expected);
  });

  test('all kinds of filter in one request must hold together', async () => {
    const list = `employees(ids: [2, 3, 5, 9], where: { path: "id", comparison: notEqual, value: "2" },
      conditions: [[{ path: "age", comparison: greaterThan, value: "1" }]], has: [[{ path: "tasks" }]])`;
    expect(await ids(list)).toEqual([5]);
  });
});

test('nulls sort first, and last when descending', async () => {
  expect(await ids('employees(orderBy: { path: "age" })')).toEqual([8, 9, 2, 3, 5]);
  expect(await ids('employees(orderBy: { path: "age", descending: true })')).toEqual([5, 3, 2, 9, 8]);
});
