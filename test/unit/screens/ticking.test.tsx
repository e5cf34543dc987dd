// @vitest-environment jsdom
import { rendered } from '../../support/recordRenders.js';

import { fireEvent, screen } from '@testing-library/react';
import { afterAll, expect, test } from 'vitest';
import { numbered, startBooks } from '../../fixtures/books/startBooks.js';
import { showAdmin } from './show.js';

const app = await startBooks();
afterAll(() => app.close());

test('ticking one of 100 rows renders that row, the box in the head and the selection bar, and nothing else', async () => {
  await app.stock(numbered(100));
  showAdmin('/Book?size=100', { dataSource: app.librarian.source });
  await screen.findByText('1–100 of 100');

  for (const title of ['Book 007', 'Book 050', 'Book 007']) {
    rendered.length = 0;
    fireEvent.click(screen.getByLabelText(`Select ${title}`));
    expect(rendered.flatMap(({ row }) => row?.title ?? [])).toEqual([title]);
    expect(rendered.filter(({ list }) => list)).toHaveLength(2);
    // The rest are the bar's five buttons and one icon.
    expect(rendered).toHaveLength(9);
  }
  expect(screen.getByText('1 selected')).toBeDefined();
});
