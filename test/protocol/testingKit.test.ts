import { allData, previewSql, recordChanges, recordSql, scrub } from 'entity-admin/testing';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { Account, Company, Employee, Memo, Tag, Task } from '../fixtures/companies.js';
import { probe } from '../server/probe.js';
import { PASSWORD } from '../support/startServer.js';
import { NO_CHANGES, startCompanies } from './conformance/startCompanies.js';

const app = await startCompanies();
const { server, system, visitor } = app;
afterAll(() => app.close());
beforeEach(app.reset);

const tablesOf = (statements) => statements.map(({ text }) => /(?:from|into) "(\w+)"/.exec(text)?.[1]);

describe('recordSql', () => {
  test('gives the text and parameters of a read, outside a transaction', async () => {
    const statements = await recordSql(() => system.get(Company, { where: { content: 'Company2' } }));
    expect(statements).toEqual([
      {
        text: expect.stringMatching(/^select .* from "Company"/),
        parameters: expect.arrayContaining(['Company2']),
        inTransaction: false,
      },
    ]);
  });

  test('marks the statements of a write as in a transaction', async () => {
    const statements = await recordSql(() => system.create(Tag, [{ name: 'new' }]));
    expect(statements.find(({ text }) => text.startsWith('insert into "Tag"'))?.parameters).toEqual(
      expect.arrayContaining(['<id 1>', 'new', '<time>']),
    );
    expect(statements.filter(({ inTransaction }) => !inTransaction)).toEqual([]);
  });

  test('follows a block across connections and servers', async () => {
    const other = await startCompanies();
    const statements = await recordSql(() =>
      Promise.all([system.count(Company), system.count(Employee), other.system.count(Tag)]),
    ).finally(() => other.close());
    expect(new Set(tablesOf(statements))).toEqual(new Set(['Company', 'Employee', 'Tag']));
  });

  test('takes in the HTTP requests that carry its id, and no others', async () => {
    const statements = await recordSql(async ({ headers }) => {
      await visitor.fetch('/api/entity/Company/1', { headers });
      await visitor.fetch('/api/entity/Tag');
      await visitor.fetch('/api/entity/Task', { headers: { 'X-Recording-Id': 'another' } });
      await visitor.fetch('/api/graphql?query={employees{id}}', { headers });
    });
    expect(tablesOf(statements)).toEqual(['Company', 'Employee']);
  });

  test('keeps recordings that overlap apart', async () => {
    const read = (name) =>
      recordSql(async ({ headers }) => {
        for (let round = 0; round < 3; round++) await visitor.fetch(`/api/entity/${name}/1`, { headers });
      });
    const [companies, employees] = await Promise.all([read('Company'), read('Employee'), system.get(Tag)]);
    expect(tablesOf(companies)).toEqual(['Company', 'Company', 'Company']);
    expect(tablesOf(employees)).toEqual(['Employee', 'Employee', 'Employee']);
  });

  test('includes an inner recording, but not the reads of the kit itself', async () => {
    let inner;
    const outer = await recordSql(async () => {
      await recordChanges(server, () => system.get(Company));
      inner = await recordSql(() => system.get(Tag));
    });
    expect([tablesOf(outer), tablesOf(inner)]).toEqual([['Company', 'Tag'], ['Tag']]);
  });

  test('is off again after a block, also one that throws, and the header then does nothing', async () => {
    let stale;
    const failing = recordSql(({ headers }) => {
      stale = headers;
      throw new Error('the block failed');
    });
    await expect(failing).rejects.toThrow('the block failed');
    expect(probe.active).toBeUndefined();
    const answer = async (headers) => (await visitor.fetch('/api/entity/Company/1', { headers })).json();
    expect(await answer(stale)).toEqual(await answer({}));
    expect(await recordSql(() => answer(stale))).toEqual([]);
  });

  test('gives the same output for the same work, sign-in and audit trail included', async () => {
    const run = async () => {
      const fresh = await startCompanies();
      return recordSql(async ({ headers }) => {
        const body = new URLSearchParams({
          grant_type: 'password',
          username: 'ada@example.com',
          password: PASSWORD,
        });
        await fresh.visitor.fetch('/api/authorization/connect/token', { method: 'POST', headers, body });
        await fresh.server.as(fresh.ada).create(Company, [{ content: 'New', tags: [{ name: 'a' }] }]);
      }).finally(() => fresh.close());
    };
    const first = await run();
    expect(JSON.stringify(first)).toMatch(/_sessions.*_audit/);
    expect(await run()).toEqual(first);
  });

  test('keeps ids on request, but never a password hash', async () => {
    let created;
    const statements = await recordSql(
      async () =>
        ([created] = await system.create(Account, [{ email: 'raw@example.com', password: PASSWORD }])),
      { scrub: false },
    );
    const parameters = statements.flatMap((statement) => statement.parameters);
    expect(parameters).toEqual(expect.arrayContaining([created.id, '<hash>']));
    expect(JSON.stringify(statements)).not.toMatch(/argon2|demo-password/);
    await system.delete(Account, [created.id]);
  });
});

describe('previewSql', () => {
  test("gives the statement that the query runs, with the user's rule in it", async () => {
    const query = () => server.as(app.sam).get(Memo, { where: { text: 'x' } });
    const statement = await previewSql(query);
    expect(statement?.text).toMatch(/where.*"isPublic"/);
    expect([statement]).toEqual(await recordSql(query));
  });

  test('runs nothing, so the query gives no rows', async () => {
    let rows;
    await previewSql(async () => (rows = await system.get(Company)));
    expect(rows).toBeUndefined();
  });

  test('takes a GraphQL query', async () => {
    const statement = await previewSql(() => server.execute('{ employees(ids: [2]) { content } }'));
    expect(statement?.text).toContain('from "Employee"');
  });

  test('gives nothing where the rules leave no row to look for', async () => {
    expect(await previewSql(() => server.as(null).get(Memo))).toBeUndefined();
  });

  test('passes on a mistake in the query', async () => {
    await expect(previewSql(() => server.execute('{ employees { nope } }'))).rejects.toThrow('nope');
  });

  test('refuses a write, and writes nothing', async () => {
    const changes = await recordChanges(server, () =>
      expect(previewSql(() => system.create(Tag, [{ name: 'x' }]))).rejects.toThrow('use recordSql'),
    );
    expect(changes).toEqual(NO_CHANGES);
  });
});

describe('recordChanges', () => {
  test('gives added, modified and deleted rows, over HTTP and by cascade too', async () => {
    await system.create(Task, [{ id: 1, employeeId: 5, title: 'File taxes' }]);
    const changes = await recordChanges(server, async () => {
      await server.as(app.ada).create(Tag, [{ name: 'new' }]);
      await visitor.rest('PUT', '/api/entity/Employee', { id: 2, age: 26, content: 'Employee1' });
      await system.delete(Employee, [5]);
    });
    const stamps = { created: '<time>', modified: '<time>', owner: null };
    expect(changes).toEqual({
      added: { Tag: [{ ...stamps, id: '<id 1>', name: 'new', owner: '<id 2>' }] },
      modified: { Employee: [{ id: 2, original: { age: 25 }, current: { age: 26 } }] },
      deleted: {
        Employee: [{ ...stamps, id: 5, companyId: 4, content: 'Employee4', age: 34, born: null }],
        Task: [{ ...stamps, id: 1, employeeId: 5, title: 'File taxes', done: null, tagId: null }],
      },
    });
  });

  test('shows that a password changed, and not its hash', async () => {
    const { id } = app.sam;
    const change = () => system.update(Account, [{ id, password: 'another-password' }]);
    expect((await recordChanges(server, change, { scrub: false })).modified).toEqual({
      AccountEntity: [{ id, original: { password: '<hash>' }, current: { password: '<hash>' } }],
    });
  });

  test('leaves out what was rolled back', async () => {
    const undone = () =>
      system.transaction(Tag, async (service) => {
        await service.create(Tag, [{ name: 'undone' }]);
        throw new Error('undo');
      });
    expect(await recordChanges(server, () => expect(undone()).rejects.toThrow('undo'))).toEqual(NO_CHANGES);
  });
});

describe('allData', () => {
  test('gives every row of every entity', async () => {
    await system.update(Company, [{ id: 1, tags: [{ name: 'first' }] }]);
    const data = await allData(server);
    expect(Object.entries(data).map(([name, rows]) => `${name} ${rows.length}`)).toEqual([
      'Company 4',
      'Employee 3',
      'Task 0',
      'Tag 1',
      'CompanyTag 1',
      'AccountEntity 2',
      'Memo 0',
    ]);
    expect(data.CompanyTag[0]).toMatchObject({ id: '<id 2>', companyId: 1, tagId: data.Tag[0].id });
    expect(data.AccountEntity[0]).toMatchInlineSnapshot(`
      {
        "created": "<time>",
        "email": "ada@example.com",
        "groups": [
          "Admin",
        ],
        "id": "<id 3>",
        "modified": "<time>",
        "owner": null,
        "password": "<hash>",
      }
    `);
  });

  test('says so when it is not given a server', async () => {
    await expect(allData({ system: { ...system } })).rejects.toThrow('a server from createServer');
  });
});

describe('scrub', () => {
  test('numbers ids by first appearance, in values, text and keys', () => {
    const [a, b] = [crypto.randomUUID(), crypto.randomUUID()];
    expect(scrub({ a, link: `/Tag/${b}`, [a]: [a.toUpperCase()], set: new Set([b]) })).toEqual({
      a: '<id 1>',
      link: '/Tag/<id 2>',
      '<id 1>': ['<id 1>'],
      set: new Set(['<id 2>']),
    });
  });

  test('replaces instants and keeps days', () => {
    expect(scrub([new Date(), `at ${new Date().toISOString()}`, '2021-03-14'])).toEqual([
      '<time>',
      'at <time>',
      '2021-03-14',
    ]);
  });

  test('gives a model as its fields, without navigations or a password', () => {
    const company = new Company({ id: 1, content: 'Acme', employees: [new Employee({ age: 3 })] });
    const empty = { created: null, modified: null, owner: null };
    expect(scrub([company, new Account({ email: 'a@example.com', password: 'secret' })])).toStrictEqual([
      { ...empty, id: 1, content: 'Acme' },
      { ...empty, id: null, email: 'a@example.com', groups: [] },
    ]);
  });

  test('ends a cycle, and repeats a value that is only shared', () => {
    const shared = { n: 1 };
    const value = { first: shared, second: shared, self: {} };
    value.self = value;
    expect(scrub(value)).toEqual({ first: shared, second: shared, self: '<circular>' });
  });
});
