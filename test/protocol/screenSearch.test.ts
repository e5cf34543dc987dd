import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { createDataSource } from '../../src/data/createDataSource.js';
import { describe } from '../../src/model/EntityInfo.js';
import { searchFieldsOf, searchFilter } from '../../src/model/search.js';
import { ExportStore } from '../../src/state/sheets/ExportStore.js';
import { withKeyMatch } from '../../src/state/withKeyMatch.js';
import { Shelf } from '../fixtures/books/models.js';
import { startBooks } from '../fixtures/books/startBooks.js';
import { openList } from '../unit/screens/openList.js';

const app = await startBooks();
afterAll(() => app.close());
const { librarian, volunteer } = app;
const titled = (...titles) => titles.map((title) => ({ title }));
const shown = async (query: string, source = librarian.source) => (await openList(source, query)).titles();
const DECOMPOSED = 'García'.normalize('NFD');

test.each([
  ['q=garcia', ['García', DECOMPOSED, 'Garcia']],
  [`q=${DECOMPOSED}`, ['García', DECOMPOSED, 'Garcia']],
  ['q=strasse', ['Straße']],
  ['q=αθηνα', ['ΑΘΉΝΑ']],
  ['q=שלום', ['שָׁלוֹם']],
  ['q=％', []],
  ['title.is=GARCÍA', ['García', DECOMPOSED, 'Garcia']],
  ['title.endsWith=sse', ['Straße']],
  ['title.notContains=á', ['ΑΘΉΝΑ', 'שָׁלוֹם']],
])('the list at ?%s ignores accents', async (query, titles) => {
  await app.stock(titled('García', DECOMPOSED, 'Garcia', 'Straße', 'ΑΘΉΝΑ', 'שָׁלוֹם'));
  expect(await shown(query)).toEqual(titles);
});

test('a list and its export sort text without its accents', async () => {
  await app.stock(titled('Zola', 'Éluard', 'adams', 'Åberg', 'Evans'));
  const { list, admin, titles } = await openList(librarian.source, 'sort=title');
  const sorted = ['Åberg', 'adams', 'Éluard', 'Evans', 'Zola'];
  expect(await titles()).toEqual(sorted);
  const { file } = await new ExportStore(admin, list.entity).run({
    filter: list.filter,
    orderBy: list.orderBy,
  });
  expect((await file.text()).match(new RegExp(sorted.join('|'), 'g'))).toEqual(sorted);
});

test('a reference sorts by its label without accents, and one that cannot be read as empty', async () => {
  await app.stock(
    ['z', 'e', 'a'].map((id) => ({ title: id, shelfId: id })),
    [
      { id: 'z', name: 'Zola', isLocked: true },
      { id: 'e', name: 'Éluard', isLocked: false },
      { id: 'a', name: 'Adams', isLocked: false },
    ],
  );
  expect(await shown('sort=shelfId')).toEqual(['a', 'e', 'z']);
  expect(await shown('sort=shelfId', volunteer.source)).toEqual(['z', 'a', 'e']);
});

test('a server that does not name the new arguments is sent none of them', async () => {
  await app.stock(titled('Zola', 'Éluard', 'ZOLÁ'));
  const { fetch } = globalThis;
  const requests = vi.spyOn(globalThis, 'fetch').mockImplementation(async (url, options) => {
    const answer = await (await fetch(url, options)).json();
    delete answer.data._session?.accepts;
    return Response.json(answer);
  });
  onTestFinished(() => requests.mockRestore());
  const source = {
    ...createDataSource({ url: `${app.url}/api`, headers: librarian.headers }),
    watch: undefined,
  };
  expect(await shown('sort=title', source)).toEqual(['Zola', 'ZOLÁ', 'Éluard']);
  expect(await shown('q=zola', source)).toEqual(['Zola']);
  expect(requests.mock.calls.map(([, { body }]) => body).join()).not.toMatch(/displayOrder|IGNORE_ACCENTS/);
});

test.each(['10431', '#10431', 'book 10431'])('"%s" finds the row with that integer key', async (text) => {
  await app.stock([
    { id: 10431, title: 'Wanted' },
    { id: 104310, title: 'Other' },
  ]);
  expect(await shown(`q=${encodeURIComponent(text)}`)).toEqual(['Wanted']);
});

test('a number among other words is not taken for a key', async () => {
  await app.stock([
    { id: 12, title: 'Room 7' },
    { id: 13, title: 'Room 12' },
  ]);
  expect(await shown('q=Room 12')).toEqual(['Room 12']);
});

test('a key is the first column, unless the columns have been chosen', async () => {
  const { list } = await openList(librarian.source);
  const names = () => list.columns.shown.map(({ name }) => name);
  expect(names().slice(0, 2)).toEqual(['id', 'title']);
  list.columns.show(['title', 'state']);
  expect(names()).toEqual(['title', 'state']);
});

test('the row with a whole text key leads a search, also from beyond its first page', async () => {
  await app.stock(
    [],
    ['AB-1', 'AB-2', 'AB-3', 'b'].map((id) => ({ id, name: 'Attic' })),
  );
  const shelves = describe(Shelf);
  const query = { filter: searchFilter(searchFieldsOf(shelves), 'B'), take: 2 };
  const { rows } = await withKeyMatch(librarian.source, shelves, 'B', query);
  expect(rows.map(({ id }) => id)).toEqual(['b', 'AB-1', 'AB-2']);
});
