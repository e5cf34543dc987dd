import { attribute, belongsTo, entity, hasMany, Model, UserModel, type Acl } from 'entity-admin/model';
import { expect, test } from 'vitest';
import { startCast } from './cast/startCast.js';

const everything = { read: true, create: true, update: true, delete: true };

@entity('Person')
class Person extends UserModel {}

@entity('Shelf')
class Shelf extends Model {
  static acls: Acl<Shelf>[] = [
    { group: 'Reader', ...everything },
    { group: 'Blinkered', ...everything, hiddenFields: ['books'] },
    { group: 'Tidy', ...everything, readOnlyFields: ['books'] },
  ];

  @attribute() name?: string;
  @hasMany(() => Book, 'shelfId') books: Book[] = [];
}

@entity('Book')
class Book extends Model {
  static acls: Acl<Book>[] = [
    { isVisitorAcl: true, ...everything, read: () => ({ name: { notEqual: 'Banned' } }) },
  ];

  @attribute() name?: string;
  @belongsTo(() => Shelf) shelfId?: string;
  @belongsTo(() => Book) sequelId?: string;
}

const app = await startCast({ models: [Person, Shelf, Book] });
const hire = (group: string) => app.hire(Person, [group]);
const [reader, blinkered, tidy] = await Promise.all([hire('Reader'), hire('Blinkered'), hire('Tidy')]);
const shelve = (...names: string[]) => app.add(Shelf, { books: names.map((name) => ({ name })) });

test.each([
  [
    'in its navigation',
    (id: string) => `shelf(id: "${id}") { books { name } booksConnection { totalCount } }`,
  ],
  ['to has', (id: string) => `countShelfs(id: "${id}", has: [[{ path: "books" }]]) { number }`],
  [
    'to a count',
    (id: string) => `countShelfs(id: "${id}", where: [{ path: "books.count", value: ["0"] }]) { number }`,
  ],
])('a hidden list is empty %s', async (_, field) => {
  const [full, empty] = [await shelve('Emma'), await shelve()];
  const ask = (actor: typeof reader, { id }: typeof full) => actor.data(`{ ${field(id)} }`);
  expect(await ask(blinkered, full)).toEqual(await ask(blinkered, empty));
  expect(await ask(reader, full)).not.toEqual(await ask(reader, empty));
});

test('a read-only list can be sent back as it is, and a hidden one cannot', async () => {
  const { id } = await shelve();
  const books = [{ id: (await app.add(Book, { name: 'Emma', shelfId: id })).id }];
  expect(await tidy.merge(Shelf, 'books', { id, books })).toBe('done');
  expect(await tidy.merge(Shelf, 'books', { id, books: [] })).toBe('FORBIDDEN');
  expect(await tidy.update(Shelf, { id, books: [{ name: 'New' }] })).toBe('FORBIDDEN');
  expect(await blinkered.merge(Shelf, 'books', { id, books })).toBe('FORBIDDEN');
});

test('a refused delete counts only the readable rows in its way', async () => {
  const refusalOf = async (...names: string[]) => {
    expect(await reader.delete(Shelf, (await shelve(...names)).id)).toBe('CONFLICT');
    return reader.refusal;
  };
  expect(await refusalOf('Banned', 'Emma', 'Banned')).toEqual(await refusalOf('Emma'));
  expect(await refusalOf('Banned', 'Banned')).toEqual(await refusalOf('Banned'));
  expect(reader.refusal?.message).not.toMatch(/book/i);
});

test('a reference to an unreadable row can stay while other fields change', async () => {
  const sequelId = (await app.add(Book, { name: 'Banned' })).id;
  const { id } = await app.add(Book, { name: 'Emma', sequelId });
  expect(await reader.update(Book, { id, name: 'Persuasion', sequelId })).toBe('done');
  expect(await reader.list(Book, 'sequelId sequel { id }', `id: "${id}"`)).toEqual([
    { sequelId, sequel: null },
  ]);
});
