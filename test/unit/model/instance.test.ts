import { attribute, Model } from 'entity-admin/model';
import { expect, test } from 'vitest';
import { describe } from '../../../src/model/EntityInfo.js';
import { absorb, hydrate } from '../../../src/model/hydrate.js';
import { stateOf } from '../../../src/model/ModelState.js';
import { Author, Book, Topic } from '../../fixtures/library.js';

const id = crypto.randomUUID();
const stored = (values: object) => hydrate(describe(Book), { id, title: 'Emma', ...values }) as Book;

test('a value that is typed back, in any spelling, is no change', () => {
  const book = stored({ price: '9.50' });
  book.price = '9.51';
  expect(book.isDirty).toBe(true);
  book.price = '9.5';
  expect(book.isDirty).toBe(false);
});

test.each([
  ['an instant', (book: Book) => book.lastSold?.setUTCFullYear(2000)],
  ['JSON', (book: Book) => Object.assign(book.extras ?? {}, { b: 2 })],
  ['a list of rows', (book: Book) => book.topics.pop()],
])('changing %s in place makes a model dirty', (_, change) => {
  const book = stored({ lastSold: new Date(0), extras: { a: 1 }, topics: [{ id: 1 }] });
  expect(book.isDirty).toBe(false);
  change(book);
  expect(book.isDirty).toBe(true);
});

test('the order of related rows is no change', () => {
  const book = stored({ topics: [{ id: 1 }, { id: 2 }] });
  book.topics = [new Topic({ id: 2 }), new Topic({ id: 1 })];
  expect(book.isDirty).toBe(false);
});

test('plain related values given to the constructor become models', () => {
  const book = new Book({ author: { id, firstName: 'Jane' }, topics: [{ name: 'Manners' }] });
  expect(book.author).toBeInstanceOf(Author);
  expect(book.topics[0]).toBeInstanceOf(Topic);
  expect(book.authorId).toBe(id);
});

test('clearing a navigation clears its foreign key', () => {
  const book = stored({ authorId: id, author: { id } });
  book.author = undefined;
  expect([book.authorId, book.isDirty]).toEqual([undefined, true]);
});

test('values from JSON cannot replace methods or the prototype', () => {
  const book = new Book(
    JSON.parse('{ "title": "Emma", "save": 1, "isDirty": false, "__proto__": { "pages": 1 } }'),
  );
  expect(book).toBeInstanceOf(Book);
  expect([typeof book.save, book.isDirty, book.pages]).toEqual(['function', true, undefined]);
});

test("a subclass's constructor may take arguments of its own", () => {
  class Note extends Model {
    @attribute() text = 'empty';
    constructor(text: string) {
      super({ text: text.trim() });
    }
  }
  expect(new Note(' hello ').text).toBe('hello');
});

test('a model spreads and serialises as its values', () => {
  expect(JSON.parse(JSON.stringify(stored({ pages: 3 })))).toEqual({
    id,
    title: 'Emma',
    pages: 3,
    topics: [],
  });
});

test('a refresh keeps edits and takes the rest', () => {
  const book = stored({ pages: 1 });
  book.title = 'Persuasion';
  absorb(book, { id, title: 'Sanditon', pages: 2 }, (name) => !stateOf(book).isChanged(name));
  expect([book.title, book.pages, stateOf(book).baselineOf('title')]).toEqual(['Persuasion', 2, 'Sanditon']);
});

test('a required field that was hidden or not loaded is not reported as empty', async () => {
  const _can = { update: true, delete: false, readOnlyFields: [], hiddenFields: ['title'] };
  const books = [stored({ title: undefined }), stored({ title: null, _can }), stored({ title: null })];
  expect(await Promise.all(books.map((book) => book.validate()))).toEqual([true, true, false]);
});

test('text that an input could not read fails validation until the field is set', async () => {
  const book = stored({ pages: 1 });
  stateOf(book).setUnreadable('pages', { message: 'Enter a whole number.' });
  expect([await book.validate(), book.isDirty]).toEqual([false, true]);
  book.pages = 1;
  expect([await book.validate(), book.isDirty]).toEqual([true, false]);
});

test.each([
  ['fetch', () => Book.fetch()],
  ['fetchById', () => Book.fetchById(id)],
  ['count', () => Book.count()],
  ['save', () => new Book({ title: 'Emma' }).save()],
  ['delete', () => stored({}).delete()],
])('%s without a connection says how to make one', async (_, call) => {
  await expect(call()).rejects.toThrow(/no connection.*<EntityAdmin>.*connect\(\{ url \}\)/);
});

test('a model that was never saved cannot be deleted', async () => {
  await expect(new Book().delete()).rejects.toThrow('This Book has not been saved, so it cannot be deleted.');
});
