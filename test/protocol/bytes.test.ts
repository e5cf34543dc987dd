import BetterSqlite from 'better-sqlite3';
import { attribute, createDataSource, entity, Model } from 'entity-admin';
import { afterAll, expect, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { recordsOf } from '../fixtures/sheets/recordsOf.js';
import { createDatabase, isPostgres, runOnPostgres } from '../support/createDatabase.js';
import { startServer } from '../support/startServer.js';

@entity('Scan', 'Scan', { table: 'scan', key: 'text' })
class Scan extends Model {
  static acls = [{ isVisitorAcl: true, read: () => ({ id: { notEqual: 'private' } }), update: true }];
  @attribute() name?: string;
  @attribute({ type: 'bytes' }) content?: number;
}

/** Long enough for several pieces, and different in each. */
const LARGE = Buffer.from(Uint8Array.from({ length: 1_300_000 }, (_, at) => at % 251));
const ODD = '../"ü"\r\n';

const database = await createDatabase();
const create = `create table scan (id text primary key, name text, content ${isPostgres ? 'bytea' : 'blob'})`;
const insert = `insert into scan (id, content) values ($1, $2), ('empty', $3), ('null', null), ('private', $4)`;
const values = [ODD, LARGE, Buffer.alloc(0), Buffer.from('secret')];
if (isPostgres) {
  await runOnPostgres(database.url, create);
  await runOnPostgres(database.url, insert, values);
} else {
  const file = new BetterSqlite(database.url).exec(create);
  file.prepare(insert.replace(/\$\d/g, '?')).run(values);
  file.close();
}
const app = await startServer({ models: [Scan], database: database.url });
afterAll(() => app.close().then(() => database.drop()));
const get = (id: string, field = 'content') =>
  app.visitor.fetch(`/api/bytes/Scan/${field}?id=${encodeURIComponent(id)}`);

test('bytes download whole, as an attachment that no browser runs', async () => {
  const response = await get(ODD);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-type': 'application/octet-stream',
    'content-disposition': `attachment; filename="Scan-_-content"; filename*=UTF-8''Scan-%C3%BC-content`,
    'x-content-type-options': 'nosniff',
  });
  expect(Buffer.from(await response.arrayBuffer()).equals(LARGE)).toBe(true);
  const empty = await get('empty');
  expect([empty.status, await empty.text()]).toEqual([200, '']);
});

test('a null, a row that may not be read and a field of another type have no download', async () => {
  const answers = await Promise.all([
    get('null'),
    get('private'),
    get('absent'),
    get(ODD, 'id'),
    get(ODD, 'nothing'),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404]);
});

test('bytes read as their size, and are neither written, exported nor imported', async () => {
  expect(
    (await app.visitor.rest('PUT', '/api/entity/Scan', { id: ODD, content: 1 })).status,
  ).toBeGreaterThanOrEqual(400);
  expect((await app.visitor.rest('PUT', '/api/entity/Scan', { id: ODD, name: 'Kept' })).body).toMatchObject({
    content: LARGE.length,
  });
  const file = await createDataSource({ url: `${app.url}/api` }).bulk.export(describe(Scan), {});
  expect(await file.text()).toMatch(/^id,name\r\n/);
  expect(await recordsOf(Scan, 'id,content\nempty,1\n')).toEqual([{ line: 2, values: { id: 'empty' } }]);
});
