import { describe } from '../../../src/model/EntityInfo.js';
import { evaluate } from '../../../src/query/evaluate.js';
import type { Filter } from '../../../src/query/filter.js';
import { Author, Book } from '../../fixtures/library.js';

export const idOf = (serial: number) => `00000000-0000-7000-8000-${String(serial).padStart(12, '0')}`;

const row = (model: object, values: object): Record<string, unknown> => ({
  ...Object.fromEntries(describe(model).fields.map(({ name }) => [name, null])),
  ...values,
});

const [love, money] = [
  { id: 1, name: 'Love' },
  { id: 2, name: 'Money' },
];
const jane = row(Author, { id: idOf(11), firstName: 'Jane', groups: ['Admin'], mentor: null });
const emile = row(Author, { id: idOf(12), firstName: 'Émile', groups: [], mentorId: jane.id, mentor: jane });
const by = (author?: typeof jane) => ({ authorId: author?.id ?? null, author: author ?? null });

/** Rows with every relation loaded. D is empty. */
const books = {
  A: row(Book, {
    id: idOf(1),
    title: 'Emma',
    genre: 'NOVEL',
    pages: 474,
    price: '9.5',
    inPrint: true,
    published: '1815-12-23',
    lastSold: new Date('2020-12-31T23:30:00Z'),
    topics: [love, money],
    ...by(jane),
  }),
  B: row(Book, {
    id: idOf(2),
    title: "L'école",
    genre: 'NOVEL',
    pages: 0,
    price: '10.00',
    inPrint: false,
    published: '2021-03-14',
    lastSold: new Date('2021-01-01T00:00:00Z'),
    topics: [],
    ...by(emile),
  }),
  C: row(Book, {
    id: idOf(3),
    title: 'École 100%',
    genre: 'POEMS',
    pages: 80,
    price: '100',
    inPrint: true,
    topics: [love],
    ...by(),
  }),
  D: row(Book, { id: idOf(4), topics: [], ...by() }),
};
jane.books = [books.A];
emile.books = [books.B];

/** The letters of the books that a filter matches, with a question mark for an unknown verdict. */
export const matching = (filter: Filter): string =>
  Object.entries(books)
    .map(
      ([letter, book]) =>
        ({ true: letter, false: '', undefined: '?' })[`${evaluate(filter, book, describe(Book))}`],
    )
    .join('');
