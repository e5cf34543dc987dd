import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { connect } from '../../../src/data/connect.js';
import { Author, Book, BooksTopics, models, Topic } from '../../fixtures/library.js';
import { PASSWORD, startServer } from '../../support/startServer.js';

const app = await startServer({ models });
const { system } = app;
const [, writer] = await system.create(Author, [
  { email: 'admin@example.com', password: PASSWORD, groups: ['Admin'] },
  { email: 'writer@example.com', password: PASSWORD, groups: ['Writer'], firstName: 'Jane' },
]);
const connection = connect({ url: `${app.url}/api` });
await connection.signIn({ username: 'admin@example.com', password: PASSWORD });

afterEach(async () => {
  vi.restoreAllMocks();
  for (const model of [Book, Topic]) {
    const rows = await system.get<Book | Topic>(model);
    await system.delete(
      model,
      rows.map(({ id }) => id),
    );
  }
});
afterAll(async () => {
  connection.disconnect();
  await app.close();
});

const saved = (values: object = {}) => new Book({ title: 'Emma', ...values }).save();
const again = async (book: Book, ...include: ('topics' | 'author')[]) =>
  (await Book.fetchById(book.id, { include })) as Book;
const topicsOf = async (book: Book) => (await again(book, 'topics')).topics.map(({ name }) => name);

describe('saving', () => {
  test('a value of every type comes back as it went', async () => {
    const values = {
      title: "你好, O'Neil 😀",
      blurb: 'two\r\nlines',
      pages: 0,
      weight: 0.1 + 0.2,
      price: '90071992547409.9312',
      inPrint: false,
      published: '2021-03-14',
      readingAt: '09:05:07.123',
      lastSold: new Date('2021-03-14T21:30:00.456Z'),
      barcode: crypto.randomUUID(),
      genre: 'POEMS',
      extras: { a: [1, null, { b: '' }] },
    };
    const book = await saved(values);
    expect(book).toMatchObject({ ...values, created: expect.any(Date), isDirty: false });
    expect(await again(book)).toMatchObject({ ...values, id: book.id, isDirty: false });
  });

  test('a File is uploaded, and the field then holds its id', async () => {
    const book = await saved({ cover: new File(['drawing'], 'cover.txt') });
    expect(await (await connection.dataSource.files?.content(book.cover as string))?.text()).toBe('drawing');
    expect(book.isDirty).toBe(false);
  });

  test('defaults are stored, and a default that was emptied is not', async () => {
    const [plain, emptied] = [await saved(), await saved({ inPrint: null })];
    expect([(await again(plain)).inPrint, (await again(emptied)).inPrint]).toEqual([true, undefined]);
  });

  test('only what changed is sent, and an emptied field becomes null', async () => {
    const book = await saved({ pages: 474, weight: 1 });
    const update = vi.spyOn(connection.dataSource, 'update');
    book.pages = undefined;
    await book.save();
    await book.save();
    expect(update.mock.calls.map(([, rows]) => rows)).toEqual([[{ id: book.id, pages: null, _version: 1 }]]);
    expect(await system.get(Book)).toMatchObject([{ pages: null, weight: 1 }]);
  });

  test('two saves at once make one row', async () => {
    const book = new Book({ title: 'Emma' });
    await Promise.all([book.save(), book.save()]);
    expect(await system.count(Book)).toBe(1);
  });

  test('an edit made during a save stays, and is still to be saved', async () => {
    const book = new Book({ title: 'Emma' });
    const { dataSource } = connection;
    const create = dataSource.create.bind(dataSource);
    vi.spyOn(dataSource, 'create').mockImplementation((...parameters) => {
      book.title = 'Persuasion';
      return create(...parameters);
    });
    await book.save();
    expect([book.title, book.isDirty, (await again(book)).title]).toEqual(['Persuasion', true, 'Emma']);
  });

  test('an invalid model rejects with its fields and stores nothing', async () => {
    const error = { code: 'VALIDATION', fields: { title: ['This field is required.'] } };
    await expect(new Book().save()).rejects.toMatchObject(error);
    expect(await system.count(Book)).toBe(0);
  });

  test("the server's objection shows on the field, and the model can be saved once mended", async () => {
    await saved({ isbn: '1' });
    const book = new Book({ title: 'Sanditon', isbn: '1' });
    await expect(book.save()).rejects.toMatchObject({ code: 'VALIDATION' });
    expect(book.getErrorsForAttribute('isbn')).toEqual(['Another record already has this value.']);
    book.isbn = '2';
    expect((await book.save()).hasValidationError).toBe(false);
  });

  test('a stale model is refused and keeps its edit', async () => {
    const book = await saved();
    await system.update(Book, [{ id: book.id, title: 'Sanditon' }]);
    book.title = 'Persuasion';
    await expect(book.save()).rejects.toMatchObject({ code: 'CONFLICT' });
    expect([book.title, book.isDirty]).toEqual(['Persuasion', true]);
  });

  test('a model made with an id updates that row, or else creates it', async () => {
    const id = crypto.randomUUID();
    await saved({ id, pages: 474, inPrint: false });
    await new Book({ id, weight: 2 }).save();
    expect(await system.get(Book)).toMatchObject([
      { id, title: 'Emma', pages: 474, inPrint: false, weight: 2 },
    ]);
  });

  test('a model made with an id clears the fields that it gives as null', async () => {
    const { id } = await saved({ pages: 474 });
    await new Book({ id, pages: null }).save();
    expect(await system.get(Book)).toMatchObject([{ title: 'Emma', pages: null }]);
  });

  test('a password is forgotten once it is saved', async () => {
    const author = await new Author({ email: 'new@example.com', password: 'a long secret' }).save();
    expect([author.password, author.isDirty]).toEqual([undefined, false]);
    expect((await app.signIn('new@example.com', 'a long secret')).cookies.size).toBeGreaterThan(0);
  });

  test('a deleted row is gone', async () => {
    const book = await saved();
    await book.delete();
    expect(await Book.fetchById(book.id)).toBeUndefined();
  });

  test('a user with a hidden field saves the rest and leaves that field alone', async ({
    onTestFinished,
  }) => {
    const stored = await saved({ price: '9.50', authorId: writer?.id });
    const asWriter = connect({ url: `${app.url}/api` });
    onTestFinished(asWriter.disconnect);
    await asWriter.signIn({ username: 'writer@example.com', password: PASSWORD });
    const book = await again(stored);
    expect(book.price).toBeUndefined();
    book.pages = 1;
    await book.save();
    await expect(book.delete()).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect(await system.get(Book)).toMatchObject([{ price: '9.50', pages: 1 }]);
  });
});

describe('relations', () => {
  test('new related models are created with their parent', async () => {
    const books = [new Book({ title: 'Emma', topics: [{ name: 'Love' }] })];
    const author = await new Author({ email: 'nested@example.com', books }).save();
    expect(author.books).toMatchObject([{ id: expect.any(String), authorId: author.id }]);
    expect([author.isDirty, await topicsOf(author.books[0] as Book)]).toEqual([false, ['Love']]);
  });

  test('a new model that two others point at is created once', async () => {
    const author = new Author({ email: 'shared@example.com' });
    const books = [await saved({ author }), await saved({ author })];
    expect(books.map(({ authorId }) => authorId)).toEqual([author.id, author.id]);
    expect([author.isDirty, await Book.count({ where: { authorId: author.id } })]).toEqual([false, 2]);
  });

  test('a foreign key follows a target that is saved after it was assigned', async () => {
    const author = new Author({ email: 'late@example.com' });
    const book = new Book({ title: 'Emma', author });
    await author.save();
    await book.save();
    expect((await again(book, 'author')).author?.email).toBe('late@example.com');
  });

  test('a loaded list becomes exactly what it holds', async () => {
    const [love, money, war] = await Promise.all(
      ['Love', 'Money', 'War'].map((name) => new Topic({ name }).save()),
    );
    const book = await again(await saved({ topics: [love, money] }), 'topics');
    book.topics = [money, war] as Topic[];
    await book.save();
    expect((await topicsOf(book)).toSorted((a = '', b = '') => a.localeCompare(b))).toEqual(['Money', 'War']);
    expect([await system.count(BooksTopics), await system.count(Topic)]).toEqual([2, 3]);
  });

  test('a list that was never loaded only gains rows', async () => {
    const book = await again(await saved({ topics: [{ name: 'Love' }] }));
    book.topics.push(new Topic({ name: 'Money' }));
    await book.save();
    expect(await topicsOf(book)).toEqual(['Love', 'Money']);
  });

  test("a related model's own unsaved edits outlive its parent's save", async () => {
    const book = await again(await saved({ topics: [{ name: 'Love' }] }), 'topics');
    const love = book.topics[0] as Topic;
    love.name = 'Romance';
    book.topics.push(new Topic({ name: 'Money' }));
    await book.save();
    expect(book.topics[0]).toBe(love);
    expect([love.name, love.isDirty, await topicsOf(book)]).toEqual(['Romance', true, ['Love', 'Money']]);
  });
});

describe('fetching', () => {
  test('filters, sorts, pages and includes', async () => {
    await system.create(
      Book,
      ['9.5', '100', '10', '1'].map((price) => ({ title: price, price, authorId: writer?.id })),
    );
    const where = { price: { greaterThan: '1' }, author: { firstName: 'Jane' } };
    const books = await Book.fetch({
      where,
      orderBy: [{ path: 'price', descending: true }],
      skip: 1,
      take: 2,
      include: ['author.books'],
    });
    expect(books.map(({ title }) => title)).toEqual(['10', '9.5']);
    expect(books[0]?.author).toBeInstanceOf(Author);
    expect(books[0]?.author?.books).toHaveLength(4);
    expect(await Book.count({ where })).toBe(3);
  });

  test('an id that cannot be a key finds nothing', async () => {
    expect(await Book.fetchById('nonsense')).toBeUndefined();
  });

  test('a subclass gets instances of itself', async () => {
    class Paperback extends Book {}
    await saved();
    expect(await Paperback.fetch()).toEqual([expect.any(Paperback)]);
  });

  test.each([
    [{ limit: 1 }, '"limit" is not an option of this query.'],
    [{ include: ['reviews'] }, 'Book has no relation "reviews" to include.'],
    [{ orderBy: [{ path: 'colour' }] }, 'Book has no field "colour".'],
  ])('the query %j is refused with its cause', async (query, message) => {
    await expect(Book.fetch(query as never)).rejects.toThrow(message);
  });
});
