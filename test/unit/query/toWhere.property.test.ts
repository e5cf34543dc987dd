import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describe } from '../../../src/model/EntityInfo.js';
import { parseCondition } from '../../../src/query/parseCondition.js';
import { parseWire } from '../../../src/query/parseWire.js';
import { toWhere } from '../../../src/query/toWhere.js';
import { Book } from '../../fixtures/library.js';
import { idOf, matching } from './books.js';

const EQUALITIES = ['equal', 'notEqual'];
const ORDERINGS = [...EQUALITIES, 'greaterThan', 'greaterThanOrEqual', 'lessThan', 'lessThanOrEqual'];
const MATCHES = [...ORDERINGS, 'contains', 'startsWith', 'endsWith', 'like'];

function testOf(operators: string[], values: unknown[]) {
  const value = fc.constantFrom(...values, undefined);
  const single = fc.tuple(fc.constantFrom(...operators), value);
  const list = fc.tuple(fc.constantFrom('in', 'notIn'), fc.array(value, { maxLength: 3 }));
  return fc
    .tuple(fc.oneof(single, single, list, fc.tuple(fc.constant('isNull'), fc.boolean())), fc.boolean())
    .map(([[operator, operand], ignoreCase]) => ({ [operator]: operand, ignoreCase }));
}

const oneEntryOf = (entries: Record<string, fc.Arbitrary<unknown>>) =>
  fc.oneof(...Object.entries(entries).map(([key, value]) => value.map((drawn) => ({ [key]: drawn }))));

function logicOver(leaf: fc.Arbitrary<unknown>, depth: number): fc.Arbitrary<unknown> {
  if (depth === 0) return fc.oneof({ arbitrary: leaf, weight: 9 }, { arbitrary: fc.constant({}), weight: 1 });
  const inner = logicOver(leaf, depth - 1);
  const list = fc.array(inner, { maxLength: 3 });
  return fc.oneof(leaf, oneEntryOf({ not: inner, and: list, or: list }));
}

const count = fc
  .tuple(fc.constantFrom(...ORDERINGS), fc.nat(2))
  .map(([operator, number]) => ({ [operator]: number }));
const topic = logicOver(
  oneEntryOf({ name: testOf(MATCHES, ['Love', 'o', 'MONEY']), id: testOf(ORDERINGS, [1, 2]) }),
  1,
);

function bookCondition(depth: number): fc.Arbitrary<unknown> {
  const leaf = oneEntryOf({
    title: testOf(MATCHES, ['Emma', 'école', '%', '_m%', '']),
    pages: testOf(ORDERINGS, [0, 80, 474]),
    price: testOf(ORDERINGS, ['9.50', '10', '1e2']),
    inPrint: testOf(EQUALITIES, [true, false]),
    genre: testOf(EQUALITIES, ['NOVEL', 'POEMS']),
    lastSold: testOf(ORDERINGS, [new Date('2021-01-01T00:00:00Z'), '2020-12-31 23:30:00']),
    authorId: testOf(EQUALITIES, [idOf(11), idOf(12)]),
    topics: oneEntryOf({ some: topic, count }),
    ...(depth > 0 && { author: authorCondition(depth - 1) }),
  });
  return logicOver(leaf, 2);
}

function authorCondition(depth: number): fc.Arbitrary<unknown> {
  const leaf = oneEntryOf({
    firstName: testOf(MATCHES, ['Jane', 'é']),
    lastName: testOf(EQUALITIES, ['Austen']),
    groups: testOf(EQUALITIES, ['Admin']),
    books: oneEntryOf({ some: bookCondition(0), count }),
    ...(depth > 0 && { mentor: authorCondition(depth - 1) }),
  });
  return logicOver(leaf, 1);
}

test('a condition means the same after a trip over the wire', () => {
  const book = describe(Book);
  const outcomes = new Set<string>();
  const conditions = fc.oneof(bookCondition(2), oneEntryOf({ author: authorCondition(1) }));
  fc.assert(
    fc.property(conditions, (condition) => {
      const filter = parseCondition(book, condition);
      const where = JSON.parse(JSON.stringify(toWhere(filter, book)));
      expect(matching(parseWire(book, { where }, { filterDepth: 50, filterTerms: 1000 }))).toBe(
        matching(filter),
      );
      outcomes.add(matching(filter));
    }),
    { seed: 1, numRuns: 3000 },
  );
  // Every subset of the four books came up, and no verdict was unknown.
  expect(outcomes.size).toBe(16);
});
