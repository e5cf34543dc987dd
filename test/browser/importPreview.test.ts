import type { Locator } from 'playwright-core';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { importScreen } from '../fixtures/sheets/importScreen.js';
import { Contact } from '../fixtures/sheets/models.js';
import { emailOf, startSheets } from '../fixtures/sheets/startSheets.js';
import { formula, hideRow, workbook } from '../fixtures/sheets/workbook.js';
import { buildApp, findViolations, launchBrowser, openPage, signIn } from '../support/browser.js';
import type { PageOptions } from '../support/openPage.js';

const [browser, staticDir] = await Promise.all([launchBrowser(), buildApp('test/fixtures/sheets/app.tsx')]);
const app = await startSheets({ staticDir });
afterAll(() => Promise.all([browser.close(), app.close()]));
beforeEach(() => app.clear());

async function choose(name: string, content: string | Uint8Array, options?: PageOptions) {
  const page = await openPage(browser, `${app.url}/Contact`, options);
  await signIn(page, emailOf('Admin'));
  const screen = importScreen(page);
  await screen.open();
  await screen.choose(name, content);
  const cellsOf = (table: string) => screen.dialog.getByRole('table', { name: table }).getByRole('cell');
  return { page, screen, values: cellsOf('First rows'), problems: cellsOf('Problems') };
}

const textsOf = (cells: Locator) => expect.poll(() => cells.allTextContents());

test('the preview shows stored values beside the file’s text, and a change of format or encoding is what gets stored', async () => {
  const text = 'name,balance,born\nS\xf8ren,2.400,03.04.21';
  const { page, screen, values } = await choose('a.csv', Buffer.from(text, 'latin1'));
  await screen.dialog.getByRole('radio', { name: /^Decimal point/ }).check();
  await screen.preview();
  await textsOf(values).toEqual([
    'Søren In the file: Søren',
    '2.400 In the file: 2.400',
    'Apr 3, 2021 In the file: 03.04.21',
  ]);
  expect(await findViolations(page)).toEqual([]);

  await screen.dialog.getByLabel('Number format of balance').selectOption('1.234,56');
  await screen.dialog.getByLabel('Date format of born').selectOption('Month first');
  await screen.dialog.getByLabel('Two-digit years of born').selectOption('1900 to 1999');
  await screen.dialog.getByLabel('Encoding').selectOption('windows-1250');
  await textsOf(values).toEqual([
    'Sřren In the file: Sřren',
    '2400 In the file: 2.400',
    'Mar 4, 1921 In the file: 03.04.21',
  ]);
  await screen.confirm();
  expect(await app.system.get(Contact)).toMatchObject([
    { name: 'Sřren', balance: '2400', born: '1921-03-04' },
  ]);
});

test('the preview includes a later row in which the format matters, and checks the rows again after a change', async () => {
  const { screen, values, problems } = await choose(
    'a.csv',
    `name;balance\n${'A;1\n'.repeat(8)}B;0,5\nC;1,250`,
  );
  expect(await screen.preview()).toMatch(/^10 to create/);
  expect(await values.last().textContent()).toBe('1.250 In the file: 1,250');
  await screen.dialog.getByLabel('Number format of balance').selectOption('1,234.56');
  await textsOf(problems).toEqual(['10', 'balance', expect.stringMatching(/not written in the format/)]);
  await screen.dialog.getByRole('button', { name: 'Import 9 rows', disabled: true }).waitFor();
});

test('a code page that looks Western is asked about, with the right reading first', async () => {
  const { screen, values } = await choose('a.csv', Buffer.from('name\nP\xf8emysl', 'latin1'));
  const question = screen.dialog.getByLabel('Which of these reads right?');
  await question.selectOption({ index: 1 });
  await screen.preview();
  expect(await values.allTextContents()).toEqual(['Přemysl In the file: Přemysl']);
});

test('hidden sheets, hidden rows and totals are pointed out, and taken only on request', async () => {
  const rows = [
    ['name', 'visits'],
    ['Ada', 1],
    ['Bob', 2],
    ['All', formula('SUM(B2:B3)', 3)],
  ];
  const file = workbook({ Old: [['name', 'visits'], ['Old']], Now: rows }, hideRow(3), [
    '"Old"',
    '$& state="hidden"',
  ]);
  const { page, screen } = await choose('a.xlsx', file);
  await screen.dialog.getByText('Line 3 is hidden or filtered out in the workbook.').waitFor();
  await screen.dialog.getByText('Line 4 looks like a total, not a record.').waitFor();
  await textsOf(screen.dialog.getByLabel('Sheet').getByRole('option')).toEqual(['Now', 'Old (hidden)']);
  expect(await screen.preview()).toBe('1 to create, 0 to update, 0 unchanged, 1 with problems');
  expect(await findViolations(page)).toEqual([]);

  await screen.dialog.getByLabel('Import hidden rows too').check();
  await screen.dialog.getByLabel('Import totals as records').check();
  expect(await screen.confirm()).toMatch(/^3 created/);
});

test('a workbook that the worker refuses is named for what it is', async () => {
  const { screen } = await choose('a.xlsx', workbook({ Data: [['name']] }, ['</sheetData>', '']));
  expect(await screen.dialog.getByRole('alert').textContent()).toMatch(/damaged: its part xl\/worksheets/);
});

test('a local time that the clocks skip or repeat is a problem, unless it has an offset', async () => {
  const text =
    'name,seen\nA,2021-03-28 02:30\nB,2021-10-31 02:30\nC,2021-10-31 02:30+01:00\nD,2021-10-31 03:00';
  const { screen, problems } = await choose('a.csv', text, { timezoneId: 'Europe/Berlin' });
  await screen.dialog.getByRole('radio', { name: /^My time/ }).check();
  await screen.preview();
  await textsOf(problems).toEqual([
    '2',
    'seen',
    expect.stringMatching(/clocks/),
    '3',
    'seen',
    expect.stringMatching(/comes twice/),
  ]);
  await screen.dialog.getByLabel(/^Skip the rows/).check();
  await screen.confirm();
  expect((await app.system.get(Contact)).map(({ seen }) => seen)).toEqual([
    new Date('2021-10-31T01:30Z'),
    new Date('2021-10-31T02:00Z'),
  ]);
});
