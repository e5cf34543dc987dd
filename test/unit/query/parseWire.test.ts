import { expect, test } from 'vitest';
import { describe } from '../../../src/model/EntityInfo.js';
import { parseOrder } from '../../../src/query/order.js';
import { parseWire } from '../../../src/query/parseWire.js';
import type { WhereExpression, WireFilters } from '../../../src/query/wire.js';
import { Book } from '../../fixtures/library.js';
import { idOf, matching } from './books.js';

const book = describe(Book);
const parse = (filters: WireFilters) => parseWire(book, filters, { filterDepth: 4, filterTerms: 6 });

const novel = { path: 'genre', value: 'NOVEL' };
const poems = { path: 'genre', value: 'POEMS' };
const inPrint = { path: 'inPrint', value: true };

test.each([
  [{ path: 'PAGES', comparison: 'GREATER_THAN', value: ['79'] }, 'AC'],
  [{ path: 'pages' }, 'D'],
  [{ path: 'pages', comparison: 'notEqual' }, 'ABC'],
  [{ path: 'pages', comparison: 'notEqual', value: 0 }, 'ACD'],
  [{ path: 'pages', comparison: 'in', value: [0, null] }, 'BD'],
  [{ path: 'pages', comparison: 'in', value: [] }, ''],
  [{ path: 'pages', comparison: 'notIn', value: [] }, 'ABCD'],
  [{ path: 'title', comparison: 'contains', value: '%' }, 'C'],
  [{ path: 'title', value: 'EMMA', case: 'ORDINAL' }, ''],
  [{ path: 'title', value: 'EMMA', case: 'OrdinalIgnoreCase' }, 'A'],
  [{ path: 'title', comparison: 'in', value: ["L'ÉCOLE"], case: 'CURRENT_CULTURE_IGNORE_CASE' }, 'B'],
  [{ path: 'published.month', value: 12 }, 'A'],
  [{ path: 'lastSold.year', value: '2021' }, 'B'],
  [{ path: 'author' }, 'CD'],
  [{ path: 'author.firstName', value: 'Jane' }, 'A'],
  [{ path: 'author.firstName', comparison: 'notEqual', value: 'Jane' }, 'BCD'],
  [{ path: 'author.mentorId' }, 'ACD'],
  [{ path: 'topics[name]', value: 'Money' }, 'A'],
  [{ path: 'topics[name]', comparison: 'notEqual', value: 'Love' }, 'A'],
  [{ path: 'topics.count', value: 0 }, 'BD'],
  [{ path: 'author.books[topics[name]]', value: 'Love' }, 'A'],
  [{ groupedExpressions: [{ ...poems, connector: 'OR' }, novel] }, 'ABC'],
] as [WhereExpression, string][])(
  '%j matches "%s", and negated it matches the rest',
  (expression, letters) => {
    expect(matching(parse({ where: [expression] }))).toBe(letters);
    expect(matching(parse({ where: [{ ...expression, negate: true }] }))).toBe(
      'ABCD'.replace(new RegExp(`[${letters}]`, 'g'), ''),
    );
  },
);

test.each([
  ['where folds from the left', { where: [{ ...novel, connector: 'or' }, poems, inPrint] }, 'AC'],
  ['conditions are OR inside and AND between', { conditions: [[novel, poems], [inPrint], []] }, 'AC'],
  [
    'has needs one row to meet all its conditions',
    {
      has: [
        [{ path: 'topics', conditions: [[{ path: 'name', value: 'Love' }], [{ path: 'id', value: 2 }]] }],
      ],
    },
    '',
  ],
  ['has may be negated', { has: [[{ path: 'topics', negate: true }]] }, 'BD'],
  ['an id that cannot be a key names no row', { ids: [idOf(2), 'nonsense'] }, 'B'],
  ['an empty list of ids names no row', { ids: [] }, ''],
  [
    'null arguments are no constraint',
    { id: null, ids: null, where: [null], conditions: [null], has: null },
    'ABCD',
  ],
] as [string, WireFilters, string][])('%s', (_, filters, letters) => {
  expect(matching(parse(filters))).toBe(letters);
});

test.each([
  [{}, 'needs a path or groupedExpressions'],
  [{ path: 'colour' }, 'Book has no field "colour".'],
  [{ path: 'topics[name' }, '"topics[name" is not a path of Book.'],
  [{ path: 'title.year' }, '"title.year" is not a path of Book.'],
  [{ path: 'topics.name' }, 'Book.topics is a list: write topics[field].'],
  [{ path: 'author[email]' }, 'Book.author is one row: write author.field.'],
  [{ path: 'author', value: 'Jane' }, 'Book.author is a relation'],
  [{ ...novel, comparison: 'about' }, '"about" is not a comparison.'],
  [{ ...novel, case: 'upper' }, '"upper" is not a case.'],
  [{ ...novel, connector: 'xor' }, '"xor" is not a connector.'],
  [{ path: 'pages', value: [1, 2] }, 'takes one value. Use "in" for a list.'],
  [{ path: 'pages', comparison: 'lessThan' }, 'lessThan on "pages" needs a value.'],
  [{ path: 'author.password', value: 'x' }, 'Author.password cannot be compared'],
])('%j is refused with its cause', (expression, message) => {
  expect(() => parse({ where: [expression] })).toThrow(
    expect.objectContaining({ code: 'BAD_QUERY', message: expect.stringContaining(message) }),
  );
});

test('a filter may reach its limits but not pass them', () => {
  const nested = (depth: number): WhereExpression =>
    depth === 1 ? novel : { groupedExpressions: [nested(depth - 1)] };
  const repeated = (count: number) => Array.from({ length: count }, () => novel);
  expect([matching(parse({ where: [nested(4)] })), matching(parse({ where: repeated(6) }))]).toEqual([
    'AB',
    'AB',
  ]);
  for (const where of [[nested(5)], repeated(7), [{ path: 'author.mentor.mentor.mentor.email' }]])
    expect(() => parse({ where })).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
});

test.each(['author.mentor.lastName', 'topics.count', 'published.year'])(
  'rows can be sorted by %s',
  (path) => {
    expect(parseOrder(book, { path, descending: true })).toMatchObject({ descending: true });
  },
);

test.each(['author', 'topics[name]', 'extras', 'author.password', 'author.groups'])(
  'rows cannot be sorted by %s',
  (path) => {
    expect(() => parseOrder(book, { path })).toThrow(`Book cannot be sorted by "${path}".`);
  },
);
