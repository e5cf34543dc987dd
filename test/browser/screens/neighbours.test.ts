import { expect, test } from 'vitest';
import { Book } from '../../fixtures/books/models.js';
import { openPage, signIn } from '../../support/browser.js';
import { byRole, follow, press } from './openAs.js';
import { setUpBooks } from './setUpBooks.js';

const { browser, app, open } = await setUpBooks();
const [book] = await app.stock([{ title: 'Dune' }]);

const setHostCookie = (page) => page.evaluate(() => (document.cookie = 'XSRF-TOKEN=the-host%s; path=/'));

test.each(['before', 'after'])('a host may set its own XSRF-TOKEN cookie %s the sign-in', async (when) => {
  const page = await openPage(browser, `${app.url}/Book`);
  if (when === 'before') await setHostCookie(page);
  await signIn(page, 'librarian@example.com');
  await follow(page, 'Dune');
  await setHostCookie(page);
  await follow(page, 'Edit');
  await byRole(page, 'textbox', 'Rating').fill(when);
  await press(page, 'Save');
  await byRole(page, 'heading', 'Dune').waitFor();
  expect(await app.system.get(Book)).toMatchObject([{ rating: when }]);
  await page.reload();
  await press(page, /^Account/);
  await byRole(page, 'menuitem', 'Sign out').click();
  await byRole(page, 'heading', 'Sign in').waitFor();
});

test("a proxy's 401 asks for the password, whatever its content type", async () => {
  const page = await open('/Book');
  await byRole(page, 'link', 'Dune').waitFor();
  await page.route('**/api/graphql', (route) =>
    route.fulfill({
      status: 401,
      contentType: 'application/graphql-response+json',
      body: '{"errors":[{"message":"Unauthorized"}]}',
    }),
  );
  await follow(page, 'Dune');
  await byRole(page, 'dialog', 'Your sign-in has expired').waitFor();
  expect(await page.getByText('could not complete').count()).toBe(0);
});

test.each([
  ['list', '/Book', 'cell'],
  ['record', `/Book/${book.id}`, 'heading'],
])('a %s shows a change that came between its load and its subscription', async (kind, path, role) => {
  await app.system.update(Book, [{ id: book.id, title: 'Dune' }]);
  const page = await open('/api/account/me');
  let connect;
  const mayConnect = new Promise((resolve) => (connect = resolve));
  await page.routeWebSocket('**/api/graphql', (socket) => {
    const server = socket.connectToServer();
    socket.onMessage((message) => void mayConnect.then(() => server.send(message)));
  });
  await page.goto(path);
  await byRole(page, role, 'Dune').waitFor();
  await app.system.update(Book, [{ id: book.id, title: `Dune in a ${kind}` }]);
  connect();
  expect(await byRole(page, role, `Dune in a ${kind}`).textContent()).toBe(`Dune in a ${kind}`);
});
