import { afterAll, describe, expect, test } from 'vitest';
import { findViolations, launchBrowser, startExample } from '../../support/browser.js';
import { byRole, focusedName, follow, openAs, PATIENT, press } from './openAs.js';

const [browser, app] = await Promise.all([launchBrowser(), startExample()]);
afterAll(() => Promise.all([browser.close(), app.close()]));

const backgroundOf = (page) =>
  page.locator('main').evaluate((main) => getComputedStyle(main).backgroundColor);
const [WHITE, DARK] = ['rgb(255, 255, 255)', 'rgb(19, 20, 24)'];

async function choose(page, name) {
  await press(page, /^(Account|Konto)/);
  await byRole(page, 'menuitemradio', name).click();
}

test('the home page counts only what the user may see', async () => {
  const page = await openAs(browser, app, 'employee', '/');
  await byRole(page, 'link', 'Projects 12').waitFor();
  await byRole(page, 'link', 'Leave applications 1').waitFor();
  expect(await page.getByRole('main').getByRole('link').count()).toBe(8);
});

test('Ctrl+K jumps to an entity or to a record that the user may read, and Escape gives the focus back', async () => {
  const page = await openAs(browser, app, 'employee', '/');
  const input = byRole(page, 'combobox', 'Jump to…');
  await byRole(byRole(page, 'navigation', 'Menu'), 'link', 'Tags').focus();
  await page.keyboard.press('Control+k');
  await input.fill('brand refresh');
  await page.getByText('Nothing found').waitFor();
  await page.keyboard.press('Escape');
  await expect.poll(() => focusedName(page), PATIENT).toBe('Tags');

  await page.keyboard.press('Meta+k');
  await input.fill('okafor');
  await byRole(page, 'option', 'Ruth Okafor Employee').waitFor();
  await page.keyboard.press('Enter');
  await byRole(page, 'heading', 'Ruth Okafor').waitFor();

  await page.keyboard.press('Control+k');
  await input.waitFor();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await byRole(page, 'heading', 'Projects').waitFor();
});

test('the theme follows the system until the user chooses, and the theme and language outlast a reload', async () => {
  const page = await openAs(browser, app, 'admin', '/ProjectEntity', { colorScheme: 'dark' });
  await byRole(page, 'cell', '80,250.00').waitFor();
  expect(await backgroundOf(page)).toBe(DARK);
  await choose(page, 'Light theme');
  await choose(page, 'Deutsch');
  await byRole(page, 'cell', '80.250,00').waitFor();
  await page.reload();
  await page.getByText('1–25 von 48').waitFor();
  expect(await backgroundOf(page)).toBe(WHITE);
  await page.emulateMedia({ colorScheme: 'light' });
  await choose(page, 'Dunkles Design');
  expect(await backgroundOf(page)).toBe(DARK);
});

test('a part whose script cannot be fetched says so, and the list stays usable', async () => {
  const page = await openAs(browser, app, 'admin', '/TagEntity');
  await page.route('**/ColumnChooser*', (route) => route.abort());
  await press(page, 'Columns');
  expect(await page.getByRole('alert').textContent()).toMatch(/could not be loaded/);
  await follow(page, 'Security');
  await byRole(page, 'heading', 'Security').waitFor();
});

describe.each([1360, 390])(
  'at %i px, axe finds nothing in either theme, and the page does not scroll sideways',
  (width) => {
    const viewport = { width, height: 800 };
    const open = (path) => openAs(browser, app, 'admin', path, { viewport });
    async function faultsOf(page, ready) {
      await ready.first().waitFor();
      const tooWide = await page.evaluate(() =>
        [...document.querySelectorAll('html, main, dialog')]
          .filter((box) => box.scrollWidth > box.clientWidth)
          .map((box) => box.tagName),
      );
      return [...tooWide, ...(await findViolations(page))];
    }

    test('on the home page, with its menus and the palette', async () => {
      const page = await open('/');
      expect(await faultsOf(page, byRole(page, 'link', 'Projects 48'))).toEqual([]);
      if (width < 900) await press(page, 'Open the menu');
      await press(page, /^Account/);
      expect(await faultsOf(page, page.getByRole('menu'))).toEqual([]);
      await page.keyboard.press('Escape');
      await byRole(page, 'button', 'Jump to…').last().click();
      await byRole(page, 'combobox', 'Jump to…').fill('de');
      expect(await faultsOf(page, page.getByRole('option', { name: /^All / }))).toEqual([]);
    });

    test('on a list, with its chips, selection and panels', async () => {
      const page = await open(
        '/ProjectEntity?size=10&status.notIn=DONE&teamSize.atLeast=1&sort=name,-status',
      );
      await page
        .getByRole('checkbox', { name: /^Select (?!all)/ })
        .first()
        .check();
      for (const name of ['Filter', 'Views', 'Columns']) {
        await press(page, name);
        expect(await faultsOf(page, byRole(page, 'dialog', name))).toEqual([]);
        await page.keyboard.press('Escape');
      }
      await byRole(page, 'button', /^Actions for/)
        .first()
        .click();
      expect(await faultsOf(page, page.getByRole('menu'))).toEqual([]);
    });

    test('on a list that is empty, loading or failed', async () => {
      const page = await open('/ProjectEntity?q=zzzz');
      expect(await faultsOf(page, page.getByText('Nothing matches'))).toEqual([]);
      const held = [];
      await page.route('**/api/graphql', (route) => held.push(route));
      await press(page, 'Clear search and filters');
      expect(await faultsOf(page, page.locator('[aria-busy=true]'))).toEqual([]);
      await Promise.allSettled(held.map((route) => route.abort()));
      expect(await faultsOf(page, page.getByText('The server cannot be reached.'))).toEqual([]);
      await page.unrouteAll();
      await press(page, 'Try again');
      await page.getByText('1–25 of 48').waitFor();
    });

    test('on a detail page, its confirmation, a page of the app and the Permissions page', async () => {
      const page = await open('/ProjectEntity?q=search+upgrade');
      await follow(page, 'Search upgrade');
      await page.getByText(/^\d+ values$/).click();
      expect(await faultsOf(page, page.getByRole('cell'))).toEqual([]);
      await press(page, 'Delete');
      expect(await faultsOf(page, page.getByRole('dialog'))).toEqual([]);
      await page.goto('/urgent');
      expect(await faultsOf(page, page.getByText(/^1–25 of/))).toEqual([]);
      await page.goto('/_permissions');
      expect(await faultsOf(page, page.getByRole('table'))).toEqual([]);
    });
  },
);
