import assert from 'node:assert/strict';
import { equal } from '../../query/filter.js';
import { authors, books, refusalOf, topics, valuesOf, type Case } from './Library.js';

/** What a form needs of an adapter to edit children as rows. */
export const childCases: Case[] = [
  {
    name: 'changes, adds and deletes only the children that are sent',
    async check(library) {
      const id = library.id('Zola');
      const rows = [
        { title: 'F' },
        { id: library.id('C'), _delete: true },
        { id: library.id('A'), title: 'G' },
      ];
      await library.source.update(authors, [{ id, books: rows }]);
      assert.equal(await library.titles({ filter: equal('authorId', id) }), 'FG');
      assert.equal(await library.titles(), 'BDEFG');
    },
  },
  {
    name: "passes over the deletion of a child that has gone, or that is another row's",
    async check(library) {
      await library.source.delete(books, [library.id('C')]);
      const rows = ['B', 'C'].map((title) => ({ id: library.id(title), _delete: true }));
      await library.source.update(authors, [{ id: library.id('Zola'), books: rows }]);
      assert.equal(await library.titles(), 'ABDE');
    },
  },
  {
    name: 'takes `_delete` in a many-to-many for the link, and leaves the row',
    async check(library) {
      const [row] = await library.source.update(
        books,
        [{ id: library.id('A'), topics: [{ id: '50%', _delete: true }] }],
        {
          select: { relations: { topics: {} } },
        },
      );
      assert.deepEqual(valuesOf(row?.topics, 'id'), ['part 1/2']);
      assert.equal(await library.source.count(topics, {}), 3);
    },
  },
  {
    name: 'names the child that it refuses, and keeps nothing of that save',
    async check(library) {
      const rows = [
        { id: library.id('C'), _delete: true },
        { title: 'F' },
        { id: library.id('A'), title: 'G' },
        { pages: 1 },
      ];
      const error = await refusalOf(
        library.source.update(authors, [{ id: library.id('Zola'), books: rows }]),
      );
      assert.deepEqual(error.rowPath, ['books', 3]);
      assert.equal(await library.titles(), 'ABCDE');
    },
  },
];
