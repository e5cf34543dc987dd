// @vitest-environment jsdom
import { cleanup, screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { Button, customise, useCurrentList } from 'entity-admin';
import { lazy } from 'react';
import { useParams } from 'react-router-dom';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { Book, Shelf, Topic } from '../../fixtures/books/models.js';
import { startBooks } from '../../fixtures/books/startBooks.js';
import { find, namesOf, showAdmin } from './show.js';

const app = await startBooks();
afterAll(() => app.close());
const [kept, lost] = await app.stock([
  { title: 'Kept', state: 'IN', copies: 2, rating: '3', price: '1250.5', published: '2021-03-14' },
  { title: 'Gone', state: 'LOST', copies: 1 },
]);
await app.system.create(Topic, [{ name: 'Bees' }]);
const asLibrarian = { dataSource: app.librarian.source };
const asVolunteer = { dataSource: app.volunteer.source };
const books = (customisation) => ({ customisations: [customise(Book, customisation)] });

function expectReportedErrors() {
  const log = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => log.mockRestore());
}

test('a cell gets the whole row, in the list and on the detail page', async () => {
  const cells = { copies: ({ model, value }) => `${value} since ${model.published}` };
  showAdmin('/Book', { ...asLibrarian, ...books({ cells }) });
  await userEvent.click(await find('cell', '2 since 2021-03-14'));
  await find('heading', 'Kept');
  expect(namesOf('definition')).toContain('2 since 2021-03-14');
});

test('several customisations of one entity add up, and the later one wins a clash', async () => {
  const customisations = [
    customise(Book, {
      cells: { copies: () => 'earlier copies', state: ({ model }) => `state ${model.state}` },
      rowActions: [{ label: 'Lend', run: () => undefined }],
    }),
    customise(Book, {
      cells: { copies: ({ model }) => `${model.copies} copies` },
      rowActions: [{ label: 'Mend', run: () => undefined }],
    }),
  ];
  showAdmin(`/Book/${kept.id}`, { ...asLibrarian, customisations });
  await find('heading', 'Kept');
  expect(namesOf('definition')).toEqual(expect.arrayContaining(['2 copies', 'state IN']));
  expect(namesOf('button')).toEqual(expect.arrayContaining(['Lend', 'Mend']));
});

test('a displayFunction and a registered display type show the value', async () => {
  showAdmin('/Topic', asLibrarian);
  await find('link', '#Bees');
  cleanup();
  const displayTypes = { stars: { view: ({ value }) => '★'.repeat(Number(value)) } };
  showAdmin(`/Book/${kept.id}`, { ...asLibrarian, displayTypes });
  expect(await screen.findByText('★★★')).toBeDefined();
});

test('a cell that throws costs only that cell', async () => {
  expectReportedErrors();
  showAdmin('/Book', {
    ...asLibrarian,
    ...books({ cells: { copies: ({ model }) => model.rating.repeat(2) } }),
  });
  await find('cell', 'Could not be shown');
  expect(namesOf('cell')).toEqual(expect.arrayContaining(['Kept', '33', 'Gone']));
});

test('a page that throws leaves the menu, and the next page works', async () => {
  expectReportedErrors();
  const Broken = () => JSON.parse('');
  showAdmin('/broken', { ...asLibrarian, pages: [{ path: 'broken', element: <Broken /> }] });
  await find('heading', 'Something went wrong');
  await userEvent.click(await find('link', 'Books'));
  expect(await find('link', 'Kept')).toBeDefined();
});

test('a toolbar can wrap the usual one and drive the list', async () => {
  function Toolbar({ children }) {
    const list = useCurrentList();
    return (
      <>
        {children}
        <Button onClick={() => list.setQuery({ search: 'gone' })}>Missing</Button>
      </>
    );
  }
  showAdmin('/Book', { ...asLibrarian, ...books({ toolbar: Toolbar }) });
  await userEvent.click(await find('button', 'Missing'));
  await screen.findByText('1–1 of 1');
  expect(screen.getByRole('searchbox').value).toBe('gone');
});

test.each([
  ['list', '/Book', 'Mine'],
  ['create', '/Book/create', 'Mine'],
  ['detail', '/Book/7', 'Mine 8'],
  ['edit', '/Book/7/edit', 'Mine 8'],
])('the %s screen can be replaced', async (name, path, title) => {
  showAdmin(path, {
    ...asLibrarian,
    ...books({ screens: { [name]: ({ id }) => <h1>Mine {id && id + 1}</h1> } }),
  });
  expect(await find('heading', title)).toBeDefined();
});

test('a replaced screen is still hidden by rights', async () => {
  showAdmin('/Book/create', { ...asVolunteer, ...books({ screens: { create: () => 'Mine' } }) });
  expect(await find('heading', 'Page not found')).toBeDefined();
});

test('row actions follow rights, groups and the row, and the list reloads after one', async () => {
  const rowActions = [
    { label: 'Count', requires: 'update', run: (book) => Object.assign(book, { copies: 41 }).save() },
    { label: 'Audit', groups: ['Librarian'], run() {} },
    {
      label: 'Praise',
      isAvailable: ({ rating }) => rating === '3',
      run: () => Promise.reject(new Error('Too shy.')),
    },
  ];
  showAdmin('/Book', { ...asVolunteer, ...books({ rowActions }) });
  await userEvent.click(await find('button', 'Actions for Kept'));
  await find('menu', 'Actions for Kept');
  expect(namesOf('menuitem')).toEqual(['Open', 'Praise']);
  await userEvent.click(await find('menuitem', 'Praise'));
  expect((await screen.findByRole('alert')).textContent).toBe('Too shy.');
  await userEvent.click(await find('button', 'Actions for Gone'));
  expect(namesOf('menuitem')).toEqual(['Open', 'Edit', 'Count', 'Delete']);
  await userEvent.click(await find('menuitem', 'Count'));
  await find('cell', '41');
});

test('a bulk action shows for, and gets, only the rows that the user has its right on', async () => {
  const run = vi.fn<(ids, context) => void>((_ids, { notify }) => notify('Shredded.'));
  showAdmin('/Book', {
    ...asVolunteer,
    ...books({ bulkActions: [{ label: 'Shred', requires: 'delete', run }] }),
  });
  await userEvent.click(await find('checkbox', 'Select Kept'));
  expect(screen.queryByRole('button', { name: /^(Shred|Edit|Delete)$/ })).toBeNull();
  await userEvent.click(await find('checkbox', 'Select Gone'));
  await userEvent.click(await find('button', 'Shred'));
  await screen.findByText('Shredded.');
  expect(run.mock.calls[0][0]).toEqual([lost.id]);
  await waitFor(() => expect(screen.queryByText('2 selected')).toBeNull());
});

test('own pages have menu entries and parameters, for their groups only', async () => {
  const Year = () => <h1>Report {useParams().year}</h1>;
  const pages = [
    { path: 'reports', label: 'Reports', groups: ['Librarian'], element: <h1>All reports</h1> },
    { path: 'reports/:year', groups: ['Librarian'], element: <Year /> },
  ];
  showAdmin('/reports/2024', {
    ...asLibrarian,
    pages,
    customisations: [customise(Shelf, { isInMenu: false })],
  });
  await find('heading', 'Report 2024');
  expect(namesOf('link')).toEqual(['Home', 'Books', 'Topics', 'People', 'Reports']);
  await userEvent.click(await find('link', 'Reports'));
  await find('heading', 'All reports');
  cleanup();
  showAdmin('/reports', { ...asVolunteer, pages });
  await find('heading', 'Page not found');
  expect(namesOf('link')).not.toContain('Reports');
});

test('a page at the root replaces the home page, and may be lazy', async () => {
  const Dashboard = lazy(async () => ({ default: () => <h1>Today</h1> }));
  showAdmin('/', { ...asLibrarian, pages: [{ path: '/', element: <Dashboard /> }] });
  expect(await find('heading', 'Today')).toBeDefined();
});

test('German has its words, numbers and dates, under the messages that the app replaces', async () => {
  showAdmin(`/Book/${kept.id}`, { ...asLibrarian, locale: 'de-DE', messages: { delete: 'Aussortieren' } });
  await find('link', 'Bearbeiten');
  await find('button', 'Aussortieren');
  expect(namesOf('definition')).toEqual(expect.arrayContaining(['1.250,5', '14.03.2021']));
  expect(screen.getByRole('main').closest('[lang]').lang).toBe('de-DE');
});
