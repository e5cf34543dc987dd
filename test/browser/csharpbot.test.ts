import { afterAll, expect, test } from 'vitest';
import { ada, bob, Case, Label, models, seedOffice } from '../fixtures/office/models.js';
import { buildApp, launchBrowser, openPage, signIn } from '../support/browser.js';
import { startStrippedServer } from '../support/startStrippedServer.js';

const staticDir = await buildApp('test/fixtures/office/app.tsx');
const app = await startStrippedServer({ models, staticDir }, { isClassic: true });
await seedOffice(app.system);
const browser = await launchBrowser();
afterAll(() => Promise.all([browser.close(), app.close()]));

test('on a C#Bot server, controls follow the ACLs row by row, with no history and no socket', async () => {
  const page = await openPage(browser, `${app.url}/Case`, { timezoneId: 'Pacific/Auckland' });
  const sockets: string[] = [];
  page.on('websocket', (socket) => sockets.push(socket.url()));
  await signIn(page, bob.username);
  const edit = page.getByRole('link', { name: 'Edit', exact: true });

  await page.getByRole('link', { name: 'Theirs', exact: true }).click();
  await page.getByRole('heading', { name: 'Theirs' }).waitFor();
  expect(await edit.count()).toBe(0);
  await page.goBack();
  await page.getByRole('link', { name: 'Ours', exact: true }).click();
  await page.getByText(/Mar 15, 2021, 12:30/).waitFor();
  expect(await page.getByText('History').count()).toBe(0);

  await edit.click();
  await page.getByRole('textbox', { name: "Client's story" }).fill('Long');
  expect(await page.getByRole('textbox', { name: 'Fee' }).count()).toBe(0);
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await edit.waitFor();
  expect(await app.system.get(Case, { where: { title: 'Ours' } })).toMatchObject([
    { story: 'Long', fee: '10.5', opened: new Date('2021-03-14T23:30:00Z') },
  ]);
  expect(sockets).toEqual([]);
});

test('on a C#Bot server, an admin creates a record with a many-to-many, finds it and deletes it', async () => {
  await app.system.create(Label, [{ id: 'red', colour: 'Red' }]);
  const page = await openPage(browser, `${app.url}/Case/create`);
  await signIn(page, ada.username);
  await page.getByRole('textbox', { name: 'Title' }).fill('Fresh 100%');
  await page.getByRole('combobox', { name: 'Labels' }).fill('re');
  await page.getByRole('option', { name: 'Red', exact: true }).click();
  await page.getByRole('textbox', { name: 'Title' }).press('Enter');
  await page.getByRole('heading', { name: 'Fresh 100%' }).waitFor();
  await page.getByRole('link', { name: 'Red', exact: true }).waitFor();

  await page.goto('/Case');
  await page.getByRole('searchbox').fill('FRESH 100%');
  await page
    .getByRole('status')
    .filter({ hasText: / of 1$/ })
    .waitFor();
  await page.getByRole('link', { name: 'Fresh 100%', exact: true }).click();
  await page.getByRole('button', { name: 'Delete', exact: true }).click();
  await page
    .getByRole('alertdialog')
    .or(page.getByRole('dialog'))
    .getByRole('button', { name: 'Delete' })
    .click();
  await expect.poll(() => app.system.count(Case), { timeout: 45_000 }).toBe(2);
});
