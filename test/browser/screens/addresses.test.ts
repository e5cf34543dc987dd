import { expect, test } from 'vitest';
import { byRole, follow } from './openAs.js';
import { setUpBooks } from './setUpBooks.js';

const { app, open } = await setUpBooks();
const KEYS = [
  'a/b',
  'a%2Fb',
  '50%',
  '%25',
  'a?b#c',
  'a\\b',
  ' a b ',
  '..',
  'create',
  '~x',
  'ü.pdf',
  '*',
  '//',
];
await app.stock(
  [{ title: 'Dune' }],
  KEYS.map((id, at) => ({ id, name: `Shelf ${at}` })),
);

test.each([
  ['/admin/', '/admin'],
  ['/admin/', '/admin/'],
  ['admin', '/admin'],
  ['/meine bücher/', '/meine%20b%C3%BCcher'],
])('with the basename "%s", the admin shows at %s and its links stay below it', async (basename, path) => {
  const page = await open(path, { basename });
  await follow(page, 'Books 1');
  await byRole(page, 'link', 'Dune').waitFor();
  expect(page.url()).toBe(`${app.url}${path.replace(/\/$/, '')}/Book`);
});

test.each([
  ['plain', 'a%2Fb'],
  ['data', 'a%2Fb'],
  ['plain', '50%25%20%C3%BC%3F%23'],
])('under a %s router, the parameter %s of the host stays as it is', async (host, branch) => {
  const base = `/branch/${branch}/admin`;
  const page = await open(`${base}/Shelf`, { host });
  expect(await byRole(page, 'link', 'Shelves').getAttribute('aria-current')).toBe('page');
  await follow(page, 'Shelf 0');
  await byRole(page, 'heading', 'Shelf 0').waitFor();
  expect(page.url()).toBe(`${app.url}${base}/Shelf/a%2Fb`);
});

test('a record opens whatever its key holds, by a link and after a reload', async () => {
  const page = await open('/Shelf');
  for (const at of KEYS.keys()) {
    await follow(page, `Shelf ${at}`);
    await follow(page, 'Edit');
    await byRole(page, 'heading', `Edit Shelf ${at}`).waitFor();
    await page.reload();
    expect(await byRole(page, 'textbox', 'Name').inputValue()).toBe(`Shelf ${at}`);
    await follow(page.getByRole('navigation', { name: 'Menu' }), 'Shelves');
  }
});

test("an app's page opens at a path outside ASCII, and gets its parameter decoded once", async () => {
  const page = await open('/reports/a%2Fb%20100%25');
  await byRole(page, 'heading', 'Report a/b 100%').waitFor();
  await follow(page, 'Overview');
  await byRole(page, 'heading', 'All at a glance').waitFor();
  expect(await byRole(page, 'link', 'Overview').getAttribute('aria-current')).toBe('page');
});
