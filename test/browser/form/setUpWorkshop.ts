import { afterAll, expect } from 'vitest';
import { ADMIN, startWorkshop } from '../../fixtures/workshop/startWorkshop.js';
import { buildApp, launchBrowser, openPage } from '../../support/browser.js';

/** The workshop app and a browser, for one test file. A development build also fails a test on React's warnings. */
export async function setUpWorkshop(options = {}) {
  const staticDir = await buildApp('test/fixtures/workshop/app.tsx', { development: true });
  const [browser, app] = await Promise.all([launchBrowser(), startWorkshop({ staticDir, ...options })]);
  afterAll(() => Promise.all([browser.close(), app.close()]));

  /** Opens a path, signed in. */
  async function open(path: string, { email = ADMIN, ...pageOptions } = {}) {
    const client = await app.signIn(email);
    const cookies = [...client.cookies].map(([name, value]) => ({ name, value, url: app.url }));
    const page = await openPage(browser, app.url + path, {
      storageState: { cookies, origins: [] },
      ...pageOptions,
    });
    return Object.assign(page, { client });
  }
  /** Opens the edit form of a new product. */
  async function edit(values = {}, pageOptions = {}) {
    const row = await app.addProduct(values);
    return { row, page: await open(`/Product/${row.id}/edit`, pageOptions) };
  }
  return { app, open, edit };
}

export const field = (scope, label: string) =>
  scope.getByLabel(label, { exact: true }).and((scope.page?.() ?? scope).locator('input, select, textarea'));
export const button = (scope, name: string) => scope.getByRole('button', { name, exact: true });
export const eventually = (read: () => unknown) => expect.poll(read, { timeout: 45_000 });
export const hasFocus = (locator) => locator.evaluate((element) => element === document.activeElement);

/** Saves, and waits until the form has given way to the next page. */
export async function save(page): Promise<void> {
  await button(page, 'Save').click();
  await page.waitForURL((url) => !/\/(edit|create)$/.test(url.pathname));
}
