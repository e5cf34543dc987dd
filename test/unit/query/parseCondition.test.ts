import type { Condition } from 'entity-admin/model';
import { expect, test } from 'vitest';
import { describe } from '../../../src/model/EntityInfo.js';
import { evaluate } from '../../../src/query/evaluate.js';
import { parseCondition } from '../../../src/query/parseCondition.js';
import { Author, Book } from '../../fixtures/library.js';
import { matching } from './books.js';

const book = describe(Book);

test.each([
  [{}, 'ABCD'],
  [{ genre: 'NOVEL', pages: { greaterThan: 100 } }, 'A'],
  [{ pages: 0 }, 'B'],
  [{ inPrint: false }, 'B'],
  [{ pages: { greaterThanOrEqual: 0, lessThan: 300 } }, 'BC'],
  [{ price: { lessThanOrEqual: '10' } }, 'AB'],
  [{ lastSold: { lessThan: '2021-01-01' } }, 'A'],
  [{ genre: { in: ['POEMS', 'SHORT'] } }, 'C'],
  [{ genre: { in: [] } }, ''],
  [{ title: { contains: 'éc' } }, 'B'],
  [{ title: { contains: 'ÉC', ignoreCase: true } }, 'BC'],
  [{ title: { startsWith: 'E', endsWith: 'a' } }, 'A'],
  [{ title: { like: '_m%' } }, 'A'],
  [{ title: { like: '%\\%' } }, 'C'],
  [{ or: [{ pages: 0 }, { genre: 'POEMS' }] }, 'BC'],
  [{ or: [] }, ''],
  [{ and: [] }, 'ABCD'],
  [{ author: { firstName: 'Jane' } }, 'A'],
  [{ author: { mentor: { firstName: 'Jane' } } }, 'B'],
  [{ topics: { some: { name: 'Love' } } }, 'AC'],
  [{ not: { topics: { some: {} } } }, 'BD'],
  [{ topics: { count: { greaterThan: 1 } } }, 'A'],
  [{ pages: { isNull: true } }, 'D'],
  [{ pages: { isNull: false } }, 'ABC'],
  [{ pages: { notEqual: 0 } }, 'AC'],
  [{ genre: { notIn: ['POEMS'] } }, 'AB'],
  [{ not: { pages: 0 } }, 'ACD'],
] as [Condition<Book>, string][])('%j matches the books "%s"', (condition, names) => {
  expect(matching(parseCondition(book, condition))).toBe(names);
});

test.each([undefined, null])('a comparison with %s matches no row, under not too', (missing) => {
  const conditions: Condition<Book>[] = [
    { authorId: missing },
    { pages: { notEqual: missing } },
    { pages: { lessThan: missing } },
    { pages: { in: missing } },
    { pages: { notIn: [missing] } },
    { author: { mentorId: missing } },
    { topics: { some: { name: missing } } },
    { topics: { count: missing } },
  ];
  for (const condition of conditions.flatMap((one) => [one, { not: one }, { not: { not: one } }]))
    expect([condition, matching(parseCondition(book, condition))]).toEqual([condition, '']);
});

test('a missing value spoils only its own branch of an or', () => {
  expect(matching(parseCondition(book, { or: [{ not: { authorId: undefined } }, { pages: 0 }] }))).toBe('B');
});

test("a user's groups are tested for a member", () => {
  const author = describe(Author);
  const isIn = (condition: Condition<Author>) =>
    evaluate(parseCondition(author, condition), { groups: ['Admin', 'Writer'] }, author);
  expect([isIn({ groups: 'Writer' }), isIn({ groups: { contains: 'Write' } })]).toEqual([true, false]);
});

test('a verdict is unknown only where it depends on data that the row lacks', () => {
  const verdict = (condition: Condition<Book>) =>
    evaluate(parseCondition(book, condition), { pages: 1 }, book);
  expect(verdict({ not: { author: { firstName: 'Jane' } } })).toBeUndefined();
  expect(verdict({ pages: 2, title: 'Emma' })).toBe(false);
  expect(verdict({ or: [{ title: 'Emma' }, { pages: 1 }] })).toBe(true);
});

test.each([
  [{ colour: 'red' }, 'Book has no field "colour".'],
  [{ pages: 'many' }, '"many" is not a value of Book.pages.'],
  [{ pages: [1, 2] }, '"[1,2]" is not a value of Book.pages.'],
  [{ pages: {} }, 'The test of Book.pages has no operator.'],
  [{ pages: { in: 1 } }, '"in" in the test of Book.pages takes a list.'],
  [{ pages: { contains: '1' } }, 'Book.pages cannot be compared with contains.'],
  [{ genre: { greaterThan: 'NOVEL' } }, 'Book.genre cannot be compared with greaterThan.'],
  [{ topics: { name: 'Love' } }, 'Book.topics is a list: test it with { some } or { count }.'],
  [{ or: { pages: 1 } }, '"or" in a condition on Book takes a list.'],
  [{ author: 'Jane' }, 'A condition on Author must be an object, not "Jane".'],
  [{ author: { password: 'x' } }, 'Author.password cannot be part of a condition.'],
  [{ title: { like: '%'.repeat(2001) } }, 'Text to match with Book.title may have at most 2000 characters.'],
])('a wrong condition is refused with its cause: %$', (condition, message) => {
  expect(() => parseCondition(book, condition)).toThrow(
    expect.objectContaining({ code: 'BAD_QUERY', message }),
  );
});
