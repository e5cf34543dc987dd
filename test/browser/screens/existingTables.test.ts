import BetterSqlite from 'better-sqlite3';
import { readFile } from 'node:fs/promises';
import { afterAll, expect, test } from 'vitest';
import { models } from '../../fixtures/cinema/models.js';
import { importScreen } from '../../fixtures/sheets/importScreen.js';
import { buildApp, findViolations, launchBrowser, openPage } from '../../support/browser.js';
import { createDatabase } from '../../support/createDatabase.js';
import { startServer } from '../../support/startServer.js';
import { byRole, follow, PATIENT, press } from './openAs.js';

const database = await createDatabase('');
/** Another program's connection. */
const other = new BetterSqlite(database.url);
other.exec(await readFile(new URL('../../fixtures/cinema/schema.sql', import.meta.url), 'utf8'));
const [browser, staticDir] = await Promise.all([launchBrowser(), buildApp('test/fixtures/cinema/app.tsx')]);
const app = await startServer({ models, database: database.url, staticDir });
afterAll(async () => {
  await Promise.all([browser.close(), app.close()]);
  other.close();
  await database.drop();
});

const open = (path: string, options = {}) => openPage(browser, app.url + path, options);
const heading = (page, name: string) => byRole(page, 'heading', name).waitFor();
const stored = (sql: string) => other.prepare(sql).all();
const comeBack = (page) => page.evaluate(() => dispatchEvent(new Event('focus')));

async function pick(page, label: string, name: string) {
  await byRole(page, 'combobox', label).fill(name);
  await byRole(page, 'option', name).click();
}

async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return { name: file.suggestedFilename(), content: await readFile(await file.path()) };
}

test('a list shows items, downloads and the key of a row that is gone, and offers no stamp that the table lacks', async () => {
  const page = await open('/Film');
  const row = page.getByRole('row', { name: /Alpha/ });
  await row.getByText('Cast, crew', { exact: true }).waitFor();
  await row.getByText('gone (unavailable)').waitFor();
  expect(await download(page, byRole(row, 'button', /^Download Poster/))).toEqual({
    name: 'Film-1-poster',
    content: Buffer.from('3c68746d6c3e00ff', 'hex'),
  });

  await press(page, 'Filter');
  const editor = byRole(page, 'dialog', 'Filter');
  const field = byRole(editor, 'combobox', 'Field');
  await field.selectOption({ label: 'Features' });
  expect(await field.getByRole('option').allTextContents()).not.toContain('Created');
  await byRole(editor, 'combobox', 'Condition').selectOption({ label: 'has any of' });
  await byRole(editor, 'textbox', 'Value, item 1').fill('Cast, crew');
  await byRole(editor, 'textbox', 'Value, item 2').fill('Commentaries');
  expect(await findViolations(page)).toEqual([]);
  await press(editor, 'Apply');
  await page.getByText('1–2 of 2').waitFor();
});

test('a new row takes the defaults of the fields that were left alone, and its items as they were typed', async () => {
  const page = await open('/Film/create');
  await byRole(page, 'textbox', 'Title').fill('Delta');
  expect(await page.getByRole('checkbox', { name: 'Rentable' }).evaluate((box) => box.indeterminate)).toBe(
    true,
  );
  await byRole(page, 'textbox', 'Features, item 1').click();
  await page.keyboard.type(' a, b\nspare\n a, b');
  await press(page, 'Remove spare');
  expect(await findViolations(page)).toEqual([]);
  await press(page, 'Save');
  await heading(page, 'Delta');
  await page.getByRole('definition').getByText('PG-13').first().waitFor();
  expect(stored(`select is_rentable, features from film where title = 'Delta'`)).toEqual([
    { is_rentable: 1, features: '[" a, b"," a, b"]' },
  ]);
});

test('a key of several fields shows as its parts, and a change of one is saved beside an old bad value and followed', async () => {
  const page = await open('/Role');
  await follow(page, 'Edit Alpha · Ada');
  await pick(page, 'Actor', 'Grace');
  await press(page, 'Save');
  await heading(page, 'Alpha · Grace');
  await page.reload();
  await page.getByText('9,007,199,254,740,993').first().waitFor();
  expect(await page.getByRole('main').textContent()).not.toContain('[');
  await follow(page.getByRole('definition'), 'Grace');
  await heading(page, 'Grace');
});

test('an export of such rows updates them when it is imported', async () => {
  const page = await open('/Role');
  await page.getByText('1–2 of 2').waitFor();
  await press(page, 'Export');
  const { content } = await download(page, byRole(page.getByRole('dialog'), 'button', /^Export/));
  expect(String(content)).toMatch(/^\ufefffilmId,film,actorId,actor,fee\r\n/);
  const screen = importScreen(page);
  await screen.open();
  await screen.choose('roles.csv', String(content).replace(',5\r\n', ',6\r\n'));
  expect(await screen.preview()).toBe('0 to create, 1 to update, 1 unchanged, 0 with problems');
});

test('a form asks neither for a key that the server makes nor twice for one that is a reference', async () => {
  const page = await open('/Actor/create');
  await byRole(page, 'textbox', 'Name').fill('Edsger');
  expect(await page.getByRole('textbox').count()).toBe(1);
  await press(page, 'Save');
  await heading(page, 'Edsger');

  await page.goto('/Review/create');
  await pick(page, 'Film', 'Beta');
  await press(page, 'Save');
  await page.waitForURL('**/Review/2');
  expect(stored('select film_id from review')).toEqual([{ film_id: 2 }]);
});

test('a view without a key lists its equal rows, which can be opened but not selected or changed', async () => {
  const page = await open('/Rating');
  const rows = byRole(page, 'link', 'G');
  await expect.poll(() => rows.count(), PATIENT).toBe(3);
  expect(
    await page
      .getByRole('checkbox')
      .or(page.getByRole('link', { name: /^(New|Edit) / }))
      .count(),
  ).toBe(0);
  await rows.last().click();
  await heading(page, 'G');
});

test("a list picks up another program's writes when it regains the focus, and keeps its scroll and selection", async () => {
  for (let at = 10; at < 28; at++) other.exec(`insert into actor values ('k${at}', 'Extra ${at}')`);
  const page = await open('/Actor', { viewport: { width: 1360, height: 500 } });
  await byRole(page, 'checkbox', 'Select Extra 27').check();
  await page.mouse.move(0, 0);
  const scrolled = () => byRole(page, 'region', 'Actors').evaluate((region) => region.scrollTop);
  const position = await scrolled();
  expect(position).toBeGreaterThan(0);

  other.exec(`update actor set name = 'Star' where id = 'k27'; insert into actor values ('k28', 'Newcomer')`);
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
  await byRole(page, 'link', 'Newcomer').waitFor();
  expect([await byRole(page, 'checkbox', 'Select Star').isChecked(), await scrolled()]).toEqual([
    true,
    position,
  ]);
});

test('a detail page and a form pick them up too, and the form keeps its draft', async () => {
  const page = await open('/Film/3');
  await page.getByText('Changes by other programs are not listed.').waitFor();
  other.exec(`update film set title = 'Gamma II' where film_id = 3`);
  await comeBack(page);
  await heading(page, 'Gamma II');

  await follow(page, 'Edit');
  await byRole(page, 'textbox', 'Title').fill('Mine');
  other.exec(`update film set features = '["Theirs"]' where film_id = 3`);
  await comeBack(page);
  await byRole(page, 'button', 'Remove Theirs').waitFor();
  // This one is found only by the save.
  other.exec(`update film set rating = 'PG-13' where film_id = 3`);
  await press(page, 'Save');
  await heading(page, 'Mine');
  expect(stored('select rating, features from film where film_id = 3')).toEqual([
    { rating: 'PG-13', features: '["Theirs"]' },
  ]);
});
