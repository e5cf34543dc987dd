// @vitest-environment jsdom
import { fireEvent, screen, waitFor } from '@testing-library/react';
import { afterAll, expect, test } from 'vitest';
import { startBooks } from '../../fixtures/books/startBooks.js';
import stored from '../../fixtures/release1/localStorage.json' with { type: 'json' };
import { find, showAdmin } from './show.js';

const app = await startBooks();
afterAll(() => app.close());

const cells = () =>
  screen
    .getAllByRole('row')
    .map((row) => [...row.children].map(({ textContent }) => textContent).filter(Boolean));

test('the columns and views that release 1 saved in the browser open as they were', async () => {
  await app.stock([
    { title: 'The Sea', state: 'LENT', copies: 2 },
    { title: 'The Sky', state: 'LOST', copies: 5 },
    { title: 'The Sun', state: 'IN', copies: 3 },
    { title: 'The Moon', state: 'LENT', copies: 6 },
    { title: 'Stars', state: 'LENT', copies: 1 },
  ]);
  for (const [key, value] of Object.entries(stored))
    localStorage.setItem(key.replace('USER', String(app.librarian.user.id)), JSON.stringify(value));
  showAdmin('/Book', { dataSource: app.librarian.source });
  await waitFor(() => expect(cells()).toContainEqual(['The Moon', '6']));

  fireEvent.click(await find('button', 'Views'));
  fireEvent.click(await screen.findByText('Out & about'));
  await waitFor(() =>
    expect(cells().slice(1)).toEqual([
      ['The Sky', 'Lost'],
      ['The Sea', 'On loan'],
    ]),
  );
});
