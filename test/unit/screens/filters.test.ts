import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { describe } from '../../../src/model/EntityInfo.js';
import { draftOf, readDraft } from '../../../src/state/list/FilterDraft.js';
import { readCriteria, writeCriteria } from '../../../src/state/list/ListCriteria.js';
import { operatorsOf, toFilter } from '../../../src/state/list/ListFilter.js';
import { Book, BookTopic, Person, Topic } from '../../fixtures/books/models.js';
import { startBooks } from '../../fixtures/books/startBooks.js';
import { useTimeZone } from '../../support/useTimeZone.js';
import { openList } from './openList.js';

const app = await startBooks();
afterAll(() => app.close());
const book = describe(Book);
const [ant] = await app.stock(
  [
    {
      title: 'Ant',
      state: 'IN',
      shelfId: '1/2',
      copies: 0,
      price: '9.5',
      isSigned: false,
      published: '2021-03-14',
      readingHour: '09:00',
      notes: { a: 1 },
      rating: '',
      lastLent: new Date('2021-03-15T06:59:59.999Z'),
    },
    {
      title: 'Bee',
      state: 'LOST',
      shelfId: 'b',
      copies: 5,
      price: '100',
      isSigned: true,
      published: '2021-03-15',
      readingHour: '17:30',
      rating: '3',
      lastLent: new Date('2021-03-15T07:00:00Z'),
    },
    { title: 'Cat' },
  ],
  [{ id: '1/2' }, { id: 'b' }],
);
const [topic] = await app.system.create(Topic, [{ name: 'Insects' }]);
await app.system.create(BookTopic, [{ bookId: ant.id, topicId: topic.id }]);
const found = async (query) => (await (await openList(app.librarian.source, query)).titles()).join(' ');

test.each([
  ['isSigned.is=false', 'Ant'],
  ['isSigned.isNot=true', 'Ant Cat'],
  ['copies.is=0', 'Ant'],
  ['copies.empty=', 'Cat'],
  ['copies.atMost=0', 'Ant'],
  ['price.atLeast=10', 'Bee'],
  ['price.between=9.50&price.between=99', 'Ant'],
  ['title.is=ant', 'Ant'],
  ['title.contains=a&title.contains=n', 'Ant'],
  ['title.notContains=A', 'Bee'],
  ['title.startsWith=c', 'Cat'],
  ['title.endsWith=T&state.notEmpty=', 'Ant'],
  ['rating.empty=', 'Ant Cat'],
  ['state.in=IN&state.in=LOST', 'Ant Bee'],
  ['state.notIn=IN', 'Bee Cat'],
  ['shelfId.in=1%2F2', 'Ant'],
  ['published.atMost=2021-03-14', 'Ant'],
  ['readingHour.atLeast=12:00', 'Bee'],
  ['notes.notEmpty=', 'Ant'],
  ['topics.empty=', 'Bee Cat'],
])('%s finds %s', async (query, titles) => {
  expect(await found(query)).toBe(titles);
});

test('a many-to-many relation is filtered by its rows', async () => {
  expect([await found(`topics.in=${topic.id}`), await found(`topics.notIn=${topic.id}`)]).toEqual([
    'Ant',
    'Bee Cat',
  ]);
});

test("a day is the whole day on the user's clock, also when the clocks change", async () => {
  useTimeZone('America/Los_Angeles');
  expect(await found('lastLent.atMost=2021-03-14')).toBe('Ant');
  expect(await found('lastLent.is=2021-03-14')).toBe('Ant');
  expect(await found('lastLent.atLeast=2021-03-15')).toBe('Bee');
});

test('every member can be filtered, a list of groups too', () => {
  for (const member of book.members)
    expect(toFilter(member, { operator: 'empty', values: [] }), `${member.name}`).toBeDefined();
  const groups = describe(Person).field('groups');
  expect(toFilter(groups, { operator: operatorsOf(groups)[0], values: ['Librarian'] })).toMatchObject({
    value: 'Librarian',
  });
});

test('typed values are read in the locale, and what is no value is refused', () => {
  const read = (name, operator, texts) => readDraft({ member: book.field(name), operator, texts }, 'de');
  const filter = read('price', 'between', ['1.250,5', '12,5']);
  expect(filter.values).toEqual(['12.5', '1250.5']);
  expect(draftOf(book.field('price'), 'de', filter).texts).toEqual(['12,5', '1250,5']);
  expect(read('copies', 'is', ['0']).values).toEqual(['0']);
  expect(read('copies', 'is', ['12x'])).toBe('problem.integer');
  expect(read('state', 'in', [])).toBe('filter.incomplete');
});

test('any search and any value come back from the address as they went in', () => {
  const text = fc.string({ unit: 'grapheme' });
  fc.assert(
    fc.property(
      text,
      text,
      fc.array(text, { minLength: 1 }),
      fc.integer({ min: 1, max: 500 }),
      (search, value, values, page) => {
        const query = {
          search,
          filters: [
            { field: 'title', operator: 'contains', values: [value] },
            { field: 'shelfId', operator: 'in', values },
            { field: 'copies', operator: 'empty', values: [] },
          ],
          sort: [{ field: 'title', descending: page % 2 === 0 }],
          page,
          pageSize: page,
        };
        expect(readCriteria(writeCriteria(query))).toEqual(query);
      },
    ),
    { seed: 1 },
  );
});
