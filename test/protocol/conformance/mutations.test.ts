import { recordChanges, recordSql } from 'entity-admin/testing';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { Task } from '../../fixtures/companies.js';
import { NO_CHANGES, startCompanies } from './startCompanies.js';

const app = await startCompanies();
const { visitor, server, system, ids } = app;
afterAll(() => app.close());
beforeEach(app.reset);

const changesOf = (mutation) => recordChanges(server, () => visitor.data(`mutation { ${mutation} }`));

/** The first error of a mutation that has to leave all data as it was. */
async function refusalOf(mutation) {
  let answer;
  const changes = await recordChanges(server, async () => {
    answer = await visitor.graphql(`mutation { ${mutation} }`);
  });
  expect(changes).toEqual(NO_CHANGES);
  return { message: answer.errors[0].message, ...answer.errors[0].extensions };
}

describe('create', () => {
  test('gives the rows in the order of the input, with new keys above the given ones', async () => {
    const { rows } = await visitor.data(`mutation {
      rows: createCompany(companies: [{ content: "B" }, { id: "900", content: "A" }, { content: "C" }]) { id content }
      }`);
    expect(rows).toMatchObject([{ content: 'B' }, { id: 900, content: 'A' }, { content: 'C' }]);
    const { later } = await visitor.data('mutation { later: createCompany(companies: [{}]) { id } }');
    expect(later[0].id).toBeGreaterThan(Math.max(...rows.map(({ id }) => id)));
  });

  test('takes more rows than one statement can hold', async () => {
    const rows = Array.from({ length: 4500 }, (_, age) => ({ age }));
    const mutation = 'mutation ($rows: [EmployeeInput]) { rows: createEmployee(employees: $rows) { age } }';
    expect(await visitor.data(mutation, { rows })).toEqual({ rows });
  });

  test('keeps a given uuid', async () => {
    const id = crypto.randomUUID();
    await visitor.data(`mutation { createTag(tags: [{ id: "${id}", name: "own" }]) { id } }`);
    expect(await ids('tags')).toEqual([id]);
  });

  test('refuses an id that is taken', async () => {
    const { code } = await refusalOf('createCompany(companies: [{ id: 1, content: "Other" }]) { id }');
    expect(['VALIDATION', 'CONFLICT']).toContain(code);
  });

  test('makes a user from a CreateInput with a password, who can then sign in', async () => {
    const ada = await app.signIn('ada@example.com');
    await ada.data(
      'mutation ($users: [AccountEntityCreateInput]) { createAccountEntity(accountEntitys: $users) { id } }',
      { users: [{ email: 'new@example.com', password: 'long enough', groups: ['Staff'] }] },
    );
    const user = await app.signIn('new@example.com', 'long enough');
    expect((await user.rest('GET', '/api/account/me')).body.email).toBe('new@example.com');
  });
});

describe('update', () => {
  test('keeps an absent field and clears a null one', async () => {
    const changes = await changesOf(
      'updateEmployee(employees: [{ id: 2, age: null, born: "2000-01-01" }]) { id }',
    );
    expect(changes).toEqual({
      ...NO_CHANGES,
      modified: {
        Employee: [{ id: 2, original: { age: 25, born: null }, current: { age: null, born: '2000-01-01' } }],
      },
    });
  });

  test('changes different fields of different rows, and answers with their navigations', async () => {
    const { rows } = await visitor.data(`mutation {
      rows: updateEmployee(employees: [{ id: 5, age: 35 }, { id: 2, companyId: 7 }]) { age company { content } } }`);
    expect(rows).toEqual([
      { age: 35, company: { content: 'Company2' } },
      { age: 25, company: { content: 'Company4' } },
    ]);
  });

  test('of a row that does not exist is NOT_FOUND', async () => {
    const refusal = await refusalOf('updateCompany(companies: [{ id: 1, content: "x" }, { id: 99 }]) { id }');
    expect(refusal).toMatchObject({ code: 'NOT_FOUND', index: 1 });
  });

  test('without an id is BAD_QUERY', async () => {
    expect((await refusalOf('updateCompany(companies: [{ content: "x" }]) { id }')).code).toBe('BAD_QUERY');
  });
});

test('created, modified and owner in an input are ignored', async () => {
  const stamps = `created: "2001-01-01T00:00:00Z", modified: "2001-01-01T00:00:00Z", owner: "${app.sam.id}"`;
  const { made, changed } = await visitor.data(`mutation {
    made: createCompany(companies: [{ id: 20, ${stamps} }]) { created modified owner }
    changed: updateCompany(companies: [{ id: 20, content: "x", ${stamps} }]) { created modified owner } }`);
  expect(JSON.stringify([made, changed])).not.toContain('2001-01-01');
  expect([made[0].owner, changed[0].owner]).toEqual([null, null]);
  expect(changed[0].created).toBe(made[0].created);
});

describe('_version', () => {
  const versionOf = async () => (await visitor.data('{ company(id: 1) { _version } }')).company._version;
  const update = (fields) => `updateCompany(companies: [{ id: 1, ${fields} }]) { _version }`;

  test('lets the current version through, and then refuses it with CONFLICT', async () => {
    const version = await versionOf();
    await visitor.data(`mutation { ${update(`content: "first", _version: ${version}`)} }`);
    expect(await versionOf()).not.toBe(version);
    expect((await refusalOf(update(`content: "second", _version: ${version}`))).code).toBe('CONFLICT');
  });

  test('is moved on by an update without one, and by a conditional update', async () => {
    const versions = [await versionOf()];
    await changesOf(update('content: "plain"'));
    versions.push(await versionOf());
    await changesOf(
      'updateCompaniesConditional(ids: [1], fieldsToUpdate: ["content"], valuesToUpdate: { content: "bulk" }) { value }',
    );
    expect(new Set([...versions, await versionOf()]).size).toBe(3);
  });

  test('lets exactly one of several simultaneous writers win', async () => {
    const version = await versionOf();
    const codes = await Promise.all(
      ['a', 'b', 'c', 'd'].map((content) =>
        visitor.errorCode(`mutation { ${update(`content: "${content}", _version: ${version}`)} }`),
      ),
    );
    expect(codes.filter((code) => code !== 'CONFLICT')).toEqual([undefined]);
  });
});

describe('delete', () => {
  test('gives the ids', async () => {
    expect(await visitor.data('mutation { deleteCompany(companyIds: ["7", 6]) { id } }')).toEqual({
      deleteCompany: [{ id: 7 }, { id: 6 }],
    });
    expect(await ids('companies')).toEqual([1, 4]);
  });

  test('says what still refers to a row, and deletes none of the batch', async () => {
    expect(await refusalOf('deleteCompany(companyIds: [7, 1]) { id }')).toMatchObject({
      code: 'CONFLICT',
      message: expect.stringMatching(/2 .*Employee/),
      index: 1,
    });
  });

  test('of a row that does not exist is NOT_FOUND', async () => {
    expect((await refusalOf('deleteCompany(companyIds: [7, 99]) { id }')).code).toBe('NOT_FOUND');
  });

  test('cascades, or empties a reference, as onDelete says', async () => {
    const [{ tagId }] = await system.create(Task, [{ id: 1, employeeId: 2, title: 't', tag: { name: 'x' } }]);
    expect((await changesOf(`deleteTag(tagIds: ["${tagId}"]) { id }`)).modified).toEqual({
      Task: [{ id: 1, original: { tagId: expect.any(String) }, current: { tagId: null } }],
    });
    expect((await changesOf('deleteEmployee(employeeIds: [2]) { id }')).deleted).toMatchObject({
      Employee: [{ id: 2 }],
      Task: [{ id: 1 }],
    });
  });
});

describe('conditional mutations', () => {
  const over30 = 'conditions: [[{ path: "age", comparison: greaterThan, value: "30" }]]';
  const setAge = 'fieldsToUpdate: ["age"], valuesToUpdate: { age: 40, content: "not listed" }';

  test('update only the listed fields of the matching rows', async () => {
    const { modified } = await changesOf(`updateEmployeesConditional(${over30}, ${setAge}) { value }`);
    expect(modified.Employee).toEqual([
      { id: 3, original: { age: 31 }, current: { age: 40 } },
      { id: 5, original: { age: 34 }, current: { age: 40 } },
    ]);
  });

  test('take the rows that are among the ids and match the conditions', async () => {
    await changesOf(`deleteEmployeesConditional(ids: [2, 3], ${over30}) { value }`);
    expect(await ids('employees')).toEqual([2, 5]);
  });

  test('give true, also where no row matches', async () => {
    const data = await visitor.data(`mutation {
      a: updateEmployeesConditional(ids: [99], ${setAge}) { value }
      b: deleteEmployeesConditional(ids: [2]) { value } }`);
    expect(data).toEqual({ a: { value: true }, b: { value: true } });
  });

  test('take an empty list of ids for no rows', async () => {
    expect(await changesOf('deleteEmployeesConditional(ids: []) { value }')).toEqual(NO_CHANGES);
  });

  test.each([
    'deleteEmployeesConditional',
    'deleteEmployeesConditional(ids: null, conditions: [])',
    'deleteEmployeesConditional(conditions: [[], [null]])',
    `updateEmployeesConditional(${setAge})`,
    `updateEmployeesConditional(conditions: [[]], ${setAge})`,
    'updateEmployeesConditional(ids: [2], fieldsToUpdate: ["nope"], valuesToUpdate: {})',
  ])('refuse %s', async (field) => {
    expect((await refusalOf(`${field} { value }`)).code).toBe('BAD_QUERY');
  });

  test('change nothing where one row fails', async () => {
    expect((await refusalOf('deleteCompaniesConditional(ids: [7, 6, 4]) { value }')).code).toBe('CONFLICT');
    await changesOf('createTag(tags: [{ name: "a" }, { name: "b" }]) { id }');
    const sameName = `updateTagsConditional(conditions: [[{ path: "name", negate: true }]],
      fieldsToUpdate: ["name"], valuesToUpdate: { name: "same" }) { value }`;
    expect((await refusalOf(sameName)).code).toBe('VALIDATION');
  });
});

describe('one mutation field is one transaction', () => {
  test('an invalid row is named by field and index, and undoes the others', async () => {
    expect(await refusalOf('createEmployee(employees: [{ age: 1 }, { age: -1 }]) { id }')).toMatchObject({
      code: 'VALIDATION',
      fields: { age: [expect.stringContaining('0')] },
      index: 1,
    });
  });

  test('a field that fails leaves the fields around it done', async () => {
    const { errors } = await visitor.graphql(`mutation {
      a: deleteCompany(companyIds: [6]) { id }
      b: deleteCompany(companyIds: [1]) { id }
      c: deleteCompany(companyIds: [7]) { id } }`);
    expect(errors).toMatchObject([{ path: ['b'] }]);
    expect(await ids('companies')).toEqual([1, 4]);
  });

  test('all its statements run inside it', async () => {
    const statements = await recordSql(() =>
      server.execute('mutation { createCompany(companies: [{ employees: [{}] }]) { employees { id } } }'),
    );
    expect(new Set(statements.map(({ inTransaction }) => inTransaction))).toEqual(new Set([true]));
  });
});
