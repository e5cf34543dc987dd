import assert from 'node:assert/strict';
import { equal, NONE, oneOf } from '../../query/filter.js';
import { authors, books, FULL_BOOK, topics, valuesOf, type Case } from './Library.js';

export const readCases: Case[] = [
  {
    name: 'gives each value in the type of its field',
    async check(library) {
      const row = await library.book('A');
      const { price, ...others } = FULL_BOOK;
      for (const [name, value] of Object.entries(others))
        assert.deepEqual({ [name]: row[name] }, { [name]: value });
      assert.equal(typeof row.price, 'string');
      assert.ok(books.field('price').isSame(row.price, price));
      const [zola] = (await library.source.list(authors, { filter: equal('name', 'Zola') })).rows;
      assert.equal(zola?.born, '1840-04-02');
      assert.equal(typeof zola.id, 'number');
      assert.equal(row.authorId, zola.id);
    },
  },
  {
    name: 'gives null for an empty field',
    async check(library) {
      const row = await library.book('E');
      for (const name of [...Object.keys(FULL_BOOK), 'authorId'].filter((field) => field !== 'title'))
        assert.deepEqual({ [name]: row[name] }, { [name]: null });
    },
  },
  {
    name: 'gives the id with any selection',
    async check(library) {
      assert.equal((await library.book('B', { fields: [] })).id, library.id('B'));
    },
  },
  {
    name: 'gives a page with the total of all matching rows',
    async check({ source }) {
      const query = {
        filter: equal('pages', 200),
        orderBy: [{ path: 'title' }],
        skip: 1,
        take: 1,
        withTotal: true,
      };
      const { rows, total } = await source.list(books, query);
      assert.deepEqual([valuesOf(rows, 'title'), total], [['C'], 3]);
    },
  },
  {
    name: 'gives the total with an empty page',
    async check({ source }) {
      assert.deepEqual(await source.list(books, { skip: 50, take: 10, withTotal: true }), {
        rows: [],
        total: 5,
      });
      assert.deepEqual(await source.list(books, { take: 0, withTotal: true }), { rows: [], total: 5 });
      assert.deepEqual(await source.list(books, { filter: NONE, withTotal: true }), { rows: [], total: 0 });
    },
  },
  {
    name: 'counts all rows, or those that match',
    async check({ source }) {
      assert.equal(await source.count(books, {}), 5);
      assert.equal(await source.count(books, { filter: equal('pages', 200) }), 3);
      assert.equal(await source.count(books, { filter: NONE }), 0);
    },
  },
  {
    name: 'sorts by several fields, in both directions',
    async check(library) {
      const orderBy = [{ path: 'pages' }, { path: 'title', descending: true }];
      assert.equal(await library.titles({ filter: oneOf('pages', [0, 200]), orderBy }), 'ADCB');
    },
  },
  {
    name: 'sorts decimals as numbers',
    async check(library) {
      assert.equal(
        await library.titles({ filter: oneOf('title', ['A', 'B', 'C']), orderBy: [{ path: 'price' }] }),
        'ACB',
      );
    },
  },
  {
    name: 'sorts by a field of a reference',
    needs: 'sortByReference',
    async check(library) {
      const orderBy = [{ path: 'author.name' }, { path: 'title' }];
      assert.equal(await library.titles({ filter: oneOf('title', ['A', 'B', 'C']), orderBy }), 'BAC');
    },
  },
  {
    name: 'gives each row once when paging through ties',
    async check(library) {
      const pages: string[] = [];
      for (let skip = 0; skip < 5; skip++) {
        pages.push(await library.titles({ orderBy: [{ path: 'pages' }], skip, take: 1 }));
        // An update moves a row in PostgreSQL's storage, which shows an order that is left to chance.
        await library.source.update(books, [{ id: library.id('B'), rating: skip }]);
      }
      assert.equal(pages.toSorted().join(''), 'ABCDE');
    },
  },
  {
    name: 'finds rows by text keys with slashes and percent signs',
    async check({ source }) {
      for (const id of ['part 1/2', '50%'])
        assert.deepEqual(valuesOf((await source.list(topics, { filter: equal('id', id) })).rows, 'id'), [id]);
      assert.equal(await source.count(topics, { filter: equal('id', '%') }), 0);
    },
  },
  {
    name: 'rejects a list whose signal is aborted',
    async check({ source }) {
      const controller = new AbortController();
      const listing = source.list(books, { signal: controller.signal });
      controller.abort();
      await assert.rejects(listing, { name: 'AbortError' });
    },
  },
];
