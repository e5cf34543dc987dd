import { attribute, belongsTo, entity, Model } from 'entity-admin/model';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { Contact, models } from '../fixtures/sheets/models.js';
import { recordsOf } from '../fixtures/sheets/recordsOf.js';
import { emailOf, startSheets } from '../fixtures/sheets/startSheets.js';

let beforeCreate = async (_batch: number) => {};
let batches = 0;

/** It can be created but not updated, and a test can step in before each batch. */
@entity('Note')
class Note extends Model {
  static acls = [
    { group: 'Admin', read: true, create: true, checkCreate: () => beforeCreate(++batches).then(() => true) },
  ];

  @attribute() name?: string;
  @belongsTo(() => Note) nextId?: string;
}

const app = await startSheets({
  models: [...models, Note],
  limits: { importRows: 12_000, importBytes: 8_000_000, bodyBytes: 10_000 },
});
afterAll(() => app.close());
beforeEach(app.clear);
const admin = await app.sheetsOf('Admin');
const client = await app.bearer(emailOf('Admin'));
const PATH = '/api/entity/Contact/import';
const names = (count: number) =>
  `name\n${Array.from({ length: count }, (_, at) => `Row ${at}`).join('\n')}\n`;

test('more rows than one mutation takes go in as one transaction, with progress', async () => {
  const spoilt = await admin.import(Contact, `${names(10_500)}" x",extra\n`);
  expect([spoilt.created, spoilt.bad, await app.system.count(Contact)]).toEqual([10_500, 1, 0]);

  const shares: number[] = [];
  const request = { records: await recordsOf(Contact, names(10_500)), matchBy: [] };
  await admin.bulk.import(describe(Contact), request, { onProgress: (share) => shares.push(share) });
  expect(await app.system.count(Contact)).toBe(10_500);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect([shares.length > 10, shares.at(-1)]).toEqual([true, 1]);
});

test('a client that leaves ends the work, and nothing is kept', async () => {
  const body = JSON.stringify({ records: await recordsOf(Note, names(5000)) });
  const headers = { ...client.headers, 'Content-Type': 'application/json' };
  const leaving = new AbortController();
  batches = 0;
  beforeCreate = async (batch) => (batch === 2 ? leaving.abort() : undefined);
  const request = new Request(`${app.url}/api/entity/Note/import`, {
    method: 'POST',
    body,
    headers,
    signal: leaving.signal,
  });
  expect(await (await app.server.fetch(request)).text()).not.toContain('result');
  expect([batches, await app.system.count(Note)]).toEqual([2, 0]);
});

test('skipping leaves no half of a circle that cannot be closed', async () => {
  const result = await admin.import(Note, 'name,next\nA,B\nB,A\nC,', { skipBadRows: true });
  expect(result).toMatchObject({ created: 1, bad: 2, isWritten: true, problems: [{ line: 2 }, { line: 3 }] });
  expect(await app.system.get(Note)).toMatchObject([{ name: 'C' }]);
});

test('an import past a limit is refused with its status, before any work', async () => {
  const tooMany = await client.rest('POST', PATH, {
    records: Array.from({ length: 12_001 }, () => ({ values: {} })),
  });
  expect([tooMany.status, tooMany.body.errors[0].message]).toEqual([
    413,
    expect.stringContaining('12000 rows'),
  ]);
  const headers = { ...client.headers, 'Content-Type': 'application/json' };
  const tooLarge = new Request(app.url + PATH, { method: 'POST', headers, body: ' '.repeat(8_000_001) });
  expect((await app.server.fetch(tooLarge)).status).toBe(413);
});

test('someone who may neither create nor update is refused outright', async () => {
  const viewer = await app.bearer(emailOf('Viewer'));
  expect((await viewer.rest('POST', PATH, { records: [] })).status).toBe(403);
  expect((await app.visitor.rest('POST', PATH, { records: [] })).status).toBe(401);
});

test.each([
  [{}, /needs `records`/],
  [{ records: [{ name: 'Ada' }] }, /records\[0\] must be like/],
  [{ records: [], dryrun: true }, /"dryrun" is not an option/],
  [{ records: [], dryRun: 'yes' }, /true or false/],
  [{ records: [], matchBy: ['extra'] }, /`matchBy` must list fields/],
  [{ records: [{ values: { followers: [] } }] }, /has no field "followers"/],
])('the body %j is refused with its cause', async (body, message) => {
  const response = await client.fetch(PATH, {
    method: 'POST',
    body: JSON.stringify(body),
    headers: { 'Content-Type': 'application/json' },
  });
  const last = (await response.text()).trim().split('\n').at(-1)!;
  expect(JSON.parse(last).errors).toMatchObject([
    { message: expect.stringMatching(message), extensions: { code: 'BAD_QUERY' } },
  ]);
});
