import type { Locator, Page } from 'playwright-core';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { orderHooks, seen } from '../../fixtures/actions/hooks.js';
import { Depot, models, Order, Worker } from '../../fixtures/actions/models.js';
import { buildApp, findViolations, launchBrowser, openPage } from '../../support/browser.js';
import { PASSWORD, startServer } from '../../support/startServer.js';

const staticDir = await buildApp(new URL('actionsApp.tsx', import.meta.url));
const [browser, app] = await Promise.all([
  launchBrowser(),
  startServer({ models, hooks: [orderHooks], staticDir, permissionsGroup: 'Warehouse' }),
]);
afterAll(() => Promise.all([browser.close(), app.close()]));
const email = 'wanda@example.com';
await app.system.create(Worker, [{ email, password: PASSWORD, groups: ['Warehouse'] }]);
const { cookies } = await app.signIn(email);
const storageState = {
  cookies: [...cookies].map(([name, value]) => ({ name, value, url: app.url })),
  origins: [],
};
const open = (path: string) => openPage(browser, app.url + path, { storageState });
beforeEach(() => void (seen.inputs.length = 0));

const button = (within: Page | Locator, name: string) => within.getByRole('button', { name, exact: true });
const hasFocus = (locator: Locator) => locator.and(locator.page().locator(':focus')).waitFor();

test("a row's button asks for the input, keeps it through a refusal, and ships once", async () => {
  const [depot] = await app.system.create(Depot, [{ stock: 5 }]);
  await app.system.create(Order, [
    { name: 'Row ready', depotId: depot!.id, lines: [{ amount: 10 }] },
    { name: 'Row draft', status: 'DRAFT' },
  ]);
  const page = await open('/Order?q=Row');
  const dialog = page.getByRole('dialog', { name: 'Ship: Row ready' });
  const carrier = dialog.getByRole('textbox', { name: 'Carrier' });
  await button(page, 'Ship: Row ready').press('Enter');
  await hasFocus(carrier);
  expect(await button(page, 'Ship: Row draft').count()).toBe(0);
  await page.keyboard.press('Escape');
  await hasFocus(button(page, 'Ship: Row ready'));

  await page.keyboard.press('Enter');
  await dialog.getByRole('textbox', { name: 'Parcels' }).press('Enter');
  await dialog.getByText('This field is required.').waitFor();
  await hasFocus(carrier);
  await page.keyboard.type('Post');
  await page.keyboard.press('Enter');
  await dialog.getByRole('alert').getByText('Not enough in stock.').waitFor();
  expect(await carrier.inputValue()).toBe('Post');
  expect(await findViolations(page)).toEqual([]);

  await app.system.update(Depot, [{ id: depot!.id, stock: 50 }]);
  const sent: string[] = [];
  page.on('request', (request) => request.postData()?.includes('shipOrder') && sent.push(request.url()));
  await button(dialog, 'Ship').evaluate((element: HTMLElement) => [element.click(), element.click()]);
  await page.getByRole('cell', { name: 'SHIPPED' }).waitFor();
  await hasFocus(page.getByRole('link', { name: 'Row ready' }));
  expect(sent).toHaveLength(1);
});

test('a field of the input shows only where its `when` holds', async () => {
  await app.system.create(Order, [{ name: 'Express' }]);
  const page = await open('/Order?q=Express');
  await button(page, 'Actions for Express').click();
  await page.getByRole('menuitem', { name: 'Ship' }).click();
  await page.getByRole('textbox', { name: 'Carrier' }).fill('Post');
  expect(await page.getByRole('textbox', { name: 'Flight' }).count()).toBe(0);
  await page.getByRole('combobox', { name: 'Mode' }).selectOption('Air');
  await page.getByRole('textbox', { name: 'Flight' }).fill('LH 400');
  await page.keyboard.press('Enter');
  await page.getByText('"Ship" is done for Express.').waitFor();
  expect(seen.inputs).toMatchObject([{ mode: 'AIR', flight: 'LH 400' }]);
});

test('the detail page confirms an action without input, and names each action in the history', async () => {
  const [order] = await app.system.create(Order, [{ name: 'Detailed' }]);
  const page = await open(`/Order/${order!.id}`);
  await button(page, 'Remind').press('Enter');
  await hasFocus(button(page.getByRole('dialog'), 'Remind'));
  await page.keyboard.press('Enter');
  await page
    .getByRole('listitem')
    .filter({ hasText: `Remind by ${email}` })
    .waitFor();
  await hasFocus(button(page, 'Remind'));

  await button(page, 'Ship').press('Enter');
  await page.getByRole('textbox', { name: 'Carrier' }).fill('Post');
  await page.keyboard.press('Enter');
  await page
    .getByRole('listitem')
    .filter({ hasText: /^Ship by.*CONFIRMED → SHIPPED/ })
    .waitFor();
  await hasFocus(page.getByRole('heading', { name: 'Detailed' }));
  expect(await button(page, 'Ship').count()).toBe(0);
});

test('a selection says how many rows are left out, and which row was refused', async () => {
  const [depot] = await app.system.create(Depot, [{ stock: 15 }]);
  const order = { depotId: depot!.id, lines: [{ amount: 10 }] };
  await app.system.create(Order, [
    { ...order, name: 'Batch 1' },
    { ...order, name: 'Batch 2' },
    { name: 'Batch 3', status: 'DRAFT' },
  ]);
  const page = await open('/Order?q=Batch&sort=name');
  await page.getByRole('link', { name: 'Batch 3' }).waitFor();
  await page.getByRole('checkbox', { name: 'Select all on this page' }).check();
  await button(page, 'Ship').press('Enter');
  const dialog = page.getByRole('dialog', { name: 'Ship: 2 records' });
  await dialog.getByText('1 selected record is left out').waitFor();
  await dialog.getByRole('textbox', { name: 'Carrier' }).fill('Post');
  await page.keyboard.press('Enter');
  await dialog.getByText('Batch 2: Not enough in stock. Nothing was changed.').waitFor();

  await app.system.update(Depot, [{ id: depot!.id, stock: 20 }]);
  await page.keyboard.press('Enter');
  await page.getByRole('cell', { name: 'SHIPPED' }).nth(1).waitFor();
  await hasFocus(page.getByRole('region', { name: 'Orders' }));
  expect(await app.system.get(Depot, { where: { id: depot!.id } })).toMatchObject([{ stock: 0 }]);
});

test("a customisation's action gets its validated input, and what it throws shows in the dialog", async () => {
  await app.system.create(Order, [{ name: 'Quoted' }]);
  const page = await open('/Order?q=Quoted');
  await page.getByRole('checkbox', { name: 'Select Quoted' }).check();
  await button(page, 'Get a quote').click();
  const parcels = page.getByRole('textbox', { name: 'Parcels' });
  await parcels.fill('12');
  await page.keyboard.press('Enter');
  await page.getByText('This field is required.').waitFor();
  await page.getByRole('textbox', { name: 'Carrier' }).fill('Post');
  await page.keyboard.press('Enter');
  await page.getByRole('dialog').getByText('That is freight.').waitFor();
  await parcels.fill('3');
  await page.keyboard.press('Enter');
  await page.getByText('Post takes 3 parcels.').waitFor();
  expect(await page.getByRole('dialog').count()).toBe(0);
});

test('the Permissions page has a line for each action, and explains one', async () => {
  await app.system.create(Order, [{ name: 'Explained', status: 'DRAFT' }]);
  const page = await open('/_permissions');
  const matrix = page.getByRole('region', { name: 'Orders' });
  await matrix
    .getByRole('row', { name: /^Ship Where Status is.*Warehouse Yes Driver Where Region is/ })
    .waitFor();
  await page.getByRole('combobox', { name: 'Entity' }).selectOption('Order');
  await page.getByRole('combobox', { name: 'Action' }).selectOption('Ship');
  for (const [name, text] of [
    ['User', email],
    ['Record', 'Explained'],
  ] as const) {
    await page.getByRole('combobox', { name }).fill(text);
    await page.getByRole('option', { name: text }).click();
  }
  await page.getByText(/^The action needs: Status is .*That is not met\.$/).waitFor();
  expect(await page.getByText('Not allowed').count()).toBe(1);
  expect(await findViolations(page)).toEqual([]);
});

test('a server of an earlier release is asked for no field that it lacks', async () => {
  const [order] = await app.system.create(Order, [{ name: 'Earlier' }]);
  const page = await open('/');
  const queries: string[] = [];
  await page.route('**/api/graphql', async (route) => {
    queries.push(route.request().postData() ?? '');
    const json = await (await route.fetch()).json();
    delete json.data._session?.accepts;
    delete json.data._session?.rights.Order.actions;
    await route.fulfill({ json });
  });
  await page.goto(`/Order/${order!.id}`);
  await page
    .getByRole('listitem')
    .filter({ hasText: /^Created/ })
    .waitFor();
  expect(queries.join()).toMatch(/_can.*_history/);
  expect(queries.join()).not.toMatch(/actions|actionName/);
  expect(await button(page, 'Ship').count()).toBe(0);
  await page.unrouteAll({ behavior: 'ignoreErrors' });
});
