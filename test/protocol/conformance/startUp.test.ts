import { attribute, belongsTo, entity, Model } from 'entity-admin/model';
import { createServer } from 'entity-admin/server';
import { allData, recordSql } from 'entity-admin/testing';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Company, Employee, models, OPEN, Tag } from '../../fixtures/companies.js';
import { createDatabase } from '../../support/createDatabase.js';
import { startServer } from '../../support/startServer.js';
import { entityTables } from './directSql.js';

@entity('LogLine', 'Log line', { database: 'logs' })
class LogLine extends Model {
  static acls = OPEN;
  @attribute() text?: string;
}

@entity('Crossing', 'Crossing', { database: 'logs' })
class Crossing extends Model {
  @belongsTo(() => Tag) tagId?: string;
}

@entity('Firm', 'Firm', { plural: 'Companies' })
class Firm extends Model {}

@entity('CountTag')
class CountTag extends Model {}

@entity('Mistyped')
class Mistyped extends Model {
  static acls = [{ group: 'Admin', read: () => ({ colour: 'red' }) }];
}

test('databases puts entities in different databases behind one schema', async () => {
  const [main, logs] = [await createDatabase(), await createDatabase()];
  const app = await startServer({
    models: [Tag, LogLine],
    database: main.url,
    databases: { logs: logs.url },
  });
  onTestFinished(async () => {
    await app.close();
    await Promise.all([main.drop(), logs.drop()]);
  });
  const { line } = await app.visitor.data(`mutation {
    createTag(tags: [{ name: "here" }]) { id }
    line: createLogLine(logLines: [{ text: "there" }]) { id } }`);
  expect(
    await app.visitor.data(
      `{ tags { name } logLines { text } _history(entity: "LogLine", id: "${line[0].id}") { action } }`,
    ),
  ).toEqual({ tags: [{ name: 'here' }], logLines: [{ text: 'there' }], _history: [{ action: 'create' }] });
  expect([await entityTables(main.url), await entityTables(logs.url)]).toEqual([['Tag'], ['LogLine']]);
  expect(await allData(app.server)).toMatchObject({ Tag: [{ name: 'here' }], LogLine: [{ text: 'there' }] });
});

test('a second database may be of another kind than the first', async () => {
  const app = await startServer({ models: [Tag, LogLine], databases: { logs: ':memory:' } });
  onTestFinished(() => app.close());
  await app.system.create(LogLine, [{ text: 'École' }]);
  const where = (path) =>
    `where: { path: "${path}", comparison: contains, value: "é", case: ORDINAL_IGNORE_CASE }`;
  const query = `{ tags(${where('name')}) { name } logLines(${where('text')}) { text } }`;
  const statements = await recordSql(async () =>
    expect(await app.server.execute(query)).toEqual({ tags: [], logLines: [{ text: 'École' }] }),
  );
  expect(statements).toHaveLength(2);
});

const handle = () => null;

test.each([
  [/Crossing\.tagId.*another database/, { models: [Tag, Crossing], databases: { logs: ':memory:' } }],
  [/LogLine.*"logs".*`databases`/, { models: [LogLine] }],
  [/Employee\.companyId.*Company/, { models: [Employee] }],
  [/Firm.*Compan|Compan.*Firm/, { models: [...models, Firm] }],
  [/CountTag and Tag.*"countTags".*`plural`/, { models: [Tag, CountTag] }],
  [/Mistyped.*colour/, { models: [Mistyped] }],
  [/models/, { models: [Company, undefined] }],
  [/models/, { models: undefined }],
  [/"database"/, { database: undefined }],
  [/mysql.*not supported/, { database: 'mysql://localhost/app' }],
  [/"route".*routes/, { route: [] }],
  [/"row".*rows/, { limits: { row: 5 } }],
  [/limits\.rows/, { limits: { rows: 0 } }],
  [/filters\.Firm/, { filters: { Firm: () => true } }],
  [/Company.*tenant/, { filters: { Company: () => ({ tenant: 1 }) } }],
  [/routes\[0\].*path/, { routes: [{ method: 'GET', path: 'api/x', handle }] }],
  [/routes\[0\].*signIn/, { routes: [{ method: 'GET', path: '/x', signIn: true, handle }] }],
  [/Query\.total.*no resolver/, { schema: { typeDefs: 'extend type Query { total: Int }' } }],
  [/Sum/, { schema: { typeDefs: 'extend type Query { total: Sum }' } }],
  [/Query\.total/, { schema: { resolvers: { Query: { total: handle } } } }],
  [/resolvers\.Firm/, { schema: { resolvers: { Firm: {} } } }],
  [/staticDir.*does not exist/, { staticDir: join(tmpdir(), crypto.randomUUID()) }],
])('start-up stops with %s before a database is made', async (message, options) => {
  const database = join(tmpdir(), `entity-admin-${crypto.randomUUID()}.sqlite`);
  await expect(createServer({ models, database, ...options })).rejects.toThrow(message);
  expect(existsSync(database)).toBe(false);
});

test('a server listens on loopback, and says when its port is taken', async () => {
  const app = await startServer({ models: [Tag] });
  onTestFinished(() => app.close());
  const { hostname, port, origin } = new URL(app.url);
  expect([hostname, origin]).toEqual(['127.0.0.1', app.url]);
  await expect(app.server.listen({ port: Number(port) })).rejects.toThrow('EADDRINUSE');
});
