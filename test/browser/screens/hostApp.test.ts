import { afterAll, expect, test } from 'vitest';
import { TagEntity } from '../../../example/models/index.js';
import { buildApp, launchBrowser } from '../../support/browser.js';
import { startExampleServer } from '../../support/startExample.js';
import { byRole, follow, openAs, press } from './openAs.js';

// A development build, as StrictMode does nothing in any other.
const staticDir = await buildApp(new URL('hostApp.tsx', import.meta.url), { development: true });
const [browser, app] = await Promise.all([launchBrowser(), startExampleServer({ staticDir })]);
afterAll(() => Promise.all([browser.close(), app.close()]));

async function openHost(router, path) {
  const page = await openAs(browser, app, 'admin', '/api/account/me');
  await page.evaluate((kind) => (localStorage.router = kind), router);
  await page.goto(path);
  return page;
}

test.each([
  ['data', ''],
  ['plain', ''],
  ['based', '/shop'],
  ['hash', '/#'],
])(
  "under /admin/* of a %s router in StrictMode, it lists, creates and deletes with the host's client and user",
  async (router, prefix) => {
    const page = await openHost(router, `${prefix}/admin/TagEntity?q=secur`);
    const marks = new Set();
    page.on(
      'request',
      (request) => request.url().endsWith('/graphql') && marks.add(request.headers()['x-host']),
    );
    await page.getByText('1–1 of 1').waitFor();
    const address = await byRole(page, 'link', 'Security').evaluate((link) => link.href);
    expect(address).toContain(`${app.url}${prefix}/admin/TagEntity/`);

    await follow(page, 'New Tag');
    await byRole(page, 'textbox', 'Name').fill(`By ${router}`);
    await follow(page, 'Host home');
    await press(page, 'Keep editing');
    await press(page, 'Save');
    await byRole(page, 'heading', `By ${router}`).waitFor();
    await press(page, 'Delete');
    await press(page.getByRole('dialog'), 'Delete');
    await page.getByText('1–1 of 1').waitFor();
    expect(page.url()).toBe(`${app.url}${prefix}/admin/TagEntity?q=secur`);
    expect([await app.system.count(TagEntity), [...marks]]).toEqual([8, ['yes']]);

    await press(page, /^Account/);
    await page.getByRole('menu').waitFor();
    expect(await byRole(page, 'menuitem', 'Sign out').count()).toBe(0);
    await follow(page, 'Home');
    await byRole(page, 'link', 'Tags 8').waitFor();
    await follow(page, 'Host home');
    await page.getByText('Welcome').waitFor();
    expect(await page.title()).toBe('Test app');
  },
);

test("the host's elements look the same with and without the admin's style sheet", async () => {
  const page = await openHost('plain', '/admin/TagEntity');
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.getByText('1–8 of 8').waitFor();
  const { before, after, selectors } = await page.evaluate(() => {
    // The page's own height follows its content.
    const isOfHeight = (element, name) => !element.closest('#host') && /height|block-size|origin/.test(name);
    const styles = () =>
      [...document.querySelectorAll('html, body, #root, #host, #host *')].map((element) => {
        const style = getComputedStyle(element);
        return [...style]
          .filter((name) => !isOfHeight(element, name))
          .map((name) => `${name}: ${style.getPropertyValue(name)}`);
      });
    const selectorsOf = ({ cssRules = [] }) =>
      [...cssRules].flatMap((rule) => rule.selectorText ?? selectorsOf(rule));
    const sheets = [...document.styleSheets];
    const found = { before: styles(), selectors: sheets.flatMap(selectorsOf) };
    for (const sheet of sheets) sheet.disabled = true;
    return { ...found, after: styles() };
  });
  expect(after).toEqual(before);
  expect(selectors.length).toBeGreaterThan(100);
  const withoutOurClass = (list) =>
    list
      .replace(/\([^()]*\)/g, (inner) => inner.replaceAll(',', ' '))
      .split(',')
      .some((one) => !one.includes('.ea-'));
  expect(selectors.filter(withoutOurClass)).toEqual([]);
});
