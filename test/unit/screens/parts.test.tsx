// @vitest-environment jsdom
import { cleanup, render, screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { Can, createDataSource, EntityDetail, EntityList, SecuredPage, useEntityList } from 'entity-admin';
import { observer } from 'mobx-react-lite';
import { useEffect, useState } from 'react';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Book, BookTopic, Topic } from '../../fixtures/books/models.js';
import { numbered, startBooks } from '../../fixtures/books/startBooks.js';
import { find, namesOf, provided, showAdmin } from './show.js';

const app = await startBooks();
afterAll(() => app.close());
const asLibrarian = { dataSource: app.librarian.source };
const asVolunteer = { dataSource: app.volunteer.source };
const url = `${app.url}/api`;

describe('without a router', () => {
  test('a list keeps to its condition, order and columns, and reports the row that is opened', async () => {
    const [, lent] = await app.stock([
      { title: 'A', state: 'LENT' },
      { title: 'B', state: 'LENT' },
      { title: 'C' },
    ]);
    const onOpen = vi.fn<() => void>();
    const options = {
      where: { state: 'LENT' },
      orderBy: [{ path: 'title', descending: true }],
      columns: ['title'],
    };
    render(provided(<EntityList model={Book} {...options} onOpen={onOpen} />, asLibrarian));
    await userEvent.click(await find('button', 'B'));
    expect(onOpen.mock.calls).toEqual([[lent.id]]);
    expect(namesOf('row')).toEqual(['TitleActions', 'B', 'A']);
    expect(namesOf('link')).toEqual([]);
  });

  test('a detail shows its row, and tells of its deletion', async () => {
    const [{ id }] = await app.stock([{ title: 'Dune', isSigned: false, copies: 0 }]);
    const onDeleted = vi.fn<() => void>();
    render(provided(<EntityDetail model={Book} id={id} onDeleted={onDeleted} />, asLibrarian));
    await userEvent.click(await find('button', 'Delete'));
    expect(namesOf('definition')).toEqual(expect.arrayContaining(['Dune', 'No', '0']));
    await userEvent.click((await find('dialog', 'Delete Dune?')).querySelector('.ea-button-danger'));
    await waitFor(() => expect(onDeleted).toHaveBeenCalledOnce());
    expect(await app.system.count(Book)).toBe(0);
  });

  test('a view of your own gets models from the hook, and the first effect of a child can fetch', async () => {
    await app.stock(numbered(3));
    const Cards = observer(() => {
      const list = useEntityList(Book, { pageSize: 2 });
      const [count, setCount] = useState();
      useEffect(() => void Book.count().then(setCount), []);
      return `${list.rows.map((row) => list.modelOf(row).getDisplayName()).join()} of ${count}`;
    });
    render(provided(<Cards />, asLibrarian));
    expect(await screen.findByText('Book 001,Book 002 of 3')).toBeDefined();
  });

  test('a list that the user may not read says so', async () => {
    render(provided(<EntityList model={Topic} />, asVolunteer));
    await screen.findByText('You do not have access to these records');
    expect(namesOf('button')).toEqual([]);
  });
});

describe('guards', () => {
  test('Can decides by class and by stored row, and shows nothing while the user loads', async () => {
    await app.stock([
      { title: 'Lost', state: 'LOST' },
      { title: 'Kept', state: 'IN' },
    ]);
    function Rights() {
      const [books, setBooks] = useState([]);
      useEffect(() => void Book.fetch().then(setBooks), []);
      return (
        <>
          <Can action="create" model={Book} fallback="No adding.">
            Add.
          </Can>
          {books.map((book) => (
            <Can key={book.id} action="delete" model={book}>{` Delete ${book.title}.`}</Can>
          ))}
        </>
      );
    }
    const { container } = render(provided(<Rights />, asVolunteer));
    expect(container.textContent).toBe('');
    await waitFor(() => expect(container.textContent).toBe('No adding. Delete Lost.'));
  });

  test('SecuredPage is the sign-in page for a visitor, the 404 page for a non-member, and never flashes', async () => {
    const Secret = vi.fn<() => string>(() => 'The secret');
    const page = (
      <SecuredPage groups={['Librarian']}>
        <Secret />
      </SecuredPage>
    );
    render(provided(page, asVolunteer));
    await find('heading', 'Page not found');
    cleanup();
    render(provided(page, { dataSource: { ...createDataSource({ url }), watch: undefined } }));
    await userEvent.type(await screen.findByLabelText('Email'), 'librarian@example.com');
    expect(Secret).not.toHaveBeenCalled();
    await userEvent.type(screen.getByLabelText('Password'), 'demo-password{Enter}');
    await screen.findByText('The secret');
  });

  test('a sign-in that the server throttles says to wait', async () => {
    const throttled = await startBooks();
    onTestFinished(() => throttled.close());
    const dataSource = createDataSource({ url: `${throttled.url}/api` });
    const attempt = () =>
      dataSource.signIn({ username: 'who@example.com', password: 'wrong' }).catch(({ code }) => code);
    await expect.poll(attempt, { timeout: 60_000 }).toBe('LIMIT_EXCEEDED');
    showAdmin('/', { dataSource });
    await userEvent.type(await screen.findByLabelText('Email'), 'who@example.com');
    await userEvent.type(screen.getByLabelText('Password'), 'wrong{Enter}');
    expect((await screen.findByRole('alert')).textContent).toMatch(/^Too many attempts/);
  });

  test('a session that cannot be loaded is an error with another try, not a sign-in page', async () => {
    const dataSource = { ...app.librarian.source };
    const session = vi.spyOn(dataSource, 'session').mockRejectedValue(new Error('No route.'));
    showAdmin('/', { dataSource });
    expect((await screen.findByRole('alert')).textContent).toContain('No route.');
    session.mockRestore();
    await userEvent.click(await find('button', 'Try again'));
    await find('heading', 'Home');
  });
});

describe("the host's user", () => {
  test('when they change, nothing of the previous one stays', async () => {
    await app.stock([{ title: 'Dune', price: '12.34' }]);
    let { headers } = app.librarian;
    const dataSource = { ...createDataSource({ url, headers: () => headers }), watch: undefined };
    const as = ({ user }) => provided(<EntityList model={Book} />, { dataSource, user: { ...user } });
    const { rerender, container } = render(as(app.librarian));
    const price = await screen.findByText('12.34');
    rerender(as(app.librarian));
    expect(price.isConnected).toBe(true);
    ({ headers } = app.volunteer);
    rerender(as(app.volunteer));
    expect(container.textContent).not.toMatch(/Dune|12\.34/);
    await screen.findByText('Dune');
    expect(container.textContent).not.toMatch(/Price|12\.34/);
  });

  test("on a backend with five methods, the models' rules decide for each row", async () => {
    await app.stock([
      { title: 'Lost', state: 'LOST' },
      { title: 'Kept', state: 'IN' },
    ]);
    const { list, count, create, update, delete: remove } = app.librarian.source;
    const withoutRights = async (entity, query) =>
      list(entity, { ...query, select: { ...query.select, withRights: false } });
    showAdmin('/Book', {
      dataSource: { list: withoutRights, count, create, update, delete: remove },
      user: app.volunteer.user,
    });
    await find('link', 'Edit Lost');
    expect(screen.queryByRole('link', { name: /Edit Kept|New Book|Topics/ })).toBeNull();
    await userEvent.click(await find('button', /^Account/));
    expect(namesOf('menuitem')).toEqual([]);
  });
});

describe('addresses', () => {
  test.each(['part 1/2', '50%', '%2F', 'create', '..', '~x', 'a?b#c'])(
    'the key %s has a page',
    async (id) => {
      await app.stock([], [{ id, name: 'Odd' }]);
      showAdmin('/Shelf', asLibrarian);
      await userEvent.click(await find('link', 'Odd'));
      await find('heading', 'Odd');
      expect(namesOf('definition')).toContain(id);
    },
  );

  test.each([
    '/Nope',
    '/Book/x',
    '/Book/99999',
    '/Book/1/nope',
    '/Book/create',
    '/Topic',
    '/Shelf/a/edit',
    '/_permissions',
  ])('%s is the 404 page for a volunteer', async (path) => {
    await app.stock([], [{ id: 'a', isLocked: false }]);
    showAdmin(path, asVolunteer);
    expect(await find('heading', 'Page not found')).toBeDefined();
  });
});

describe('references', () => {
  test('one that the user may not read is "unavailable" in the list and on the detail page', async () => {
    await app.stock([{ title: 'Dune', shelfId: 's' }], [{ id: 's', name: 'Vault', isLocked: true }]);
    showAdmin('/Book?shelfId.in=s', asVolunteer);
    await find('cell', 'Unavailable');
    await find('button', 'Shelf is Unavailable');
    await userEvent.click(await find('link', 'Dune'));
    await find('heading', 'Dune');
    expect(namesOf('definition')).toContain('Unavailable');
    expect(document.body.textContent).not.toContain('Vault');
  });

  test('one to row 5,000 of its table shows its label', async () => {
    const shelves = Array.from({ length: 5000 }, (_, at) => ({ id: `s${at + 1}`, name: `Shelf ${at + 1}` }));
    await app.stock([{ title: 'Dune', shelfId: 's5000' }], shelves);
    showAdmin('/Book', asLibrarian);
    expect(await find('cell', 'Shelf 5000')).toBeDefined();
  });

  test('a long many-to-many relation is a list with pages', async () => {
    const books = await app.stock(numbered(23));
    const [{ id }] = await app.system.create(Topic, [{ name: 'All' }]);
    await app.system.create(
      BookTopic,
      books.slice(1).map((book) => ({ bookId: book.id, topicId: id })),
    );
    showAdmin(`/Topic/${id}`, asLibrarian);
    await screen.findByText('1–10 of 22');
    await userEvent.click(await find('button', 'Next page'));
    expect(await find('link', 'Book 021')).toBeDefined();
  });
});

describe('preferences', () => {
  test('columns, page size and views are kept for each user', async () => {
    await app.stock([{ title: 'Dune' }, { title: 'Emma' }]);
    showAdmin('/Book?q=dune', asLibrarian);
    await userEvent.click(await find('button', 'Columns'));
    await userEvent.click(await find('checkbox', 'Signed'));
    await userEvent.selectOptions(screen.getByLabelText('Rows per page'), '50');
    await userEvent.click(await find('button', 'Views'));
    await userEvent.type(await find('textbox', 'View name'), 'Sand{Enter}');
    const kept = () => [
      namesOf('columnheader').includes('Signed'),
      screen.getByLabelText('Rows per page').value,
    ];

    cleanup();
    showAdmin('/Book', asVolunteer);
    await userEvent.click(await find('button', 'Views'));
    await find('textbox', 'View name');
    expect([...kept(), screen.queryByText('Sand')]).toEqual([false, '25', null]);

    cleanup();
    showAdmin('/Book', asLibrarian);
    await userEvent.click(await find('button', 'Views'));
    expect(kept()).toEqual([true, '50']);
    await userEvent.click(await find('button', 'Sand'));
    await screen.findByText('1–1 of 1');
    expect(location.search).toBe('?q=dune');
  });

  test('damaged ones are ignored', async () => {
    await app.stock([{ title: 'Dune' }]);
    const damaged = { columns: ['gone', 3], pageSize: 'x', views: [null, { name: 1 }] };
    const read = vi.spyOn(Storage.prototype, 'getItem').mockReturnValue(JSON.stringify(damaged));
    showAdmin('/Book', asLibrarian);
    await userEvent.click(await find('button', 'Views'));
    await screen.findByText(/^Save this search/);
    expect(await find('link', 'Dune')).toBeDefined();
    read.mockRestore();
  });
});
