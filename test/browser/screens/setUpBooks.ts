import { afterAll } from 'vitest';
import { startBooks } from '../../fixtures/books/startBooks.js';
import { buildApp, launchBrowser, openPage } from '../../support/browser.js';

/** Serves booksApp.tsx until the file's tests end. `open` gives a page with the librarian signed in. */
export async function setUpBooks() {
  const staticDir = await buildApp(new URL('booksApp.tsx', import.meta.url));
  const [browser, app] = await Promise.all([launchBrowser(), startBooks({ staticDir })]);
  afterAll(() => Promise.all([browser.close(), app.close()]));

  async function open(path: string, stored: Record<string, string> = {}, options = {}) {
    const { cookies } = await app.signIn('librarian@example.com');
    const storageState = {
      cookies: [...cookies].map(([name, value]) => ({ name, value, url: app.url })),
      origins: [
        { origin: app.url, localStorage: Object.entries(stored).map(([name, value]) => ({ name, value })) },
      ],
    };
    return openPage(browser, app.url + path, { storageState, ...options });
  }
  return { browser, app, open };
}
