import { afterAll, expect, test } from 'vitest';
import { Specimen } from '../../fixtures/Specimen.js';
import { startServer } from '../../support/startServer.js';

const app = await startServer({ models: [Specimen] });
const { visitor, system } = app;
afterAll(() => app.close());

/** Creates a row for each file, from one multipart request. */
async function upload(...files) {
  const parts = files.map((file) => [crypto.randomUUID(), file]);
  const body = new FormData();
  body.set(
    'query',
    'query Other { specimens { id } } mutation Save($rows: [SpecimenInput]) { rows: createSpecimen(specimens: $rows) { id file } }',
  );
  body.set('operationName', 'Save');
  body.set('variables', JSON.stringify({ rows: parts.map(([file]) => ({ file })) }));
  for (const [id, file] of parts) body.set(id, file);
  const { data } = await (await visitor.fetch('/api/graphql', { method: 'POST', body })).json();
  return { rows: data.rows, partNames: parts.map(([id]) => id) };
}

const download = (id) => visitor.fetch(`/api/files/${id}`);

test('each part is stored under its name, byte for byte', async () => {
  const bytes = Uint8Array.from({ length: 70_000 }, (_, at) => at % 256);
  const { rows, partNames } = await upload(
    new File([bytes], 'Übersicht 你好.png', { type: 'image/png' }),
    new File([], 'empty.txt'),
  );
  expect(rows.map(({ file }) => file)).toEqual(partNames);
  const [picture, empty] = [await download(partNames[0]), await download(partNames[1])];
  expect(Buffer.from(await picture.arrayBuffer()).equals(bytes)).toBe(true);
  expect([picture.headers.get('content-type'), empty.status, await empty.text()]).toEqual([
    'image/png',
    200,
    '',
  ]);
  expect((await visitor.rest('GET', `/api/files/metadata/${partNames[0]}`)).body).toEqual({
    id: partNames[0],
    name: 'Übersicht 你好.png',
    fileName: 'Übersicht 你好.png',
    contentType: 'image/png',
    size: 70_000,
  });
});

test.each([
  ['page.html', 'text/html'],
  ['logo.svg', 'image/svg+xml'],
  ['page.xhtml', 'application/xhtml+xml'],
])('%s downloads, and can never run on the origin', async (name, type) => {
  const content = '<script>document.title = "ran"</script>';
  const { rows } = await upload(new File([content], name, { type }));
  const response = await download(rows[0].file);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-disposition': expect.stringMatching(/^attachment;/),
    'content-type': 'application/octet-stream',
    'x-content-type-options': 'nosniff',
    'content-security-policy': expect.stringContaining('sandbox'),
  });
  expect(await response.text()).toBe(content);
});

test('markup in a cell comes back as the same text, in an answer that is never a page', async () => {
  const string = '<img onerror="alert(1)"> javascript:alert(1)';
  const [{ id }] = await system.create(Specimen, [{ string }]);
  for (const path of [`/api/entity/Specimen/${id}`, `/api/graphql?query={specimen(id:${id}){string}}`]) {
    const response = await visitor.fetch(path, { headers: { Accept: 'text/html,*/*' } });
    expect(response.headers.get('content-type')).toContain('json');
    expect(response.headers.get('x-content-type-options')).toBe('nosniff');
    expect(await response.text()).toContain(JSON.stringify(string));
  }
});

test('an id that names neither a part nor a file is a VALIDATION error on the field', async () => {
  const { errors } = await visitor.graphql(
    `mutation { createSpecimen(specimens: [{ file: "${crypto.randomUUID()}" }]) { id } }`,
  );
  expect(errors).toMatchObject([
    { extensions: { code: 'VALIDATION', fields: { file: [expect.any(String)] } } },
  ]);
});

test('a file outlasts other edits, and goes when it is replaced or cleared or its row is deleted', async () => {
  const { rows } = await upload(
    ...['kept', 'replaced', 'cleared', 'deleted'].map((name) => new File([name], name)),
  );
  const [kept, replaced, cleared, deleted] = rows;
  await system.update(Specimen, [
    { ...kept, string: 'edited' },
    { id: replaced.id, file: new File(['new'], 'new') },
    { id: cleared.id, file: null },
  ]);
  await system.delete(Specimen, [deleted.id]);
  const statuses = await Promise.all(rows.map(async ({ file }) => (await download(file)).status));
  expect(statuses).toEqual([200, 404, 404, 404]);
});

test.each(['/api/files/nonsense', `/api/files/metadata/${'0'.repeat(8)}`])('%s is 404', async (path) => {
  expect((await visitor.fetch(path)).status).toBe(404);
});
