import { getIntrospectionQuery } from 'graphql';
import { expect, test } from 'vitest';
import { Folder, Sheet } from '../../fixtures/archive/models.js';
import { MB, REFUSED, startCapped, times } from './startCapped.js';

const app = await startCapped();
const { visitor, system } = app;

const CREATE = 'mutation ($rows: [FolderInput]) { createFolder(folders: $rows) { id } }';
const empties = (bytes: number) => `[${'{},'.repeat(bytes / 3)}{}]`;

async function post(body: BodyInit, headers = {}) {
  const init = { method: 'POST', body, headers, duplex: 'half' };
  return (await visitor.fetch('/api/graphql', init)).json();
}

function multipart(parts: Record<string, string | Blob>) {
  const form = new FormData();
  for (const [name, value] of Object.entries(parts)) form.set(name, value);
  return post(form);
}

test('the variables of a multipart request have the limit of a JSON body, as text or as a file', async () => {
  const variables = `{"rows":${empties(24 * MB)}}`;
  expect(await multipart({ query: CREATE, variables })).toMatchObject(REFUSED);
  expect(await multipart({ query: CREATE, variables: new Blob([variables]) })).toMatchObject(REFUSED);
});

test('a request may have 10,000 files, and 300,000 are refused', async () => {
  const part = (name: string, more: string, content: string) =>
    `--x\r\ncontent-disposition: form-data; name="${name}"${more}\r\n\r\n${content}\r\n`;
  const send = (count: number) =>
    post(
      `${part('query', '', '{ __typename }')}${times(count, (at) => part(`${at}`, '; filename="a"', 'a')).join('')}--x--\r\n`,
      { 'content-type': 'multipart/form-data; boundary=x' },
    );
  expect(await send(10_000)).toEqual({ data: { __typename: 'Query' } });
  expect(await send(300_000)).toMatchObject(REFUSED);
});

test.each([2.7, 5.1])('%d MB of empty rows are refused', async (size) => {
  const body = `{"query":${JSON.stringify(CREATE)},"variables":{"rows":${empties(size * MB)}}}`;
  expect(await post(body, { 'content-type': 'application/json' })).toMatchObject(REFUSED);
});

test('a batch of 10,000 rows that fills the body is stored', async () => {
  const rows = times(10_000, (at) => ({ name: `Folder ${at}`, note: 'n'.repeat(450) }));
  expect((await visitor.data(CREATE, { rows })).createFolder).toHaveLength(10_000);
});

test('a large variable counts each time that it is used', async () => {
  const fields = times(200, (at) => `a${at}: countFolders(ids: $ids) { number }`).join(' ');
  const ids = times(500_000, (at) => at);
  expect(await visitor.graphql(`query ($ids: [ID]) { ${fields} }`, { ids })).toMatchObject(REFUSED);
});

test('a value counts for each row that it is written to, and none is changed', async () => {
  await system.create(
    Folder,
    times(1000, () => ({ name: 'plain' })),
  );
  const query = `mutation ($values: FolderInput) { updateFoldersConditional(
    conditions: [[{ path: "name", value: "plain" }]], fieldsToUpdate: ["note"], valuesToUpdate: $values) { value } }`;
  expect(await visitor.graphql(query, { values: { note: 'n'.repeat(4 * MB) } })).toMatchObject(REFUSED);
  expect(await system.count(Folder, { where: { name: 'plain', note: { isNull: true } } })).toBe(1000);
});

test('a unique text may have 2,680 bytes', async () => {
  const create = (length: number) => visitor.errorCode(CREATE, { rows: [{ code: 'c'.repeat(length) }] });
  expect([await create(2680), await create(2681), await create(4 * MB)]).toEqual([
    undefined,
    'VALIDATION',
    'VALIDATION',
  ]);
});

test('errors do not each repeat a large value', async () => {
  const strays = Object.fromEntries(times(100, (at) => [`stray${at}`, 1]));
  const { errors } = await visitor.graphql(CREATE, { rows: [{ note: `${'n'.repeat(4 * MB)}ж`, ...strays }] });
  expect(errors![0]!.message).toContain('Field "stray0" is not defined');
  expect(JSON.stringify(errors).length).toBeLessThan(50_000);
});

test.each([
  ['millions of comments', `{ __typename ${'#\n'.repeat(1.7 * MB)} }`],
  ['a long alias on many rows', `{ folders(take: 1000) { ${'a'.repeat(MB)}: id } }`],
  [
    'one field with its arguments 400 times',
    `{ ${`folder(ids: [${'1 '.repeat(200)}]) { id } `.repeat(400)} }`,
  ],
  [
    'the schema under many aliases',
    `{ __schema { types { ${times(100, (at) => `a${at}: fields { name }`).join(' ')} } } }`,
  ],
])('a document with %s is refused', async (_, query) => {
  expect(await visitor.graphql(query)).toMatchObject(REFUSED);
});

test('the schema is described as tools ask for it', async () => {
  expect((await visitor.data(getIntrospectionQuery())).__schema.queryType.name).toBe('Query');
});

test('an import of 200,000 rows is stored', async () => {
  const records = times(200_000, (at) => `{"values":{"title":"Sheet number ${at}","pages":${at}}}`).join();
  expect(await app.import('Sheet', records)).toMatchObject({ result: { created: 200_000, isWritten: true } });
  expect(await system.count(Sheet)).toBe(200_000);
});

test('an import that the heap cannot hold is refused, with what to do', async () => {
  const { errors } = await app.import('Folder', `{"values":{"details":${empties(120 * MB)}}}`);
  expect(errors).toMatchObject([{ message: expect.stringContaining('--max-old-space-size') }]);
});

test('an import of long texts that fills the body is read', async () => {
  const records = times(1000, () => `{"values":{"note":"${'n'.repeat(130_000)}"}}`).join();
  expect(await app.import('Folder', records, '"dryRun":true,')).toMatchObject({ result: { created: 1000 } });
});
