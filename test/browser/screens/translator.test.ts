import { afterAll, expect, test } from 'vitest';
import { TagEntity, TaskEntity } from '../../../example/models/index.js';
import { accounts, launchBrowser, openPage, startExample } from '../../support/browser.js';
import { byRole, follow, openAs, PATIENT, press } from './openAs.js';

const [browser, app] = await Promise.all([launchBrowser(), startExample()]);
afterAll(() => Promise.all([browser.close(), app.close()]));

/** Does as Chrome's translator does, to all text that is there or comes later. Its language is upper case. */
async function translate(page) {
  await page.evaluate(() => {
    const swap = () => {
      const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
      const texts = [];
      while (walker.nextNode()) texts.push(walker.currentNode);
      for (const text of texts.filter(({ parentElement }) => !parentElement.closest('font, textarea'))) {
        const [outer, inner] = [document.createElement('font'), document.createElement('font')];
        inner.textContent = text.data.toUpperCase();
        outer.append(inner);
        text.replaceWith(outer);
      }
    };
    new MutationObserver(swap).observe(document.body, { childList: true, subtree: true });
    swap();
  });
  return page;
}

const openTranslated = async (path) => translate(await openAs(browser, app, 'admin', path));
const textOf = (locator) => () => locator.textContent();

test('a user signs in after a wrong password, and the home page counts its rows', async () => {
  const page = await translate(await openPage(browser, app.url));
  await page.getByLabel('Email').fill(accounts.admin.email);
  await page.getByLabel('Password').fill('wrong');
  await press(page, 'SIGN IN');
  await expect.poll(textOf(page.getByRole('alert')), PATIENT).toMatch(/^THE EMAIL OR PASSWORD IS WRONG\.$/);
  await page.getByLabel('Password').fill('demo-password');
  await press(page, 'SIGN IN');
  await byRole(page, 'link', 'TAGS 8').waitFor();
});

test("a list's pager, counts, chips and cells follow what changes, an app's own cells too", async () => {
  const page = await openTranslated('/TaskEntity?sort=title');
  const total = await app.system.count(TaskEntity);
  const range = page.getByRole('status').last();
  await expect.poll(textOf(range), PATIENT).toMatch(`1–25 OF ${total}`);
  await press(page, 'Next page');
  await expect.poll(textOf(range), PATIENT).toMatch(`26–50 OF ${total}`);
  await page.getByLabel('Rows per page').selectOption({ label: '10' });
  await expect.poll(textOf(range), PATIENT).toMatch(`1–10 OF ${total}`);

  const selection = byRole(page, 'group', /^Select/);
  for (const at of [1, 2]) {
    await page.getByRole('checkbox').nth(at).check();
    await expect.poll(textOf(selection), PATIENT).toMatch(`${at} SELECTED`);
  }
  await press(selection, `SELECT ALL ${total} MATCHING`);
  await expect.poll(textOf(selection), PATIENT).toMatch(`${total} SELECTED`);

  const [{ id, projectId }] = await app.system.get(TaskEntity, { take: 1 });
  await app.system.update(TaskEntity, [{ id, projectId, title: 'Zebra', estimate: 771 }]);
  await press(page, 'FILTER');
  await page.getByLabel('Value').fill('Zebra');
  await press(page, 'APPLY');
  await byRole(page, 'cell', '771 H').waitFor();
  await press(page, 'TITLE CONTAINS ZEBRA');
  await page.getByLabel('Condition').selectOption('is');
  await press(page, 'APPLY');
  await byRole(page, 'button', 'TITLE IS ZEBRA').waitFor();
  await app.system.update(TaskEntity, [{ id, estimate: 772, isDone: true }]);
  await expect.poll(textOf(page.getByRole('row', { name: /ZEBRA/ })), PATIENT).toMatch(/772 H.*YES/);

  await follow(page, 'ZEBRA');
  await byRole(page, 'heading', 'ZEBRA').waitFor();
  await app.system.update(TaskEntity, [{ id, title: 'Yak', estimate: null }]);
  await byRole(page, 'heading', 'YAK').waitFor();
  await expect
    .poll(textOf(page.getByRole('main')), PATIENT)
    .toMatch(/TITLEYAK.*ESTIMATEDEADLINE.*ZEBRA → YAK/);
});

test('a refused save keeps its draft, and the record is then saved and deleted', async () => {
  const page = await openTranslated('/TagEntity/create');
  const name = byRole(page, 'textbox', 'NAME');
  await name.fill('Security');
  await press(page, 'SAVE');
  await expect.poll(textOf(page.getByRole('alert')), PATIENT).toMatch(/ALREADY/);
  expect(await name.inputValue()).toBe('Security');
  await name.fill('Safety');
  await byRole(page, 'combobox', 'PROJECTS').fill('Billing A');
  await byRole(page, 'option', 'BILLING API').click();
  await name.focus();
  await press(page, 'SAVE');
  await byRole(page, 'heading', 'SAFETY').waitFor();
  await byRole(page, 'link', 'BILLING API').waitFor();
  await press(page, 'DELETE');
  await press(page.getByRole('dialog'), 'DELETE');
  await page.getByText('1–8 OF 8').waitFor();
});

test('an import goes through its steps, and an export through its progress', async () => {
  const page = await openTranslated('/TagEntity');
  const dialog = page.getByRole('dialog');
  await press(page, 'IMPORT');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(dialog, 'CHOOSE A FILE')]);
  await chooser.setFiles({ name: 'tags.csv', mimeType: '', buffer: Buffer.from('name\nOne\nTwo\nx\n') });
  await press(dialog, 'PREVIEW');
  await dialog.getByLabel(/^Skip the rows/i).check();
  await press(dialog, 'IMPORT 2 ROWS');
  await expect.poll(textOf(dialog), PATIENT).toMatch(/2 CREATED.*1 SKIPPED/);
  await press(dialog, 'DONE');
  await page.getByText('1–10 OF 10').waitFor();
  await press(page, 'EXPORT');
  await Promise.all([page.waitForEvent('download'), press(dialog, 'EXPORT')]);
  await dialog.waitFor({ state: 'detached' });
  expect(await app.system.count(TagEntity)).toBe(10);
});

test('the permissions page changes its verdict, and the palette its choices', async () => {
  const page = await openTranslated('/_permissions');
  await page.getByLabel('Action').selectOption('create');
  await page.getByLabel('Entity').selectOption('TagEntity');
  await byRole(page, 'combobox', 'USER').fill(accounts.admin.email);
  await page.getByRole('listbox').getByRole('option').first().click();
  await page.getByText('ALLOWED', { exact: true }).waitFor();
  await page.getByLabel('Who').selectOption('');
  await expect.poll(textOf(page.getByRole('strong')), PATIENT).toBe('NOT ALLOWED');

  await page.keyboard.press('Control+k');
  await byRole(page, 'combobox', 'Jump to…').fill('Billing API');
  await page
    .getByRole('option', { name: /^BILLING API/ })
    .first()
    .click();
  await byRole(page, 'heading', 'BILLING API').waitFor();
});
