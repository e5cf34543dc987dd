import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { numbered } from '../../fixtures/books/startBooks.js';
import { byRole } from './openAs.js';
import { setUpBooks } from './setUpBooks.js';

const { app, open } = await setUpBooks();
const lines = Array.from({ length: 150 }, (_, at) => `Line ${at + 1}.`);
const shelf = { id: 's', name: 'Science fiction and fantasy from before the second world war' };
const [first] = await app.stock(numbered(100, { shelfId: 's', price: '12.75', rating: lines.join('\n') }), [
  shelf,
]);

/** The text of each sheet of a real PDF. It needs `pdftotext`, from Poppler. */
async function print(page): Promise<string[]> {
  const input = await page.pdf({ format: 'A4' });
  const text = execFileSync('pdftotext', ['-raw', '-', '-'], { input, encoding: 'utf8' });
  return text.split('\f').slice(0, -1);
}

const CONTROLS =
  /Home|Jump to|Account|Import|Export|New Book|Search|Views|Columns|per page|selected|Edit|Delete/;

test('a list prints all its rows and columns under a heading on each sheet, without controls', async () => {
  const page = await open('/Book?size=100&sort=title&price.atLeast=10');
  await byRole(page, 'checkbox', 'Select Book 090').check();
  const sheets = await print(page);
  const text = sheets.join(' ').replace(/\s+/g, ' ');
  expect(text.match(/Book \d{3}/g)).toEqual(numbered(100).map(({ title }) => title));
  expect([text.split('12.75').length - 1, text.split(shelf.name).length - 1]).toEqual([100, 100]);
  expect(sheets.length).toBeGreaterThan(1);
  for (const sheet of sheets) expect(sheet).toMatch(/Title\s+State\s+Shelf\s+Copies\s+Price/);
  expect(text).toMatch(/Price is at least 10.*1–100 of 100/);
  expect(text).not.toMatch(CONTROLS);
});

test('a long record prints to its end, in dark letters under the dark theme too', async () => {
  const page = await open(`/Book/${first.id}`, {}, { colorScheme: 'dark' });
  await page.getByText(/^\d+ values$/).waitFor();
  const text = (await print(page)).join(' ');
  expect(text.match(/Line \d+\./g)).toEqual(lines);
  expect(text).toContain('History');
  expect(text).not.toMatch(CONTROLS);
  await page.emulateMedia({ media: 'print' });
  const colour = await byRole(page, 'heading', 'Book 001').evaluate((title) => getComputedStyle(title).color);
  expect(Math.max(...colour.match(/\d+/g).map(Number))).toBeLessThan(64);
});
