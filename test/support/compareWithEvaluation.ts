import fc from 'fast-check';
import type { DataSource } from '../../src/data/DataSource.js';
import { evaluate } from '../../src/query/evaluate.js';
import { ALL, and, isNull, not, or, related, type Filter } from '../../src/query/filter.js';
import { parseCondition } from '../../src/query/parseCondition.js';
import { authors, books, Library, topics } from '../../src/testing/dataSourceConformance/Library.js';

const leavesOf = (entity, conditions: object[], fields: string[]) =>
  fc.constantFrom(
    ALL,
    ...conditions.map((condition) => parseCondition(entity, condition)),
    ...fields.map(isNull),
  );

const logic = (leaf: fc.Arbitrary<Filter>): fc.Arbitrary<Filter> =>
  fc.oneof(
    leaf,
    leaf.map(not),
    fc.tuple(leaf, leaf).map(([a, b]) => and(a, not(b))),
    fc.tuple(leaf, leaf).map(([a, b]) => or(a, b)),
  );

const ofBook = leavesOf(
  books,
  [
    { pages: 200 },
    { price: { lessThan: '50' } },
    { inPrint: true },
    { format: { in: ['AUDIO'] } },
    { subtitle: { contains: 'ÉCOLE', ignoreCase: true } },
    { subtitle: { startsWith: 'snake' } },
    { title: { in: ['a', 'e'], ignoreCase: true } },
  ],
  ['price', 'authorId'],
);
const ofAuthor = fc.oneof(
  leavesOf(authors, [{ name: 'Zola' }, { born: { lessThan: '1800-01-01' } }], ['born']),
  logic(ofBook).map((filter) => related('books', filter)),
);
const ofTopic = leavesOf(topics, [{ id: '50%' }, { name: { contains: '/' } }], []);
const filters = logic(
  logic(
    fc.oneof(
      ofBook,
      logic(ofAuthor).map((filter) => related('author', filter)),
      logic(ofTopic).map((filter) => related('topics', filter)),
    ),
  ),
);

/** For random filters on the conformance suite's books: the titles that an adapter gives, and those that are right. */
export async function compareWithEvaluation(
  source: DataSource,
): Promise<{ given: string[]; right: string[] }> {
  const library = await Library.stock(source);
  const select = { relations: { author: { relations: { books: {} } }, topics: {} } };
  const { rows } = await source.list(books, { select, orderBy: [{ path: 'title' }] });
  const [given, right] = [[] as string[], [] as string[]];
  for (const filter of fc.sample(filters, { seed: 7, numRuns: 100 })) {
    const matching = rows.filter((row) => evaluate(filter, row, books));
    given.push(`${await library.titles({ filter })} for ${JSON.stringify(filter)}`);
    right.push(`${matching.map(({ title }) => title).join('')} for ${JSON.stringify(filter)}`);
  }
  return { given, right };
}
