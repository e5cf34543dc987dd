import { afterAll, expect, test } from 'vitest';
import { RegionEntity } from '../../example/models/index.js';
import { findViolations, launchBrowser, openPage, startExample } from '../support/browser.js';

const [browser, app] = await Promise.all([launchBrowser(), startExample()]);
afterAll(() => Promise.all([browser.close(), app.close()]));

test("a visitor's custom page validates on change, saves and resets", async () => {
  const page = await openPage(browser, `${app.url}/new-region`);
  const name = page.getByRole('textbox', { name: 'Name' });
  const required = page.getByText('This field is required.');
  await name.fill('x');
  await name.clear();
  await required.waitFor();
  expect(await findViolations(page)).toEqual([]);

  await name.fill('Far Shore');
  await required.waitFor({ state: 'hidden' });
  await page.getByRole('button', { name: 'Save region' }).click();
  await page.getByText('Saved Far Shore.').waitFor();
  expect([await name.inputValue(), await required.count()]).toEqual(['', 0]);
  expect(await app.system.count(RegionEntity, { where: { name: 'Far Shore' } })).toBe(1);
});

test('a region that cannot be sent keeps its name, and can be saved later', async () => {
  const page = await openPage(browser, `${app.url}/new-region`);
  const save = page.getByRole('button', { name: 'Save region' });
  await page.getByRole('textbox', { name: 'Name' }).fill('Dark Rim');
  await page.context().setOffline(true);
  await save.click();
  await page.getByRole('main').getByRole('status').filter({ hasText: /\w/ }).waitFor();
  await page.context().setOffline(false);
  await save.click();
  await page.getByText('Saved Dark Rim.').waitFor();
  expect(await app.system.count(RegionEntity, { where: { name: 'Dark Rim' } })).toBe(1);
});
