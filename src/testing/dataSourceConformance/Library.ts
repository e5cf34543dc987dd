import assert from 'node:assert/strict';
import type { DataSource } from '../../data/DataSource.js';
import type { DataRow, Id, ListQuery, Selection } from '../../model/Backend.js';
import { describe } from '../../model/EntityInfo.js';
import { EntityError, type ErrorCode } from '../../query/EntityError.js';
import { equal } from '../../query/filter.js';
import { Author, Book, BookTopic, Topic } from './models.js';

export const authors = describe(Author);
export const books = describe(Book);
export const topics = describe(Topic);
const links = describe(BookTopic);

/**
 * `transactions`: a batch is all or nothing. `sortByReference`: rows sort by a field of the row that they refer to.
 * `fieldProblems`: a refusal names the field.
 */
export type Capability = 'transactions' | 'sortByReference' | 'fieldProblems';

export interface Case {
  name: string;
  needs?: Capability;
  check(this: void, library: Library): Promise<void>;
}

/** Every value of the book `A`, in the type that it has to come back in. */
export const FULL_BOOK = {
  title: 'A',
  subtitle: "L'École 100%",
  pages: 0,
  rating: 4.5,
  price: '9.5',
  inPrint: false,
  published: new Date('2021-03-14T23:30:00.000Z'),
  readingAt: '13:05:00',
  format: 'PAPER',
  details: { tags: ['x', 1], nested: { flag: true } },
};

/** The rows that every check starts from. Books are called A to E, and E has nothing but its title. */
export class Library {
  private readonly ids = new Map<unknown, Id>();

  private constructor(readonly source: DataSource) {}

  static async stock(source: DataSource): Promise<Library> {
    for (const entity of [links, books, topics, authors]) {
      const { rows } = await source.list(entity, { select: { fields: [] } });
      if (rows.length > 0)
        await source.delete(
          entity,
          rows.map(({ id }) => id),
        );
    }
    const library = new Library(source);
    const people = [
      { name: 'Zola', born: '1840-04-02' },
      { name: 'Austen', born: '1775-12-16' },
      { name: 'Homer' },
    ];
    for (const { id, name } of await source.create(authors, people)) library.ids.set(name, id);
    await source.create(
      topics,
      ['part 1/2', '50%', 'plain'].map((id) => ({ id, name: `On ${id}` })),
    );

    const [zola, austen] = [library.id('Zola'), library.id('Austen')];
    const published = new Date('2021-03-15T00:00:00.000Z');
    const created = await source.create(books, [
      { ...FULL_BOOK, authorId: zola },
      {
        title: 'B',
        subtitle: 'snake_case',
        pages: 200,
        price: '100',
        inPrint: true,
        published,
        authorId: austen,
      },
      { title: 'C', subtitle: 'back\\slash', pages: 200, price: '10', format: 'AUDIO', authorId: zola },
      { title: 'D', subtitle: 'snakeXcase école', pages: 200 },
      { title: 'E' },
    ]);
    for (const { id, title } of created) library.ids.set(title, id);
    const pairs = [
      ['A', 'part 1/2'],
      ['A', '50%'],
      ['B', '50%'],
    ] as const;
    await source.create(
      links,
      pairs.map(([title, topicId]) => ({ bookId: library.id(title), topicId })),
    );
    return library;
  }

  /** The id of a book by its title, or of an author by their name. */
  id(name: string): Id {
    const id = this.ids.get(name);
    assert.ok(id !== undefined, `create gave no id for ${name}`);
    return id;
  }

  /** The titles of a list of books, as one word. */
  async titles(query: ListQuery = {}): Promise<string> {
    const { rows } = await this.source.list(books, {
      orderBy: [{ path: 'title' }],
      select: { fields: ['title'] },
      ...query,
    });
    return rows.map(({ title }) => title).join('');
  }

  async book(title: string, select?: Selection): Promise<DataRow> {
    const [row] = (await this.source.list(books, { filter: equal('id', this.id(title)), select })).rows;
    assert.ok(row, `the book ${title} is not found by its id`);
    return row;
  }
}

/** One field of some related rows, in a fixed order. */
export const valuesOf = (rows: unknown, field: string): string[] =>
  (rows as DataRow[]).map((row) => String(row[field])).toSorted();

export async function refusalOf(attempt: Promise<unknown>, code?: ErrorCode): Promise<EntityError> {
  const error = await attempt.then(
    () => assert.fail('the request was not refused'),
    (reason: unknown) => reason,
  );
  assert.ok(error instanceof EntityError, `a refusal has to be an EntityError, not ${String(error)}`);
  if (code) assert.equal(error.code, code, `expected ${code}, but got ${error.code}: ${error.message}`);
  return error;
}
