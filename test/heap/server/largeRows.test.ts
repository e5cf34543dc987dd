import { once } from 'node:events';
import { get } from 'node:http';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Folder, Sheet } from '../../fixtures/archive/models.js';
import { openSocket } from '../../security/cast/subscribe.js';
import { MB, REFUSED, startCapped, times } from './startCapped.js';

const app = await startCapped();
const { visitor, system } = app;

/** Asks for an answer and reads none of it. */
async function stall(path: string) {
  const request = get(visitor.url + path, { agent: false }).on('error', () => undefined);
  onTestFinished(() => void request.destroy());
  const [{ statusCode }] = await once(request, 'response');
  return { statusCode, leave: () => request.destroy() };
}

describe('100 rows of 3 MB', () => {
  // One letter beyond Latin-1 doubles the size of a text in memory.
  const note = `${'n'.repeat(3 * MB)}ж`;
  const ids = times(100, (at) => at + 1);
  beforeAll(async () => {
    for (const id of ids) await system.create(Folder, [{ id, name: `Folder ${1000 - id}`, note }]);
  });

  test('are refused as one REST page or list, and 20 of them are sent', async () => {
    expect(await visitor.rest('GET', '/api/entity/Folder')).toMatchObject({ status: 413, body: REFUSED });
    expect(await visitor.graphql('{ folders { note } }')).toMatchObject(REFUSED);
    const { folders } = await visitor.data('{ folders(take: 20) { note } }');
    expect(folders.filter((folder) => folder.note === note)).toHaveLength(20);
  });

  test('count together in all the fields of a request, and under each alias', async () => {
    const lists = times(10, (at) => `a${at}: folders(skip: ${at * 10}, take: 10) { note }`).join(' ');
    expect((await visitor.graphql(`{ ${lists} }`)).errors![0]).toMatchObject(REFUSED.errors[0]!);
    const aliases = times(500, (at) => `a${at}: note`).join(' ');
    expect(await visitor.graphql(`{ folder(id: 1) { ${aliases} } }`)).toMatchObject(REFUSED);
    const rename = `mutation { updateFolder(folders: [{ id: 1, name: "Renamed" }]) { ${aliases} } }`;
    expect(await visitor.graphql(rename)).toMatchObject(REFUSED);
    expect(await system.count(Folder, { where: { name: 'Renamed' } })).toBe(0);
  });

  test('are refused over a socket too', async () => {
    const { errors, until } = openSocket(visitor)('{ folders { note } }');
    await until(() => expect(errors).toMatchObject(REFUSED.errors));
  });

  test.each([
    ['by key', '', ids],
    ['sorted', '?orderBy=[{"path":"name"}]', ids.toReversed()],
  ])('are exported whole, %s', async (_, search, order) => {
    const text = await (await visitor.fetch(`/api/entity/Folder/export${search}`)).text();
    const lines = text.trim().split('\n').slice(1);
    expect(lines.map((line) => Number.parseInt(line))).toEqual(order);
    expect(lines.filter((line) => line.includes(note))).toHaveLength(100);
  });

  test('are refused as one update or delete, and all stay', async () => {
    const rows = ids.map((id) => ({ id, name: 'Renamed' }));
    expect((await visitor.rest('PUT', '/api/entity/Folder', rows)).body).toMatchObject(REFUSED);
    const remove = 'mutation ($ids: [ID]) { deleteFolder(folderIds: $ids) { id } }';
    expect(await visitor.graphql(remove, { ids })).toMatchObject(REFUSED);
    expect(await system.count(Folder, { where: { name: { startsWith: 'Folder' } } })).toBe(100);
  });

  test('are updated by an import, some at a time', async () => {
    const records = ids.map((id) => `{"values":{"id":${id},"name":"Imported"}}`).join();
    expect(await app.import('Folder', records, '"dryRun":true,')).toMatchObject({ result: { updated: 100 } });
  });

  test('asked for by twenty clients that read nothing leave room for small requests, and then for large ones', async () => {
    const path = '/api/entity/Folder?pageSize=15';
    const clients = await Promise.all(times(20, () => stall(path)));
    expect(new Set(clients.map(({ statusCode }) => statusCode))).toEqual(new Set([200, 413]));
    expect((await visitor.data('{ folders(take: 50) { id } }')).folders).toHaveLength(50);
    for (const { leave } of clients) leave();
    await vi.waitFor(async () => expect((await visitor.rest('GET', path)).status).toBe(200), 60_000);
  });
});

test("1,000 rows that each select their parent's 300 kB are refused, and 100 are sent", async () => {
  const [folder] = await system.create(Folder, [{ note: 'n'.repeat(300_000) }]);
  await system.create(
    Sheet,
    times(1000, () => ({ folderId: folder!.id })),
  );
  expect(await visitor.graphql('{ sheets { folder { note } } }')).toMatchObject(REFUSED);
  expect(await visitor.graphql(`{ folder(id: ${folder!.id}) { sheets { folder { note } } } }`)).toMatchObject(
    REFUSED,
  );
  expect((await visitor.data('{ sheets(take: 100) { folder { note } } }')).sheets).toHaveLength(100);
});

test('stored JSON counts for its objects, which are far larger in memory than as text', async () => {
  const details = times(500_000, () => ({}));
  for (let made = 0; made < 12; made++) await system.create(Folder, [{ name: 'objects', details }]);
  const query = '{ folders(where: { path: "name", value: "objects" }) { details } }';
  expect(await visitor.graphql(query)).toMatchObject(REFUSED);
});

test('the history of a 1 MB text that was saved 300 times is read in pages', async () => {
  const [{ id }] = await system.create(Folder, [{}]);
  const save = 'mutation ($rows: [FolderInput]) { updateFolder(folders: $rows) { id } }';
  for (let at = 1; at <= 300; at++)
    await visitor.data(save, { rows: [{ id, note: `${at} `.padEnd(MB, 'n') }] });
  const history = (window: string) =>
    visitor.graphql(`{ _history(entity: "Folder", id: ${id} ${window}) { changes { to } } }`);
  const versionsIn = ({ data }) => data._history.map(({ changes }) => Number.parseInt(changes[0].to));
  expect(versionsIn(await history('take: 1'))).toEqual([300]);
  expect(versionsIn(await history('skip: 298, take: 2'))).toEqual([2, 1]);
  expect(await history('')).toMatchObject(REFUSED);
});

test('twenty stalled downloads of 24 MB hold a few pieces each, and another arrives whole', async () => {
  const bytes = Buffer.alloc(24 * MB, 'A pattern whose length divides no piece: 43');
  const [{ scan }] = await system.create(Folder, [{ scan: new File([bytes], 'scan.bin') }]);
  const before = await app.memory();
  await Promise.all(times(20, () => stall(`/api/files/${scan as string}`)));
  const whole = await visitor.fetch(`/api/files/${scan as string}`);
  expect(bytes.equals(Buffer.from(await whole.arrayBuffer()))).toBe(true);
  expect((await app.memory()) - before).toBeLessThan(20 * 4 * MB);
});
