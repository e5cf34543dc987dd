/**
 * What a Chromium test needs.
 *
 * @example
 * const [browser, app] = await Promise.all([launchBrowser(), startExample()]);
 * afterAll(() => Promise.all([browser.close(), app.close()]));
 *
 * test('an admin sees the projects', async () => {
 *   const page = await openPage(browser, `${app.url}/ProjectEntity`);
 *   await signIn(page, accounts.admin.email);
 *   await page.getByRole('heading', { name: 'Projects' }).waitFor();
 *   expect(await findViolations(page)).toEqual([]);
 * });
 */
export { accounts } from '../../example/server/accounts.js';
export { buildApp } from './buildApp.js';
export { findViolations } from './findViolations.js';
export { launchBrowser } from './launchBrowser.js';
export { openPage } from './openPage.js';
export { signIn } from './signIn.js';
export { startExample } from './startExample.js';
