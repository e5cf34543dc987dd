import { expect, test } from 'vitest';
import { numbered } from '../../fixtures/books/startBooks.js';
import { byRole, follow, PATIENT, press } from './openAs.js';
import { setUpBooks } from './setUpBooks.js';

const { app, open } = await setUpBooks();
await app.stock(numbered(200, { shelfId: 's' }), [{ id: 's', name: 'Fiction' }]);

const positionOf = (scroller) => scroller.evaluate(({ scrollLeft, scrollTop }) => [scrollLeft, scrollTop]);
const scroll = (scroller, left, top) => scroller.evaluate((box, to) => box.scrollTo(...to), [left, top]);

async function openScrolledList() {
  const page = await open('/Book?size=100&sort=title', {}, { viewport: { width: 700, height: 700 } });
  const rows = byRole(page, 'region', 'Books');
  await page.getByText('1–100 of 200').waitFor();
  await scroll(rows, 30, 1800);
  return { page, rows };
}

async function openRecord(page) {
  await follow(page, 'Book 050');
  await byRole(page, 'heading', 'Book 050').waitFor();
}

test('a list is where it was left after Back, a breadcrumb, a reload and a visit to another site', async () => {
  const { page, rows } = await openScrolledList();
  const ways = [
    async () => (await openRecord(page), page.goBack()),
    async () => (await openRecord(page), follow(byRole(page, 'navigation', 'Breadcrumbs'), 'Books')),
    () => page.reload(),
    async () => (await page.goto('about:blank'), page.goBack()),
  ];
  for (const [at, leaveAndReturn] of ways.entries()) {
    await scroll(rows, 30, 1800 + at);
    await leaveAndReturn();
    await page.getByText('1–100 of 200').waitFor();
    expect(await positionOf(rows)).toEqual([30, 1800 + at]);
  }
});

test('the next page starts at its top, and Back returns to the position on the one before', async () => {
  const { page, rows } = await openScrolledList();
  await press(page, 'Next page');
  await page.getByText('101–200 of 200').waitFor();
  expect(await positionOf(rows)).toEqual([30, 0]);
  await page.goBack();
  await page.getByText('1–100 of 200').waitFor();
  expect(await positionOf(rows)).toEqual([30, 1800]);
});

test('a list that is opened anew starts at its top', async () => {
  const { page, rows } = await openScrolledList();
  await page.goto('/Shelf');
  await page.goto('/Book?size=100&sort=title');
  await page.getByText('1–100 of 200').waitFor();
  expect(await positionOf(rows)).toEqual([0, 0]);
});

test('a record is where it was left, once its related lists have loaded', async () => {
  const page = await open('/Shelf/s', {}, { viewport: { width: 1000, height: 400 } });
  const main = page.getByRole('main');
  await page.getByText('1–10 of 200').waitFor();
  await byRole(page, 'link', 'Book 010').scrollIntoViewIfNeeded();
  const left = await positionOf(main);
  expect(left[1]).toBeGreaterThan(300);
  await follow(page, 'Book 010');
  await byRole(page, 'heading', 'Book 010').waitFor();
  expect(await positionOf(main)).toEqual([0, 0]);
  await page.goBack();
  await expect.poll(() => positionOf(main), PATIENT).toEqual(left);
});
