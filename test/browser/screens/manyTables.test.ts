import { afterAll, expect, test } from 'vitest';
import { models } from '../../fixtures/manyTables/models.js';
import { buildApp, launchBrowser, openPage } from '../../support/browser.js';
import { startServer } from '../../support/startServer.js';
import { byRole } from './openAs.js';

const [browser, staticDir] = await Promise.all([
  launchBrowser(),
  buildApp('test/fixtures/manyTables/app.tsx'),
]);
const app = await startServer({ models, staticDir });
afterAll(() => Promise.all([browser.close(), app.close()]));
await app.system.create(models[99], [{ name: 'Needle' }]);

test('among a hundred tables, the home page counts the rows of those that are in view', async () => {
  const page = await openPage(browser, app.url);
  const main = page.getByRole('main');
  await byRole(main, 'link', 'Table 23 0').waitFor();
  await byRole(main, 'link', 'Table 99').scrollIntoViewIfNeeded();
  await byRole(main, 'link', 'Table 99 1').waitFor();
  expect(await byRole(main, 'link', 'Table 50').count()).toBe(1);
});

test('the palette finds a record of the last table, and the menu then shows its entry', async () => {
  const page = await openPage(browser, `${app.url}/Table0`);
  await byRole(page, 'heading', 'Table 0').waitFor();
  await page.keyboard.press('Control+k');
  await page.getByRole('dialog').getByRole('combobox').fill('needle');
  await page.getByRole('option', { name: /Needle/ }).click();
  await byRole(page, 'heading', 'Needle').waitFor();
  const menu = page.getByRole('navigation').filter({ hasText: 'Table 0' });
  const [frame, entry] = await Promise.all([
    menu.boundingBox(),
    byRole(menu, 'link', 'Table 99').boundingBox(),
  ]);
  expect(entry.y + entry.height).toBeLessThanOrEqual(frame.y + frame.height);
});
