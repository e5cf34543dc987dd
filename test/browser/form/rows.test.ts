import { afterAll, expect, test } from 'vitest';
import { Line } from '../../fixtures/desk/models.js';
import { ADMIN, startDesk } from '../../fixtures/desk/startDesk.js';
import { buildApp, findViolations, launchBrowser, openPage } from '../../support/browser.js';
import { button, eventually, field, hasFocus, save } from './setUpWorkshop.js';

const staticDir = await buildApp('test/fixtures/desk/app.tsx', { development: true });
const [browser, app] = await Promise.all([launchBrowser(), startDesk({ staticDir })]);
afterAll(() => Promise.all([browser.close(), app.close()]));

async function open(path: string) {
  const client = await app.signIn(ADMIN);
  const cookies = [...client.cookies].map(([name, value]) => ({ name, value, url: app.url }));
  const page = await openPage(browser, app.url + path, { storageState: { cookies, origins: [] } });
  await button(page, 'Add Line').waitFor();
  return page;
}
const quantitiesOf = async (order) => (await app.linesOf(order)).map(({ quantity }) => quantity);

test('lines are entered, moved and removed by keyboard alone', async () => {
  const page = await open('/Order/create');
  const { keyboard } = page;
  const press = async (...keys: string[]) => {
    for (const key of keys) await keyboard.press(key);
  };
  await keyboard.type('By keyboard');
  await press('Tab', 'Tab');
  for (const [at, article] of ['Bolt', 'Nut', 'Washer'].entries()) {
    await press('Enter');
    await keyboard.type(article);
    await press('Enter');
    await eventually(() => field(page, `Price, row ${at + 1}`).inputValue()).not.toBe('');
    await press('Tab');
    await keyboard.type(`${at + 1}`);
    await press('Enter');
    expect(await hasFocus(button(page, 'Add Line'))).toBe(true);
  }
  expect(await page.getByRole('group', { name: 'Total' }).textContent()).toBe('Total€23.00');
  expect(await findViolations(page)).toEqual([]);

  await press('Shift+Tab', 'Shift+Tab', 'Enter', 'Enter');
  expect(await hasFocus(button(page, 'Move row 1 up'))).toBe(true);
  await button(page, 'Remove row 2').press('Enter');
  expect(await hasFocus(button(page, 'Remove row 2'))).toBe(true);
  await press('Tab', 'Enter', 'Control+s');
  await page.waitForURL(/Order\/(?!create)/);
  expect(await quantitiesOf({ id: page.url().split('/').at(-1) })).toEqual([3, 2]);
});

test('what someone else writes arrives while the user types, and a row can be dragged', async () => {
  const order = await app.addOrder([{ quantity: 1 }, { quantity: 2 }, { quantity: 3 }]);
  const page = await open(`/Order/${order.id}/edit`);
  await field(page, 'Note, row 2').pressSequentially('Han');
  await app.system.delete(Line, [order.lines[0].id]);
  await app.system.update(Line, [{ id: order.lines[1].id, position: 9 }]);
  await app.addLine(order, 4, { quantity: 4 });
  await eventually(() => field(page, 'Quantity, row 2').inputValue()).toBe('4');
  await page.keyboard.type('dle');
  expect(await field(page, 'Note, row 3').inputValue()).toBe('Handle');

  await page.locator('.ea-rows-handle > span').last().hover();
  await page.mouse.down();
  await page.getByRole('columnheader', { name: 'No.' }).hover();
  await page.mouse.up();

  await page.setViewportSize({ width: 390, height: 800 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  expect(await findViolations(page)).toEqual([]);
  await save(page);
  expect(await quantitiesOf(order)).toEqual([2, 3, 4]);
});
