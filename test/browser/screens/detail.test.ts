import { readFile } from 'node:fs/promises';
import { afterAll, expect, test } from 'vitest';
import { DepartmentEntity, ProjectEntity, TaskEntity } from '../../../example/models/index.js';
import { findViolations, launchBrowser, startExample } from '../../support/browser.js';
import { byRole, follow, openAs, PATIENT, press } from './openAs.js';

const [browser, app] = await Promise.all([launchBrowser(), startExample()]);
afterAll(() => Promise.all([browser.close(), app.close()]));
const { system } = app;
const [design, sales] = await system.get(DepartmentEntity, { where: { name: { in: ['Design', 'Sales'] } } });

const addProject = async (values) =>
  (
    await system.create(ProjectEntity, [
      { name: 'Probe', status: 'ACTIVE', departmentId: design.id, ...values },
    ])
  )[0];
const show = ({ id }, rest = '') => openAs(browser, app, 'admin', `/ProjectEntity/${id}${rest}`);

async function attach(project, name, mimeType, buffer) {
  const page = await show(project, '/edit');
  await page.locator('input[type=file]').setInputFiles({ name, mimeType, buffer });
  await press(page, 'Save');
  await byRole(page, 'link', 'Edit').waitFor();
  await byRole(page, 'button', `Download ${name}`).waitFor();
  return page;
}

test('a related list has its own pages, and adds a row with the parent filled in', async () => {
  const project = await addProject({ name: 'Parent' });
  await system.create(
    TaskEntity,
    Array.from({ length: 11 }, (_, at) => ({ title: `Step ${at}`, projectId: project.id })),
  );
  const page = await show(project);
  await press(page, 'Next page');
  await page.getByText('11–11 of 11').waitFor();
  await follow(page, 'Add Task');
  await page.getByLabel('Title').fill('One more');
  expect(await byRole(page, 'combobox', 'Project').inputValue()).toBe('Parent');
  await press(page, 'Save');
  await page.getByText('1–10 of 12').waitFor();
  expect(new URL(page.url()).pathname).toBe(`/ProjectEntity/${project.id}`);
});

test('the history shows each change by field, and restores the values of an earlier time through the form', async () => {
  const { id } = await addProject({ name: 'First', teamSize: 1 });
  for (const teamSize of [2, 3, 4]) await system.update(ProjectEntity, [{ id, teamSize }]);
  await system.update(ProjectEntity, [{ id, name: 'Second', departmentId: sales.id, budget: '5' }]);
  const page = await show({ id });
  const entries = page.getByRole('listitem').filter({ has: page.locator('time') });
  await expect
    .poll(() => entries.first().getByRole('definition').allTextContents(), PATIENT)
    .toEqual(['First → Second', 'Design → Sales', '5']);
  expect(await entries.first().getByRole('link').count()).toBe(0);
  await press(page, 'Show older changes');
  await entries.filter({ hasText: 'Created' }).waitFor();
  expect(await findViolations(page)).toEqual([]);

  await follow(entries.filter({ hasText: '1 → 2' }), 'Restore these values');
  expect(await page.getByLabel('Team size').inputValue()).toBe('2');
  await press(page, 'Save');
  await entries.first().getByText('by Alex Morgan').waitFor();
  const [stored] = await system.get(ProjectEntity, { where: { id } });
  expect([stored.name, stored.teamSize, stored.departmentId, stored.budget ?? null]).toEqual([
    'First',
    2,
    design.id,
    null,
  ]);
});

test('a duplicate starts from the values of its original', async () => {
  const page = await show(await addProject({ name: 'Original', teamSize: 77 }));
  await follow(page, 'Duplicate');
  await byRole(page, 'textbox', 'Name').fill('Copy');
  await press(page, 'Save');
  await byRole(page, 'heading', 'Copy').waitFor();
  expect((await system.get(ProjectEntity, { where: { teamSize: 77 } })).map(({ name }) => name)).toEqual([
    'Original',
    'Copy',
  ]);
});

test('the page follows changes made elsewhere, to the end of its row', async () => {
  const { id } = await addProject();
  const page = await show({ id });
  await byRole(page, 'heading', 'Probe').waitFor();
  let attempt = 0;
  await expect
    .poll(async () => {
      await system.update(ProjectEntity, [{ id, name: `Renamed ${++attempt}` }]);
      return page.getByRole('heading', { level: 1 }).textContent();
    }, PATIENT)
    .toMatch(/^Renamed/);
  await system.delete(ProjectEntity, [id]);
  await byRole(page, 'heading', 'Page not found').waitFor();
});

test('markup and a javascript: address stay text in the list, the detail page and the palette', async () => {
  const name = '<img src=x onerror="window.ran=1">';
  await addProject({ name, description: 'javascript:window.ran=1', website: 'https://example.com/a' });
  const page = await openAs(browser, app, 'admin', '/ProjectEntity?q=onerror');
  await follow(page, name);
  await byRole(page, 'heading', name).waitFor();
  expect(await byRole(page, 'link', 'https://example.com/a').getAttribute('rel')).toBe('noopener noreferrer');
  await press(page, 'Jump to…');
  await byRole(page, 'combobox', 'Jump to…').fill('onerror');
  await byRole(page, 'option', `${name} Project`).waitFor();
  expect(await page.locator('img, a[href^="javascript"]').count()).toBe(0);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});

test('a picture and plain text have previews', async () => {
  const project = await addProject();
  const page = await attach(project, 'notes.txt', 'text/plain', Buffer.from('Bring <b>cake</b>'));
  await page.getByText('Bring <b>cake</b>').waitFor();
  const picture = await page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 30 } });
  const next = await attach(project, 'corner.png', 'image/png', picture);
  await expect
    .poll(() => byRole(next, 'img', 'corner.png').evaluate((image) => image.naturalWidth), PATIENT)
    .toBe(40);
  expect(await findViolations(next)).toEqual([]);
});

test.each([
  ['page.html', 'text/html', '<script>localStorage.ran = 1</script>'],
  ['drawing.svg', 'image/svg+xml', '<svg xmlns="http://www.w3.org/2000/svg" onload="localStorage.ran = 1"/>'],
])('%s has no preview, and downloads without running', async (name, type, content) => {
  const page = await attach(await addProject(), name, type, Buffer.from(content));
  const started = page.waitForEvent('download');
  await press(page, `Download ${name}`);
  const download = await started;
  expect([download.suggestedFilename(), await readFile(await download.path(), 'utf8')]).toEqual([
    name,
    content,
  ]);
  expect(await page.locator('img, iframe, object').count()).toBe(0);
  expect(await page.evaluate(() => localStorage.ran)).toBeUndefined();
});
