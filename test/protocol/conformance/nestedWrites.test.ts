import { recordChanges } from 'entity-admin/testing';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { Company, Employee, Tag, Task } from '../../fixtures/companies.js';
import { NO_CHANGES, startCompanies } from './startCompanies.js';

const app = await startCompanies();
const { visitor, server, system, ids } = app;
afterAll(() => app.close());

let red, blue;
beforeEach(async () => {
  await app.reset();
  [red, blue] = await system.create(Tag, [{ name: 'red' }, { name: 'blue' }]);
  await system.update(Company, [{ id: 1, tags: [{ id: red.id }] }]);
});

const UPDATE = `mutation ($rows: [CompanyInput], $merge: [String]) {
  updateCompany(companies: $rows, mergeReferences: $merge) { employees { id } tags(orderBy: { path: "name" }) { name } } }`;

async function update(values, merge?) {
  const { updateCompany } = await visitor.data(UPDATE, { rows: [{ id: 1, ...values }], merge });
  const [{ employees, tags }] = updateCompany;
  return { employees: employees.map(({ id }) => id), tags: tags.map(({ name }) => name) };
}

describe('nested rows', () => {
  test('are created to any depth, in both directions', async () => {
    const { rows } = await visitor.data(`mutation {
      rows: createEmployee(employees: [{ company: { content: "New", tags: [{ name: "green" }] }, tasks: [{ title: "Start" }] }]) {
        company { content tags { name } } tasks { title } } }`);
    expect(rows).toEqual([
      { company: { content: 'New', tags: [{ name: 'green' }] }, tasks: [{ title: 'Start' }] },
    ]);
  });

  test('with the id of a stored row update it', async () => {
    const changes = await recordChanges(server, () => update({ employees: [{ id: 2, age: 26 }] }));
    expect(changes).toEqual({
      ...NO_CHANGES,
      modified: { Employee: [{ id: 2, original: { age: 25 }, current: { age: 26 } }] },
    });
  });

  test('add to a relation that is not merged', async () => {
    expect(await update({ employees: [{ id: 5 }, { id: 30, age: 1 }], tags: [{ id: blue.id }] })).toEqual({
      employees: [2, 3, 5, 30],
      tags: ['blue', 'red'],
    });
  });

  test('that are linked already are not linked twice', async () => {
    const again = () => update({ tags: [{ id: red.id }, { id: red.id }] });
    expect(await recordChanges(server, again)).toEqual(NO_CHANGES);
  });

  test('with only an id have to exist', async () => {
    const { errors } = await visitor.graphql(UPDATE, { rows: [{ id: 1, employees: [{ id: 99 }] }] });
    expect(errors).toMatchObject([
      { extensions: { code: 'VALIDATION', fields: { employees: [expect.any(String)] } } },
    ]);
  });

  test('that are invalid undo their parents, and the error has the index of the outer row', async () => {
    const rows = [
      { id: 4, content: 'Changed' },
      { id: 1, employees: [{ age: 1, tasks: [{ title: ' ' }] }] },
    ];
    const changes = await recordChanges(server, async () => {
      const { errors } = await visitor.graphql(UPDATE, { rows });
      expect(errors).toMatchObject([{ extensions: { code: 'VALIDATION', index: 1 } }]);
      expect(Object.keys(errors?.[0].extensions.fields)).toEqual(['employees.tasks.title']);
    });
    expect(changes).toEqual(NO_CHANGES);
  });
});

describe('a relation in mergeReferences', () => {
  test('becomes exactly the given set, and the rows that leave stay stored', async () => {
    const values = { employees: [{ id: 3 }, { id: 5 }], tags: [{ id: blue.id }, { name: 'green' }] };
    expect(await update(values, ['employees', 'tags'])).toEqual({
      employees: [3, 5],
      tags: ['blue', 'green'],
    });
    expect(await system.get(Employee, { where: { id: 2 } })).toMatchObject([{ companyId: null }]);
    expect(await system.count(Tag)).toBe(3);
  });

  test('is emptied by an empty list, and leaves other relations alone', async () => {
    expect(await update({ employees: [], tags: [] }, ['tags'])).toEqual({ employees: [2, 3], tags: [] });
  });

  test('is kept where the input does not mention it', async () => {
    expect(await update({ content: 'x' }, ['employees'])).toEqual({ employees: [2, 3], tags: ['red'] });
  });

  test('deletes the children that cannot be without a parent', async () => {
    await system.create(Task, [
      { id: 1, employeeId: 2, title: 'stays' },
      { id: 2, employeeId: 2, title: 'goes' },
    ]);
    await visitor.data(
      'mutation { updateEmployee(employees: [{ id: 2, tasks: [{ id: 1 }] }], mergeReferences: ["tasks"]) { id } }',
    );
    expect(await ids('tasks')).toEqual([1]);
  });

  test('can swap children between two parents in one request', async () => {
    const rows = [
      { id: 1, employees: [{ id: 5 }] },
      { id: 4, employees: [{ id: 2 }, { id: 3 }] },
    ];
    expect((await visitor.data(UPDATE, { rows, merge: ['employees'] })).updateCompany).toMatchObject([
      { employees: [{ id: 5 }] },
      { employees: [{ id: 2 }, { id: 3 }] },
    ]);
  });

  test('has to exist', async () => {
    expect(await visitor.errorCode(UPDATE, { rows: [{ id: 1 }], merge: ['nope'] })).toBe('BAD_QUERY');
  });
});
