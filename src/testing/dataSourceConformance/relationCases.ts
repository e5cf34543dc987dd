import assert from 'node:assert/strict';
import type { DataRow } from '../../model/Backend.js';
import { equal } from '../../query/filter.js';
import { authors, books, FULL_BOOK, refusalOf, topics, valuesOf, type Case } from './Library.js';

const withTopics = { relations: { topics: {} } };

export const relationCases: Case[] = [
  {
    name: 'loads a reference, and null for an empty one',
    async check(library) {
      const select = { fields: ['title'], relations: { author: { fields: ['born'] } } };
      const author = (await library.book('A', select)).author as DataRow;
      assert.deepEqual([author.id, author.born], [library.id('Zola'), '1840-04-02']);
      assert.equal((await library.book('E', select)).author, null);
    },
  },
  {
    name: 'loads lists of related rows, at any depth',
    async check({ source }) {
      const select = { relations: { books: withTopics } };
      const { rows } = await source.list(authors, { orderBy: [{ path: 'name' }], select });
      const tree = rows.map((author) =>
        (author.books as DataRow[])
          .map((book) => [book.title, ...valuesOf(book.topics, 'id')].join())
          .toSorted(),
      );
      assert.deepEqual(tree, [['B,50%'], [], ['A,50%,part 1/2', 'C']]);
    },
  },
  {
    name: 'limits a list of related rows for each parent',
    async check({ source }) {
      const lengths = (rows: DataRow[], name: string) => rows.map((row) => (row[name] as unknown[]).length);
      const people = await source.list(authors, {
        orderBy: [{ path: 'name' }],
        select: { relations: { books: { take: 1 } } },
      });
      assert.deepEqual(lengths(people.rows, 'books'), [1, 0, 1]);
      const all = await source.list(books, {
        orderBy: [{ path: 'title' }],
        select: { relations: { topics: { take: 1 } } },
      });
      assert.deepEqual(lengths(all.rows, 'topics'), [1, 1, 0, 0, 0]);
    },
  },
  {
    name: 'creates a row with new and stored related rows',
    async check({ source }) {
      const input = { title: 'F', author: { name: 'Woolf' }, topics: [{ id: 'plain' }] };
      const [row] = await source.create(books, [input], {
        select: { relations: { author: {}, topics: {} } },
      });
      assert.deepEqual(
        [valuesOf([row?.author], 'name'), valuesOf(row?.topics, 'name')],
        [['Woolf'], ['On plain']],
      );
    },
  },
  {
    name: 'creates nothing where a related row is refused',
    async check(library) {
      await refusalOf(
        library.source.create(books, [
          { title: 'F', author: { name: 'Woolf' }, topics: [{ id: 'missing' }] },
        ]),
      );
      assert.equal(await library.titles(), 'ABCDE');
      assert.equal(await library.source.count(authors, {}), 3);
    },
  },
  {
    name: 'adds to a many-to-many, and replaces it when told to merge',
    async check(library) {
      const { source } = library;
      const input = { id: library.id('A'), topics: [{ id: 'plain' }, { id: '50%' }] };
      await source.update(books, [input]);
      assert.deepEqual(valuesOf((await library.book('A', withTopics)).topics, 'id'), [
        '50%',
        'part 1/2',
        'plain',
      ]);
      const [row] = await source.update(books, [input], { mergeReferences: ['topics'], select: withTopics });
      assert.deepEqual(valuesOf(row?.topics, 'id'), ['50%', 'plain']);
      assert.equal(await source.count(topics, {}), 3);
    },
  },
  {
    name: 'replaces the children of a row, and leaves their other values alone',
    async check(library) {
      const id = library.id('Austen');
      await library.source.update(authors, [{ id, books: [{ id: library.id('A') }, { title: 'F' }] }], {
        mergeReferences: ['books'],
      });
      assert.equal(await library.titles({ filter: equal('authorId', id) }), 'AF');
      assert.equal((await library.book('B')).authorId, null);
      assert.equal((await library.book('A')).subtitle, FULL_BOOK.subtitle);
    },
  },
];
