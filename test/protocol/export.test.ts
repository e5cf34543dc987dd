import Papa from 'papaparse';
import { afterAll, expect, test, vi } from 'vitest';
import { CsvLayout } from '../../src/csv/export/CsvLayout.js';
import { describe } from '../../src/model/EntityInfo.js';
import { equal } from '../../src/query/filter.js';
import { Contact, Team } from '../fixtures/sheets/models.js';
import { emailOf, startSheets } from '../fixtures/sheets/startSheets.js';

const COUNT = 25_000;
const NOTES = ['你好', '=1+1', '-5', 'two\nlines', '+cmd|calc', '@SUM(A1)'];
const failures: unknown[] = [];
const app = await startSheets({ audit: false, onError: (error) => failures.push(error) });
afterAll(() => app.close());

await app.system.create(Team, [
  { id: 1, name: 'Sales' },
  { id: 2, name: 'Secret' },
]);
await app.system.create(
  Contact,
  Array.from({ length: COUNT }, (_, at) => ({
    id: at + 1,
    name: `Contact ${at % 100}`,
    notes: NOTES[at % NOTES.length],
    balance: '-5',
    status: at < 2 ? 'WON' : at < 4 ? 'OPEN' : 'ARCHIVED',
    teamId: at < 2 ? at + 1 : null,
  })),
);
const admin = await app.signIn(emailOf('Admin'));
const PATH = '/api/entity/Contact/export';
const parse = (text: string) =>
  Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data;
const idsOf = ({ body }: { body: string }) => parse(body).map(({ id }) => Number(id));

test('25,000 rows come whole, run no formula, keep their numbers, and change nothing when imported', async () => {
  const response = await admin.fetch(PATH);
  const bytes = Buffer.from(await response.arrayBuffer());
  expect(response.headers.get('Content-Type')).toBe('text/csv; charset=utf-8');
  expect(response.headers.get('Content-Disposition')).toBe('attachment; filename="Contacts.csv"');
  expect([...bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  const rows = parse(bytes.toString());
  expect(new Set(rows.map(({ id }) => id)).size).toBe(COUNT);
  expect(rows.slice(0, 6).map(({ notes }) => notes)).toEqual([
    '你好',
    "'=1+1",
    '-5',
    'two\nlines',
    "'+cmd|calc",
    "'@SUM(A1)",
  ]);
  expect(rows[0]).toMatchObject({ balance: '-5', teamId: '1', team: 'Sales' });
  expect(await (await app.sheetsOf('Admin')).import(Contact, bytes)).toMatchObject({
    unchanged: COUNT,
    problems: [],
  });
});

test('it takes the protocol’s filters and order, by POST and by GET', async () => {
  const won = { path: 'status', value: ['WON'] };
  const orderBy = [{ path: 'id', descending: true }];
  expect(idsOf(await admin.rest('POST', PATH, [[won]]))).toEqual([1, 2]);
  expect(idsOf(await admin.rest('POST', PATH, { conditions: [[won]], orderBy }))).toEqual([2, 1]);
  expect(idsOf(await admin.rest('POST', PATH, { where: [won], ids: [2, 3] }))).toEqual([2]);
  const has = [[{ path: 'team', conditions: [[{ path: 'name', value: ['Sales'] }]] }]];
  expect(idsOf(await admin.rest('POST', PATH, { has }))).toEqual([1]);
  expect(idsOf(await admin.rest('GET', `${PATH}?ids=7&ids=9&orderBy=${JSON.stringify(orderBy)}`))).toEqual([
    9, 7,
  ]);
  expect((await admin.rest('POST', PATH, { ids: [] })).body).toMatch(/^id,name,[^\n]*\n$/);
});

test('sorted on a column full of ties, each row comes once', async () => {
  const rows = parse((await admin.rest('POST', PATH, { orderBy: [{ path: 'name' }] })).body);
  expect([rows.length, new Set(rows.map(({ id }) => id)).size]).toEqual([COUNT, COUNT]);
  expect(rows.map(({ name }) => name)).toEqual(rows.map(({ name }) => name!).sort());
});

test.each([{ wher: [] }, { where: [{ path: 'shoe' }] }, { separator: '|' }, 'all'])(
  'the body %j is refused rather than ignored',
  async (body) => {
    expect(await admin.rest('POST', PATH, body)).toMatchObject({
      status: 400,
      body: { errors: [{ extensions: { code: 'BAD_QUERY' } }] },
    });
  },
);

test.each([false, true])(
  'it holds only the rows, fields and labels that the user may read (plain: %s)',
  async (isPlain) => {
    const rows = parse(await (await (await app.sheetsOf('Clerk', isPlain)).export(Contact)).text());
    expect(rows.map(({ id, team }) => [id, team])).toEqual([
      ['1', 'Sales'],
      ['2', ''],
      ['3', ''],
      ['4', ''],
    ]);
    expect(rows[0]).not.toHaveProperty('balance');
  },
);

test('it gives a visitor no row, and nobody a password', async () => {
  expect(idsOf(await app.visitor.rest('GET', PATH))).toEqual([]);
  expect((await admin.rest('GET', '/api/entity/Member/export')).body).not.toMatch(/password|argon/);
});

test.each([false, true])(
  'progress counts rows, not line breaks, and a signal cancels (plain: %s)',
  async (isPlain) => {
    const { bulk } = await app.sheetsOf('Admin', isPlain);
    let count = 0;
    await bulk.export(describe(Contact), {
      filter: equal('notes', 'two\nlines'),
      onProgress: (rows) => (count = rows),
    });
    expect(count).toBe(4167);
    const controller = new AbortController();
    const cancelled = bulk.export(describe(Contact), {
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
    expect(failures).toEqual([]);
  },
);

test('rows are read only as the client takes them', async () => {
  const response = await app.server.fetch(new Request(app.url + PATH, { headers: admin.headers }));
  const reader = response.body!.getReader();
  await reader.read();
  await app.system.update(Contact, [{ id: COUNT, name: 'Changed meanwhile' }]);
  reader.releaseLock();
  let rest = '';
  for await (const chunk of response.body!.pipeThrough(new TextDecoderStream())) rest += chunk;
  expect(rest).toContain('Changed meanwhile');
});

test('a failure midway breaks the download rather than ending it early', async () => {
  // Nothing real fails on a chosen page.
  const lines = vi.spyOn(CsvLayout.prototype, 'lines');
  for (const pages of [1, 5]) {
    let left = pages;
    lines.mockImplementation(() => {
      if (left-- === 0) throw new Error('The disk is gone.');
      return 'row\r\n';
    });
    await expect(admin.fetch(PATH).then((response) => response.text())).rejects.toThrow(
      /terminated|fetch failed/,
    );
  }
  lines.mockRestore();
  expect(failures.splice(0)).toHaveLength(2);
});
