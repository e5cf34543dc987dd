import assert from 'node:assert/strict';
import { searchFilter } from '../../model/search.js';
import type { Condition } from '../../query/condition.js';
import { ALL, equal, not, related } from '../../query/filter.js';
import { parseCondition } from '../../query/parseCondition.js';
import { authors, books, valuesOf, type Case } from './Library.js';
import type { Book } from './models.js';

const CONDITIONS: [behaviour: string, condition: Condition<Book>, titles: string][] = [
  ['false', { inPrint: false }, 'A'],
  ['zero', { pages: 0 }, 'A'],
  ['an enum', { format: { in: ['AUDIO', 'PAPER'] } }, 'AC'],
  ['an empty list', { title: { in: [] } }, ''],
  ['a range of decimals', { price: { greaterThan: '9.5', lessThanOrEqual: '100' } }, 'BC'],
  [
    'a range of instants',
    { published: { greaterThanOrEqual: '2021-03-14T23:30:00Z', lessThan: '2021-03-15T00:00:00Z' } },
    'A',
  ],
  ['a time', { readingAt: { greaterThan: '13:00' } }, 'A'],
  ['empty fields', { price: { isNull: true } }, 'DE'],
  ['filled fields', { price: { isNull: false } }, 'ABC'],
  ['the start of text', { subtitle: { startsWith: 'snake_' } }, 'B'],
  ['the end of text', { subtitle: { endsWith: 'case' } }, 'B'],
  ['text in its own letter case', { subtitle: { contains: 'École' } }, 'A'],
  ['whole text in any letter case', { subtitle: { equal: 'SNAKE_CASE', ignoreCase: true } }, 'B'],
  ['a pattern', { subtitle: { like: 'snake_case%' } }, 'BD'],
  [
    'alternatives that each have several parts',
    { or: [{ pages: 200, inPrint: true }, { pages: 0, format: 'PAPER' }, { title: 'E' }] },
    'ABE',
  ],
  ['a field of a reference', { author: { born: { lessThan: '1800-01-01' } } }, 'B'],
  ['a reference or an own field', { or: [{ author: { name: 'Zola' } }, { title: 'E' }] }, 'ACE'],
  ['a many-to-many', { topics: { some: { name: { endsWith: '%' } } } }, 'AB'],
];

const SEARCHES: [text: string, titles: string][] = [
  ['%', 'A'],
  ['_', 'B'],
  ['\\', 'C'],
  ["L'", 'A'],
  ['ÉCOLE', 'AD'],
  ['zola back', 'C'],
];

export const filterCases: Case[] = [
  ...CONDITIONS.map(([behaviour, condition, titles]): Case => ({
    name: `filters on ${behaviour}, and on its exact complement`,
    async check(library) {
      const filter = parseCondition(books, condition);
      assert.equal(await library.titles({ filter }), titles);
      assert.equal(await library.source.count(books, { filter }), titles.length);
      const others = 'ABCDE'.replace(/./g, (title) => (titles.includes(title) ? '' : title));
      assert.equal(await library.titles({ filter: not(filter) }), others);
    },
  })),
  {
    name: 'searches literally, in any letter case, and through references',
    async check(library) {
      const fields = [books.field('subtitle'), books.field('authorId')];
      for (const [text, titles] of SEARCHES)
        assert.deepEqual(
          [text, await library.titles({ filter: searchFilter(fields, text) })],
          [text, titles],
        );
    },
  },
  {
    name: 'filters on whether one and the same child matches',
    async check(library) {
      const names = async (condition: object) =>
        valuesOf(
          (await library.source.list(authors, { filter: parseCondition(authors, condition) })).rows,
          'name',
        );
      assert.deepEqual(await names({ books: { some: { pages: 200, format: 'AUDIO' } } }), ['Zola']);
      assert.deepEqual(await names({ books: { some: { pages: 0, format: 'AUDIO' } } }), []);
      assert.equal(await library.source.count(authors, { filter: not(related('books', ALL)) }), 1);
    },
  },
  {
    name: 'lists the rows that are related to one row',
    async check(library) {
      assert.equal(await library.titles({ filter: equal('authorId', library.id('Zola')) }), 'AC');
      assert.equal(await library.titles({ filter: related('topics', equal('id', 'part 1/2')) }), 'A');
    },
  },
];
