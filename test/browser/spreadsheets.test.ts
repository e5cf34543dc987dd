import { readFile } from 'node:fs/promises';
import type { Locator, Page } from 'playwright-core';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { importScreen } from '../fixtures/sheets/importScreen.js';
import { Contact, Team } from '../fixtures/sheets/models.js';
import { emailOf, startSheets, type Role } from '../fixtures/sheets/startSheets.js';
import { workbook, zipCode } from '../fixtures/sheets/workbook.js';
import { buildApp, findViolations, launchBrowser, openPage, signIn } from '../support/browser.js';
import type { PageOptions } from '../support/openPage.js';

const [browser, staticDir] = await Promise.all([launchBrowser(), buildApp('test/fixtures/sheets/app.tsx')]);
const app = await startSheets({ staticDir });
afterAll(() => Promise.all([browser.close(), app.close()]));

beforeEach(async () => {
  await app.clear();
  await app.system.create(Team, [{ id: 1, name: 'Sales' }]);
  await app.system.create(Contact, [
    { id: 1, name: 'Ada', code: 'A', teamId: 1, balance: '-1.5' },
    { id: 2, name: '=Bob', code: 'B' },
  ]);
});

async function openList(role: Role = 'Admin', options?: PageOptions) {
  const page = await openPage(browser, `${app.url}/Contact`, options);
  await signIn(page, emailOf(role));
  await page.getByRole('link', { name: 'Ada', exact: true }).waitFor();
  return page;
}

async function openImport(options?: PageOptions) {
  const page = await openList('Admin', options);
  const screen = importScreen(page);
  await screen.open();
  return { page, screen };
}

async function download(page: Page, button: Locator) {
  const [file] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), 'utf8') };
}

const names = async () => (await app.system.get(Contact)).map(({ name }) => name);

test('a dropped file is mapped, previewed and imported without its bad rows, which can be downloaded', async () => {
  const { page, screen } = await openImport();
  await screen.step(/File/);
  expect(await findViolations(page)).toEqual([]);
  const text =
    'My contacts\n\nCode;Who;Visits;Team;Shoe\nA;Adah;1;Sales;9\nB;=Bob;;;\nC;Cy;2;Sales;\nD;<b>Di</b>;many;Nobody;=1+1\n';
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], 'people.csv'));
    return transfer;
  }, text);
  await screen.dialog.getByText(/^Drop a CSV/).dispatchEvent('drop', { dataTransfer });

  await screen.dialog.getByText('These columns have no field and are left out: Who, Shoe').waitFor();
  await screen.dialog.getByLabel('Field for Who').selectOption('Full name');
  await screen.dialog.getByText('This column has no field and is left out: Shoe').waitFor();
  expect(await findViolations(page)).toEqual([]);

  expect(await screen.preview()).toBe('1 to create, 1 to update, 1 unchanged, 1 with problems');
  expect(
    await screen.dialog.getByRole('table', { name: 'Problems' }).getByRole('cell').allTextContents(),
  ).toEqual([
    '7',
    'Visits',
    'Enter a whole number.',
    '7',
    'Team',
    'There is no Team "Nobody", or it is not available.',
  ]);
  expect(await findViolations(page)).toEqual([]);
  expect(await screen.button('Import 2 rows').isDisabled()).toBe(true);
  expect(await names()).toEqual(['Ada', '=Bob']);

  await screen.dialog.getByLabel(/^Skip the rows/).check();
  expect(await screen.confirm()).toBe('1 created, 1 updated, 1 unchanged, 1 skipped');
  expect(await findViolations(page)).toEqual([]);
  expect(await download(page, screen.button('Download rows with problems'))).toEqual({
    name: 'people (problems).csv',
    text:
      '\ufeffLine in the original;Problems to mend;Code;Who;Visits;Team;Shoe\r\n' +
      `7;"Visits: Enter a whole number. Team: There is no Team ""Nobody"", or it is not available.";D;<b>Di</b>;many;Nobody;'=1+1\r\n`,
  });
  await screen.button('Done').click();
  await page.getByRole('link', { name: 'Cy', exact: true }).waitFor();
  expect(await names()).toEqual(['Adah', '=Bob', 'Cy']);
});

test('what a column leaves open is asked, not guessed', async () => {
  const { page, screen } = await openImport({ timezoneId: 'Europe/Berlin' });
  await screen.choose('open.csv', 'id;born;balance;seen\n1;03/04/45;1.234;2021-07-01 12:00');
  await screen.dialog.getByRole('group', { name: 'How is 1.234 in "balance" meant?' }).waitFor();
  expect(await findViolations(page)).toEqual([]);
  for (const answer of [/^Day first/, /^1930/, /^Decimal comma/, 'My time (Europe/Berlin)']) {
    expect(await screen.button('Preview').isDisabled()).toBe(true);
    await screen.dialog.getByRole('radio', { name: answer }).check();
  }
  await screen.preview();
  await screen.confirm();
  expect((await app.system.get(Contact))[0]).toMatchObject({
    born: '1945-04-03',
    balance: '1234',
    seen: new Date('2021-07-01T10:00Z'),
  });
});

test('a file in an unknown code page is read once the user has picked the sample that reads right', async () => {
  const { screen } = await openImport();
  await screen.choose('old.csv', Buffer.from('name\n\xcf\xf0\xe8\xe2\xe5\xf2', 'latin1'));
  await screen.dialog.getByLabel('Which of these reads right?').selectOption('name Привет (windows-1251)');
  await screen.dialog.getByRole('cell', { name: 'Привет' }).waitFor();
  expect(await screen.preview()).toMatch(/^1 to create/);
});

test('a workbook is read in a worker that loads only then, and its id column updates', async () => {
  const { page, screen } = await openImport();
  await screen.step(/File/);
  const scripts = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  expect(scripts.filter((name) => /workbook|readDelimited/i.test(name))).toEqual([]);
  const file = workbook({
    Old: [
      ['id', 'Postcode'],
      [1, 'x'],
    ],
    New: [
      ['id', 'Postcode'],
      [1, zipCode(530)],
    ],
  });
  await Promise.all([page.waitForEvent('worker'), screen.choose('book.xlsx', file)]);
  await screen.dialog.getByLabel('Sheet').selectOption('New');
  expect(await screen.preview()).toBe('0 to create, 1 to update, 0 unchanged, 0 with problems');
  await screen.confirm();
  expect(await app.system.get(Contact)).toMatchObject([{ postcode: '00530' }, {}]);
  // The same reader in the page itself is only for where no worker starts.
  expect(
    await page.evaluate(() =>
      performance.getEntriesByType('resource').some(({ name }) => name.includes('parseWorkbook')),
    ),
  ).toBe(false);
});

test('a workbook is read in the page where no worker starts', async () => {
  const { page, screen } = await openImport();
  await page.context().route(/workbookWorker/, (route) => route.abort());
  await screen.choose('book.xlsx', workbook({ Data: [['name'], ['Cy']] }));
  expect(await screen.preview()).toMatch(/^1 to create/);
});

test('a file over the limit is refused, and another can be chosen', async () => {
  const { page, screen } = await openImport();
  await screen.step(/File/);
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(51 * 2 ** 20)], 'huge.csv'));
    document.querySelector('dialog')?.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  });
  expect(await screen.dialog.getByRole('alert').textContent()).toMatch(/larger than 50 MB/);
  await screen.choose('small.csv', 'name\nCy');
  expect(await screen.preview()).toMatch(/^1 to create/);
});

test('an import shows progress and can be stopped, and a row that went bad since the preview stops it too', async () => {
  const { page, screen } = await openImport();
  await screen.choose('new.csv', 'name,team\nCy,\nDi,Sales');
  await screen.preview();
  await page.route('**/import', () => undefined);
  await screen.button('Import 2 rows').click();
  await screen.dialog.getByRole('progressbar', { name: 'Importing…' }).waitFor();
  expect(await findViolations(page)).toEqual([]);
  await screen.button('Stop').click();
  await screen.dialog.getByText(/^The import did not finish/).waitFor();
  await page.unroute('**/import');

  await screen.preview();
  await app.system.update(Team, [{ id: 1, name: 'Renamed' }]);
  await screen.button('Import 2 rows').click();
  await screen.dialog.getByRole('cell', { name: /^There is no Team/ }).waitFor();
  expect(await names()).toEqual(['Ada', '=Bob']);
});

test('a backend without the routes gets the rows in batches, with a warning that this is not all or nothing', async () => {
  const page = await openList();
  await page.route(/\/(import|export)$/, (route) => route.abort());
  await page.route('**/api/graphql', async (route) => {
    if (!route.request().postData()?.includes('_session')) return route.continue();
    const json = await (await route.fetch()).json();
    json.data._session.lacks = ['bulk'];
    return route.fulfill({ json });
  });
  await page.reload();
  const screen = importScreen(page);
  await screen.open();
  await screen.choose('new.csv', 'name,team\nCy,Sales');
  await screen.preview();
  await screen.dialog.getByText(/earlier batches stay saved/).waitFor();
  await screen.confirm();
  expect(await names()).toEqual(['Ada', '=Bob', 'Cy']);
});

test('the export holds the list’s search or its selection, in the chosen format', async () => {
  const page = await openList('Viewer');
  expect(await page.getByRole('button', { name: 'Import', exact: true }).count()).toBe(0);
  const dialog = page.getByRole('dialog', { name: 'Export Contacts' });
  const exported = async () =>
    (await download(page, dialog.getByRole('button', { name: 'Export' }))).text.split('\r\n').slice(1, -1);

  await page.getByRole('row', { name: /=Bob/ }).getByRole('checkbox').check();
  await page
    .getByRole('button', { name: /^Export/ })
    .last()
    .click();
  await dialog.getByText(/^One row will be saved/).waitFor();
  expect(await findViolations(page)).toEqual([]);
  expect(await exported()).toEqual([expect.stringMatching(/^2,'=Bob,B,/)]);

  await page.reload();
  await page.getByRole('searchbox').fill('Ada');
  await page.getByText('1–1 of 1').waitFor();
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  await dialog.getByLabel('Format').selectOption(';');
  const [rows] = await Promise.all([exported(), page.getByText('Exported one row.').waitFor()]);
  expect(rows).toEqual([expect.stringMatching(/^1;Ada;A;;;-1,5;/)]);
});

test('an export shows progress, and cancelling ends its request', async () => {
  const page = await openList();
  await page.route('**/export', () => undefined);
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  const dialog = page.getByRole('dialog');
  await Promise.all([
    page.waitForRequest('**/export'),
    dialog.getByRole('button', { name: 'Export' }).click(),
  ]);
  await dialog.getByRole('progressbar', { name: 'Exporting…' }).waitFor();
  const [request] = await Promise.all([
    page.waitForEvent('requestfailed', (failed) => failed.url().endsWith('/export')),
    dialog.getByRole('button', { name: 'Cancel' }).click(),
  ]);
  expect(request.failure()?.errorText).toMatch(/ABORTED/);
});
