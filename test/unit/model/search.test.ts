import { attribute, AttrUtils, belongsTo, CRUD, entity, Model, type CrudOptions } from 'entity-admin/model';
import { expect, test } from 'vitest';
import { describe } from '../../../src/model/EntityInfo.js';
import { labelOf } from '../../../src/model/labelOf.js';
import { searchFieldsOf, searchFilter } from '../../../src/model/search.js';
import { evaluate } from '../../../src/query/evaluate.js';
import { Author, Book, BooksTopics } from '../../fixtures/library.js';
import { useTimeZone } from '../../support/useTimeZone.js';

const book = describe(Book);
const finds = (name: string, text: string, value: unknown, locale = 'en') =>
  evaluate(searchFilter([book.field(name)], text, locale), { [name]: value }, book);

test.each([
  ['title', 'ÉCOLE', "L'ecole", 'ecolo'],
  ['title', '%', '50% off', '50 off'],
  ['title', '_', 'a_b', 'a-b'],
  ['title', '\\', 'a\\b', 'ab'],
  ['title', " O'Neil ", "by O'Neil", 'ONeil'],
  ['pages', '0', 0, 10],
  ['weight', '1,250.5', 1250.5, 1.25],
  ['price', '1.5', '1.50', '11.5'],
  ['inPrint', 'no', false, true],
  ['published', '3/14/2021', '2021-03-14', '2021-03-15'],
  ['readingAt', '2 pm', '14:00:00', '02:00:00'],
  ['genre', 'poe', 'POEMS', 'NOVEL'],
])('in %s, "%s" finds %j and not %j', (name, text, hit, miss) => {
  expect([hit, miss, null].map((value) => finds(name, text, value))).toEqual([true, false, false]);
});

test('numbers are read in the given locale', () => {
  expect(finds('weight', '12,5', 12.5, 'de')).toBe(true);
});

test("a day finds the instants of that whole day on the user's clock", () => {
  useTimeZone('America/Los_Angeles');
  const instants = ['2021-03-14T07:59:59Z', '2021-03-14T08:00Z', '2021-03-15T06:59:59Z', '2021-03-15T07:00Z'];
  expect(instants.map((instant) => finds('lastSold', '2021-03-14', new Date(instant)))).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

test('text that no field can hold finds nothing, and blank text finds everything', () => {
  const fields = book.fields.filter(({ comparesAs, reference }) => comparesAs !== 'text' && !reference);
  expect(searchFilter(fields, 'xyz')).toEqual({ kind: 'constant', value: false });
  expect(searchFilter(book.fields, 'a\0')).toEqual({ kind: 'constant', value: false });
  expect(searchFilter(fields, '  ')).toEqual({ kind: 'constant', value: true });
});

test('the words of a full name may be in different fields of a referenced row', () => {
  const filter = searchFilter([book.field('authorId')], 'lovelace ada');
  const by = (firstName: string) => evaluate(filter, { author: { firstName, lastName: 'Lovelace' } }, book);
  expect([by('Ada'), by('Ralph')]).toEqual([true, false]);
});

test.each([
  [{ searchFunction: 'startsWith' }, 'AB', 'abc', 'cab'],
  [{ searchFunction: 'equal' }, 'AB', 'ab', 'abc'],
  [{ searchFunction: 'notEqual' }, 'ab', 'abc', 'ab'],
  [{ searchFunction: 'like', searchTransform: AttrUtils.standardiseString }, 'a%', 'ba%c', 'abc'],
  [{ searchFunction: 'like', searchTransform: (text) => ({ query: `${text}_` }) }, 'a', 'ab', 'abc'],
  [{ searchTransform: (text) => ({ query: text.replace('#', '') }) }, '#7', 'A7', 'A#8'],
] as [Partial<CrudOptions>, string, string, string][])(
  'with the options %j, "%s" finds "%s" and not "%s"',
  (options, text, hit, miss) => {
    class Part extends Model {
      @attribute() @CRUD({ name: 'Code', searchable: true, ...options }) code?: string;
    }
    const part = describe(Part);
    const filter = searchFilter(searchFieldsOf(part), text);
    expect([hit, miss].map((code) => evaluate(filter, { code }, part))).toEqual([true, false]);
  },
);

test.each(['Ada · Lovelace', 'Lovelace, Ada', 'Ada (Lovelace)'])(
  'the marks in the name "%s" need no match',
  (text) => {
    const filter = searchFilter([book.field('authorId')], text);
    expect(evaluate(filter, { author: { firstName: 'Ada', lastName: 'Lovelace' } }, book)).toBe(true);
  },
);

test('a search looks in the fields marked searchable, else in those that name a row', () => {
  const namesOf = (model: object) => searchFieldsOf(describe(model)).map(({ name }) => name);
  expect(namesOf(Author)).toEqual(['email', 'firstName', 'lastName']);
  expect(namesOf(Book)).toEqual(['title']);
  expect(namesOf(BooksTopics)).toEqual(['id']);
});

test('a row is named by its usual fields, else by its entity and key', () => {
  expect(new Author({ firstName: 'Ada', lastName: 'Lovelace' }).getDisplayName()).toBe('Ada Lovelace');
  expect(new Book({ id: '0190a2b4-7c1e-7000-8000-0123456789ab' }).getDisplayName()).toBe('Book 456789ab');
  expect(new Book().getDisplayName()).toBe('Book');
});

test("what an app's own getDisplayName reads is loaded for labels, on both sides of a fallback", () => {
  @entity('Copy')
  class Copy extends Model {
    @attribute() nickname?: string;
    @attribute() shelf?: string;
    @attribute() notes?: string;
    @belongsTo(() => Book) bookId?: string;
    declare book?: Book;

    override getDisplayName() {
      return this.nickname ?? `${this.book?.title} on ${this.shelf}`;
    }
  }
  expect(labelOf(describe(Copy)).selection).toEqual({
    fields: ['nickname', 'shelf'],
    relations: { book: { fields: ['title'], relations: {} } },
  });
});

test.each(['Store 501 (Rental 7 (Ada))', 'Store 501 (Store 7)', '7 High Street (Store 501)'])(
  'a row is found by the label and key in the name "%s"',
  (name) => {
    @entity('Store', 'Store', { key: 'integer' })
    class Store extends Model<number> {}
    const store = describe(Store);
    const filter = searchFilter(searchFieldsOf(store), name);
    expect([501, 7].map((id) => evaluate(filter, { id }, store))).toEqual([true, false]);
  },
);
