import { afterAll, describe, expect, test, vi } from 'vitest';
import { EntityError } from '../../../src/query/EntityError.js';
import { BulkEdit } from '../../../src/state/list/BulkEdit.js';
import { createText } from '../../../src/state/messages/Text.js';
import { bulkOf } from '../../../src/state/sheets/bulkOf.js';
import { Book } from '../../fixtures/books/models.js';
import { numbered, startBooks } from '../../fixtures/books/startBooks.js';
import { openList } from './openList.js';

const app = await startBooks();
afterAll(() => app.close());
const { librarian, volunteer, system } = app;
const titled = (...titles) => titles.map((title) => ({ title }));

describe('paging', () => {
  test('a page is one request, for the fields shown, the labels of references and the total', async () => {
    await app.stock(numbered(30, { shelfId: 'a', notes: { long: true } }), [{ id: 'a', name: 'Attic' }]);
    const { list, titles } = await openList(librarian.source);
    const requests = vi.spyOn(globalThis, 'fetch');
    list.setQuery({ page: 2 });
    expect(await titles()).toHaveLength(5);
    expect(requests).toHaveBeenCalledOnce();
    requests.mockRestore();
    expect([list.total, list.rows[0].shelf.name, 'notes' in list.rows[0]]).toEqual([30, 'Attic', false]);
  });

  test.each(['999', '1e99'])('page %s becomes the last page that exists, in place', async (page) => {
    await app.stock(numbered(27));
    const { titles, addresses } = await openList(librarian.source, `page=${page}`);
    expect(await titles()).toEqual(['Book 026', 'Book 027']);
    expect(addresses).toEqual([['page=2', true]]);
  });

  test('deleting all rows of the last page leads to the page before', async () => {
    await app.stock(numbered(27));
    const { list, titles } = await openList(librarian.source, 'page=2');
    await system.delete(
      Book,
      list.rows.map(({ id }) => id),
    );
    void list.reload();
    expect(await titles()).toHaveLength(25);
    expect(list.query.page).toBe(1);
  });

  test('a column full of ties gives each row once', async () => {
    const books = await app.stock(numbered(35, { copies: 1 }));
    const { list, titles } = await openList(librarian.source, 'sort=-copies&size=10');
    const seen = [];
    for (const page of [1, 2, 3, 4]) {
      list.setQuery({ page });
      seen.push(...(await titles()));
    }
    expect(seen.toSorted((a, b) => a.localeCompare(b))).toEqual(books.map(({ title }) => title));
  });

  test('what the model lacks or the user may not see is dropped from an address', async () => {
    await app.stock([
      { title: 'Dear', price: '9' },
      { title: 'Cheap', price: '1' },
    ]);
    const query = 'sort=price,nope&price.atLeast=5&copies.is=x&title.near=a&state.in=NOPE&page=-3&size=x';
    const { list, titles } = await openList(volunteer.source, query);
    expect(await titles()).toEqual(['Dear', 'Cheap']);
    expect(list.query).toEqual({ search: '', filters: [], sort: [], page: 1, pageSize: undefined });
    expect(list.columns.available.map(({ name }) => name)).not.toContain('price');
  });
});

describe('sorting', () => {
  test('several columns sort in turn, a reference by its label and a decimal by its value', async () => {
    await app.stock(
      [
        { title: 'A', shelfId: '1', price: '9.5' },
        { title: 'B', shelfId: '2', price: '10' },
        { title: 'C', shelfId: '1', price: '100' },
      ],
      [
        { id: '1', name: 'Zoo' },
        { id: '2', name: 'Attic' },
      ],
    );
    const { list, titles, addresses } = await openList(librarian.source);
    list.toggleSort('shelfId');
    list.toggleSort('price', true);
    expect(await titles()).toEqual(['B', 'A', 'C']);
    list.toggleSort('price', true);
    expect(await titles()).toEqual(['B', 'C', 'A']);
    expect(addresses.at(-1)).toEqual(['sort=shelfId%2C-price', false]);
    list.toggleSort('price');
    expect(list.query.sort).toEqual([]);
  });
});

describe('search', () => {
  test.each([
    ['%', '100%'],
    ['_', 'snake_case'],
    ['\\', 'C:\\books'],
    ["o'neil", "O'Neil"],
    ['ÉCOLE', 'école'],
  ])('%s finds only %s', async (search, title) => {
    await app.stock(titled('100%', 'snake_case', 'C:\\books', "O'Neil", 'école', 'Plain'));
    const { list, titles } = await openList(librarian.source);
    list.setQuery({ search });
    expect(await titles()).toEqual([title]);
  });

  test('the latest search wins over an earlier one whose reply comes last', async () => {
    await app.stock(titled('Slow', 'Quick'));
    let release;
    const held = new Promise((resolve) => (release = resolve));
    let late = Promise.resolve({ rows: [] });
    // A backend that cannot cancel a request.
    const list = (entity, query) => {
      const reply = librarian.source.list(entity, { ...query, signal: undefined });
      return JSON.stringify(query.filter).includes('slow') ? (late = held.then(() => reply)) : reply;
    };
    const opened = await openList({ ...librarian.source, list });
    opened.list.setQuery({ search: 'slow' });
    opened.list.setQuery({ search: 'quick' });
    expect(await opened.titles()).toEqual(['Quick']);
    release();
    expect((await late).rows).toHaveLength(1);
    await new Promise((resolve) => setImmediate(resolve));
    expect(await opened.titles()).toEqual(['Quick']);
  });

  test('a failed load shows no rows of another search, and can be tried again', async () => {
    await app.stock(titled('Here'));
    const source = { ...librarian.source };
    const { list, titles } = await openList(source);
    vi.spyOn(source, 'list').mockRejectedValueOnce(new EntityError('NETWORK', 'Down.'));
    list.setQuery({ search: 'he' });
    await expect(titles()).rejects.toThrow('Down.');
    expect(list.rows).toEqual([]);
    void list.reload();
    expect(await titles()).toEqual(['Here']);
  });
});

describe('selection', () => {
  test('it lasts across pages and sorting, and ends with a new search or filter', async () => {
    await app.stock(numbered(30));
    const { list, titles } = await openList(librarian.source);
    list.selection.set([list.rows[0]], true);
    list.setQuery({ page: 2 });
    await titles();
    list.selection.set([list.rows[0]], true);
    list.toggleSort('title');
    expect(list.selection.rows.map(({ title }) => title)).toEqual(['Book 001', 'Book 026']);
    list.setQuery({ search: '00' });
    expect(list.selection.size).toBe(0);
  });

  test('all matching are the rows that matched when asked, and a bulk edit changes just those', async () => {
    await app.stock([...numbered(1200), ...titled('Other')]);
    const { list, admin } = await openList(librarian.source, 'q=book');
    await list.selectAllMatching();
    await system.create(Book, titled('Book that came later'));
    const edit = new BulkEdit(admin, list.entity, list.selection.rows);
    edit.toggle(list.entity.field('copies'));
    edit.draft.copies = 7;
    expect(await edit.apply()).toBe(true);
    expect(await system.count(Book, { where: { copies: 7 } })).toBe(1200);
  });
});

describe('bulk edit', () => {
  async function editAll(source, ...names) {
    const { list, admin } = await openList(source);
    const edit = new BulkEdit(admin, list.entity, list.rows);
    for (const name of names) edit.toggle(list.entity.field(name));
    return edit;
  }
  const stored = async (name) => (await system.get(Book, {})).map((book) => book[name] ?? null);

  test('it leaves out the rows, and the fields, that the user may not change', async () => {
    await app.stock(['IN', 'LENT', 'LOST'].map((state) => ({ title: state, state })));
    expect((await editAll(volunteer.source, 'copies')).skipped).toBe(1);
    const edit = await editAll(volunteer.source, 'title');
    expect(edit.fields.map(({ name }) => name)).not.toContain('price');
    edit.draft.title = 'New';
    await edit.apply();
    expect([edit.skipped, await stored('title')]).toEqual([2, ['IN', 'LENT', 'New']]);
  });

  test('where one row is refused, none changes', async () => {
    await app.stock(['LENT', 'LOST'].map((state) => ({ title: state, state })));
    const edit = await editAll(volunteer.source, 'state', 'copies');
    Object.assign(edit.draft, { state: 'LENT', copies: 3 });
    const error = await edit.apply().catch((refusal) => refusal);
    expect(edit.describe(error, createText('en'))).toMatch(/You may not/);
    expect(await stored('copies')).toEqual([null, null]);
  });

  test('a value that is not valid is not sent', async () => {
    await app.stock(titled('A'));
    const edit = await editAll(librarian.source, 'title');
    expect(await edit.apply()).toBe(false);
    expect(edit.draft.getErrorsForAttribute('title')).toEqual(['This field is required.']);
  });

  test.each([true, false])(
    'an empty input clears and an unticked box is no (bulk mutation: %s)',
    async (hasBulk) => {
      await app.stock(numbered(2, { copies: 4, isSigned: true }));
      const source = hasBulk ? librarian.source : { ...librarian.source, updateMany: undefined };
      await (await editAll(source, 'copies', 'isSigned')).apply();
      expect([await stored('copies'), await stored('isSigned')]).toEqual([
        [null, null],
        [false, false],
      ]);
    },
  );
});

test('a backend that lacks `bulk` is not sent spreadsheets, whether or not it has `updateMany`', async () => {
  const session = async () => ({ ...(await librarian.source.session()), lacks: ['bulk'] });
  const isAtomic = async (parts) =>
    bulkOf((await openList({ ...librarian.source, ...parts })).admin).isAtomic;
  expect(await isAtomic({ updateMany: undefined })).toBe(true);
  expect(await isAtomic({ session })).toBe(false);
  expect(await isAtomic({ session, updateMany: undefined })).toBe(false);
});

describe('refreshing', () => {
  test('held rows keep their places and take new values, and move when released', async () => {
    const [a, b] = await app.stock(titled('A', 'B', 'C'));
    const { list, titles } = await openList(librarian.source, 'sort=title&size=3');
    list.loader.hold(true);
    await system.update(Book, [{ id: a.id, title: 'Z' }]);
    await system.delete(Book, [b.id]);
    await system.create(Book, titled('D', 'E'));
    await list.loader.refresh();
    expect([await titles(), [...list.loader.gone.get()]]).toEqual([['Z', 'B', 'C'], [b.id]]);
    list.loader.hold(false);
    expect([await titles(), list.total]).toEqual([['C', 'D', 'E'], 4]);
  });

  test('refreshes neither cut off a page that is loading nor pile up', async () => {
    await app.stock(numbered(30));
    const source = { ...librarian.source };
    const { list } = await openList(source);
    const requests = vi.spyOn(source, 'list');
    list.setQuery({ page: 2 });
    await Promise.all([1, 2, 3].map(() => list.loader.refresh()));
    expect(requests.mock.settledResults.map(({ type }) => type)).toEqual(['fulfilled', 'fulfilled']);
    expect(list.rows).toHaveLength(5);
  });
});
