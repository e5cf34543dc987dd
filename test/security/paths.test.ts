import { expect, test } from 'vitest';
import { mappedPaths } from './paths/mappedPaths.js';
import { BARRIERS, Doc } from './paths/models.js';
import { readPaths } from './paths/readPaths.js';
import { app, clerk, setScene } from './paths/Scene.js';
import { writePaths } from './paths/writePaths.js';

// A new door to the data adds its row to one of these tables.
test.each([...readPaths, ...writePaths, ...mappedPaths])(
  '%s is stopped by %j, and by nothing else',
  async (_, stoppedBy, attempt) => {
    const stopped = [];
    for (const barrier of BARRIERS) if (!(await attempt(await setScene(barrier)))) stopped.push(barrier);
    expect(stopped.toSorted()).toEqual(stoppedBy.toSorted());
    expect(app.faults).toEqual([]);
  },
);

const graphql = (query: string) => clerk.graphql(query);
const rest = async (method: string, path: string, body?: object) => {
  const answer = await clerk.rest(method, path, body);
  return [answer.status, answer.body];
};

test.each<[string, (id: string, scan: string) => Promise<unknown>]>([
  ['a single row', (id) => graphql(`{ doc(id: "${id}") { id } }`)],
  ['an update', (id) => graphql(`mutation { updateDoc(docs: [{ id: "${id}", name: "x" }]) { id } }`)],
  ['a stale update', (id) => graphql(`mutation { updateDoc(docs: [{ id: "${id}", _version: 9 }]) { id } }`)],
  ['a delete', (id) => graphql(`mutation { deleteDoc(docIds: ["${id}"]) { id } }`)],
  ['a conditional delete', (id) => graphql(`mutation { deleteDocsConditional(ids: ["${id}"]) { value } }`)],
  ['a reference', (id) => graphql(`mutation { createFolder(folders: [{ pinnedId: "${id}" }]) { id } }`)],
  [
    'a nested pointer',
    (id) => graphql(`mutation { createFolder(folders: [{ docs: [{ id: "${id}" }] }]) { id } }`),
  ],
  [
    'a nested _delete',
    (id) =>
      graphql(`mutation { createFolder(folders: [{ docs: [{ id: "${id}", _delete: true }] }]) { name } }`),
  ],
  ['an action', (id) => graphql(`mutation { auditDoc(ids: ["${id}"]) { id } }`)],
  ['history', (id) => graphql(`{ _history(entity: "Doc", id: "${id}") { id } }`)],
  ['a REST row', (id) => rest('GET', `/api/entity/Doc/${id}`)],
  ['a REST update', (id) => rest('PUT', '/api/entity/Doc', { id, name: 'x' })],
  ['a REST delete', (id) => rest('DELETE', `/api/entity/Doc/${id}`)],
  ['a file', (_, scan) => rest('GET', `/api/files/${scan}`)],
  ["a file's details", (_, scan) => rest('GET', `/api/files/metadata/${scan}`)],
])('%s answers for an unreadable row exactly as for one that does not exist', async (_, ask) => {
  const { id, scan } = await setScene('row');
  const whileThere = await ask(id, scan);
  await app.system.delete(Doc, [id]);
  expect(whileThere).toEqual(await ask(id, scan));
});

test('a right guess at a hidden value gets the same answer as a wrong one', async () => {
  const { id, name } = await setScene('values');
  const answersTo = async (guess: string) => [
    await rest('PUT', '/api/entity/Doc', { id, name: guess }),
    await rest('POST', '/api/entity/Folder', { pinned: { id, name: guess } }),
    await clerk.import(Doc, [{ id, name: guess }], { dryRun: true }),
  ];
  expect(await answersTo(name)).toEqual(await answersTo('Wrong'));
});

test('creating a row with the id of an unreadable one is refused, and leaves that row alone', async () => {
  const { id } = await setScene('row');
  const before = await app.stored(Doc, id);
  expect(await clerk.create(Doc, { id, name: 'Mine now' })).toBe('VALIDATION');
  expect(await app.stored(Doc, id)).toEqual(before);
});

test("an upload that claims the id of another row's file does not replace that file", async () => {
  const { name, scan } = await setScene('none');
  const query = `mutation { createDoc(docs: [{ scan: "${scan}" }]) { id } }`;
  expect(await clerk.upload(query, {}, { [scan]: new File(['Forged'], 'forged.txt') })).toBe('done');
  expect((await clerk.rest('GET', `/api/files/${scan}`)).body).toBe(name);
});

test("a REST list's count leaves out unreadable rows", async () => {
  await setScene('row');
  const { body } = await clerk.rest('GET', '/api/entity/Doc?pageSize=1');
  expect(body.count).toBe(await app.system.count(Doc, { where: { barrier: { notEqual: 'row' } } }));
});
