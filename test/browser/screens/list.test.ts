import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { DepartmentEntity, RegionEntity, TagEntity, TaskEntity } from '../../../example/models/index.js';
import { findViolations, launchBrowser, startExample } from '../../support/browser.js';
import { byRole, focusedName, follow, openAs, PATIENT, press } from './openAs.js';

const [browser, app] = await Promise.all([launchBrowser(), startExample()]);
afterAll(() => Promise.all([browser.close(), app.close()]));
const { system } = app;

const open = (path, options) => openAs(browser, app, 'admin', path, options);
const named = (prefix, count) => Array.from({ length: count }, (_, at) => ({ name: `${prefix} ${at + 10}` }));
const namesIn = (page) => page.locator('tbody tr td:nth-child(2)').allTextContents();

async function addFilter(page, field, condition, fill) {
  await press(page, 'Filter');
  const editor = byRole(page, 'dialog', 'Filter');
  await byRole(editor, 'combobox', 'Field').selectOption({ label: field });
  await byRole(editor, 'combobox', 'Condition').selectOption({ label: condition });
  await fill(editor);
  await press(editor, 'Apply');
}

test('the first list needs one script within its budget, which holds no other screen, and one request for data', async () => {
  const page = await open('/api/account/me');
  const [scripts, operations] = [[], []];
  page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response));
  page.on(
    'request',
    (request) => request.url().endsWith('/graphql') && operations.push(request.postDataJSON().operationName),
  );
  await page.goto('/TaskEntity');
  await page.getByText(/^1–25 of/).waitFor();
  // Live updates are fetched once the rows are there.
  const bodies = await Promise.all(
    scripts.filter((script) => !script.url().includes('Watcher')).map((script) => script.body()),
  );
  expect(bodies.reduce((sum, body) => sum + gzipSync(body).length, 0)).toBeLessThan(200_000);
  for (const mark of [
    'getMenuProps',
    'connection_init',
    'Anmelden',
    'ea-history',
    'ea-filter-editor',
    'ea-form-page',
  ])
    expect(
      bodies.some((body) => body.includes(mark)),
      `the script holds ${mark}`,
    ).toBe(false);
  await press(page, 'Next page');
  await page.getByText(/^26–50 of/).waitFor();
  expect(operations).toEqual(['session', 'taskEntitys', 'taskEntitys']);
});

test('search, filters, sorting and page are in the address, for a reload, Back and the breadcrumb', async () => {
  const page = await open('/TaskEntity?size=10');
  await addFilter(page, 'Done', 'is', (editor) => byRole(editor, 'radio', 'No').check());
  await addFilter(page, 'Estimate', 'is at least', (editor) => editor.getByLabel('Value').fill('0'));
  await page.getByRole('searchbox').fill('the');
  await page.waitForURL(/q=the/);
  await press(page, 'Project');
  await byRole(page, 'button', 'Estimate').click({ modifiers: ['Shift'] });
  await press(page, 'Next page');
  await page.getByText(/^11–20 of/).waitFor();
  const query = '?q=the&isDone.is=false&estimate.atLeast=0&sort=projectId%2Cestimate&page=2&size=10';
  expect(new URL(page.url()).search).toBe(query);
  const rows = await page.locator('tbody').innerText();

  await page.reload();
  await byRole(page, 'button', 'Done is No').waitFor();
  await expect.poll(() => page.locator('tbody').innerText(), PATIENT).toBe(rows);
  await page.getByRole('cell', { name: / h$/ }).first().click();
  await follow(byRole(page, 'navigation', 'Breadcrumbs'), 'Tasks');
  await page.getByText(/^11–20 of/).waitFor();
  await press(page, 'Remove filter: Done is No');
  await page.getByText(/^1–10 of/).waitFor();
  await page.goBack();
  await expect.poll(() => page.locator('tbody').innerText(), PATIENT).toBe(rows);
});

test("references and days are filtered from the editor, up to the end of the day in the user's zone", async () => {
  const [{ projectId }] = await system.get(TaskEntity, { where: { project: { name: 'Status page' } } });
  await system.create(TaskEntity, [
    { title: 'Last minute', projectId, deadline: new Date('2001-03-15T07:59:00Z') },
    { title: 'Next morning', projectId, deadline: new Date('2001-03-15T08:00:00Z') },
  ]);
  const page = await open('/TaskEntity', { timezoneId: 'America/Los_Angeles' });
  await addFilter(page, 'Project', 'is', async (editor) => {
    await byRole(editor, 'combobox', 'Value').fill('status');
    await byRole(editor, 'option', 'Status page').click();
    await byRole(editor, 'button', 'Remove Status page').waitFor();
    expect(await findViolations(page)).toEqual([]);
  });
  await addFilter(page, 'Deadline', 'up to and including', (editor) =>
    editor.getByLabel('Value').fill('2001-03-14'),
  );
  await expect.poll(() => namesIn(page), PATIENT).toEqual(['Last minute']);
  await byRole(page, 'button', 'Project is Status page').waitFor();

  await press(page, 'Deadline up to and including Mar 14, 2001');
  await page.getByLabel('Value').fill('2001-03-15');
  await page.keyboard.press('Enter');
  await expect.poll(() => namesIn(page), PATIENT).toEqual(['Last minute', 'Next morning']);
});

test('all matching are counted, confirmed and deleted, and a selection does not follow to another list', async () => {
  await system.create(TagEntity, named('Old', 30));
  const page = await open('/TagEntity?q=old');
  await byRole(page, 'checkbox', 'Select all on this page').check();
  await press(page, 'Select all 30 matching');
  await page.getByText('30 selected').waitFor();
  await press(page, 'Delete');
  const dialog = byRole(page, 'dialog', 'Delete 30 records?');
  await dialog.waitFor();
  await system.create(TagEntity, [{ name: 'Old, but added since' }]);
  await press(dialog, 'Delete');
  await page.getByText('30 records were deleted.').waitFor();
  await expect.poll(() => namesIn(page), PATIENT).toEqual(['Old, but added since']);
  expect([await system.count(TagEntity), await focusedName(page)]).toEqual([9, 'Tags']);

  await byRole(page, 'checkbox', 'Select all on this page').check();
  await follow(page, 'Regions');
  await byRole(page, 'link', 'Amber Reach').waitFor();
  expect(await page.getByText(/selected$/).count()).toBe(0);
});

test('deleting the whole last page shows the page before it', async () => {
  await system.create(RegionEntity, named('Paged', 12));
  const page = await open('/RegionEntity?q=paged&size=10&page=999');
  await page.getByText('11–12 of 12').waitFor();
  await byRole(page, 'checkbox', 'Select all on this page').check();
  await press(page, 'Delete');
  await press(page.getByRole('dialog'), 'Delete');
  await page.getByText('1–10 of 10').waitFor();
  expect(new URL(page.url()).search).toBe('?q=paged&size=10');
});

test('a delete that other rows block says which, and deletes none', async () => {
  await system.create(DepartmentEntity, [{ name: 'Desk without staff' }]);
  const page = await open('/DepartmentEntity?q=des');
  await byRole(page, 'checkbox', 'Select Desk without staff').check();
  await byRole(page, 'checkbox', 'Select Design').check();
  await press(page, 'Delete');
  await press(page.getByRole('dialog'), 'Delete');
  await expect
    .poll(() => page.getByRole('alert').textContent(), PATIENT)
    .toMatch(/^Design: .*still used by \d+ of "(Projects?|Employees?)"/);
  expect(await findViolations(page)).toEqual([]);
  expect(await system.count(DepartmentEntity)).toBe(7);
});

test('bulk actions leave out the rows that the user may not change, and say so', async () => {
  const page = await openAs(browser, app, 'employee', '/EmployeeEntity');
  await byRole(page, 'checkbox', 'Select Ruth Okafor').check();
  await byRole(page, 'checkbox', 'Select Carla Mendes').click({ modifiers: ['Shift'] });
  await press(page, 'Edit');
  await page.getByText('2 selected records are left out').waitFor();
  expect(await page.getByLabel('Change Salary').count()).toBe(0);
  await page.getByLabel('Change Last name').check();
  await press(page, 'Update 1 record');
  await page.getByText('This field is required.').waitFor();
  expect(await findViolations(page)).toEqual([]);
  await byRole(page, 'textbox', 'Last name').fill('Renamed');
  await press(page, 'Update 1 record');
  await page.getByText('1 record was updated.').waitFor();
  await byRole(page, 'cell', 'Renamed').first().waitFor();
  expect(await byRole(page, 'cell', 'Renamed').count()).toBe(1);
});

test('rows update live, and keep their places for as long as the pointer or the keyboard is on them', async () => {
  const [first, second] = await system.create(RegionEntity, named('Live', 3));
  const page = await open('/RegionEntity?q=live&sort=name');
  await byRole(page, 'link', 'Live 10').waitFor();
  // The first change that arrives shows that the subscription stands.
  let attempt = 0;
  await expect
    .poll(async () => {
      await system.update(RegionEntity, [{ id: first.id, name: `Live 10 (${++attempt})` }]);
      return (await namesIn(page))[0];
    }, PATIENT)
    .toMatch(/\(/);

  await byRole(page, 'link', 'Live 12').hover();
  await system.delete(RegionEntity, [second.id]);
  await system.create(RegionEntity, [{ name: 'Live 00' }]);
  await system.update(RegionEntity, [{ id: first.id, name: 'Live 99' }]);
  await expect.poll(() => namesIn(page), PATIENT).toEqual(['Live 99', 'Live 11', 'Live 12']);
  expect(await byRole(page, 'checkbox', 'Select Live 11').isDisabled()).toBe(true);
  await byRole(page, 'button', 'Show changes').waitFor();
  expect(await findViolations(page)).toEqual([]);
  await byRole(page, 'checkbox', 'Select Live 12').focus();
  await page.keyboard.press('Tab');
  await page.mouse.move(0, 0);
  expect([await focusedName(page), await namesIn(page)]).toEqual([
    'Live 12',
    ['Live 99', 'Live 11', 'Live 12'],
  ]);
  await page.getByRole('searchbox').focus();
  await expect.poll(() => namesIn(page), PATIENT).toEqual(['Live 00', 'Live 12', 'Live 99']);
});

test('a middle click on a row, on its link or beside it, opens a tab', async () => {
  const page = await open('/ProjectEntity?q=billing');
  for (const target of [byRole(page, 'link', 'Billing API'), byRole(page, 'cell', 'Engineering').first()]) {
    const opened = page.context().waitForEvent('page');
    await target.click({ button: 'middle' });
    await byRole(await opened, 'heading', 'Billing API').waitFor();
  }
  expect([page.context().pages().length, new URL(page.url()).pathname]).toEqual([3, '/ProjectEntity']);
});

test('the keyboard alone moves through rows, opens their menu and deletes, and the focus always has a place', async () => {
  await system.create(RegionEntity, named('Keys', 2));
  const page = await open('/RegionEntity?q=keys');
  const type = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focusIs = (name) => expect.poll(() => focusedName(page), PATIENT).toBe(name);
  await byRole(page, 'link', 'Keys 10').waitFor();
  await byRole(page, 'button', 'Name').focus();
  await type('Tab', 'ArrowDown');
  await focusIs('Select Keys 11');
  await type('Tab', 'Tab', 'Tab', 'Enter');
  await focusIs('Open');
  await type('Escape');
  await focusIs('Actions for Keys 11');
  for (const answer of [['Escape'], ['Tab', 'Enter']]) {
    await focusIs('Actions for Keys 11');
    await type('Enter');
    await focusIs('Open');
    await type('End', 'Enter');
    await focusIs('Cancel');
    await type(...answer);
  }
  await page.getByText('1–1 of 1').waitFor();
  await focusIs('Regions');
  expect(await namesIn(page)).toEqual(['Keys 10']);
});
