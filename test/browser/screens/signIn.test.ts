import { afterAll, expect, test } from 'vitest';
import { ProjectEntity } from '../../../example/models/index.js';
import {
  accounts,
  findViolations,
  launchBrowser,
  openPage,
  signIn,
  startExample,
} from '../../support/browser.js';
import { byRole, follow, openAs, press } from './openAs.js';

const [browser, app] = await Promise.all([launchBrowser(), startExample()]);
afterAll(() => Promise.all([browser.close(), app.close()]));

async function signOut(page) {
  await press(page, /^Account/);
  await byRole(page, 'menuitem', 'Sign out').click();
}

/** Ends the page's session on the server alone, as time does. */
async function expire(page) {
  const cookies = await page.context().cookies();
  const headers = { 'X-XSRF-TOKEN': cookies.find(({ name }) => name === 'XSRF-TOKEN').value };
  expect((await page.request.post('/api/authorization/logout', { headers })).ok()).toBe(true);
  await page.context().addCookies(cookies);
}

test('a wrong password is told, and the right one leads to the address that was asked for', async () => {
  const page = await openPage(browser, `${app.url}/ProjectEntity?q=billing`);
  await page.getByLabel('Email').fill(accounts.admin.email);
  await page.getByLabel('Password').fill('wrong');
  await page.keyboard.press('Enter');
  expect(await page.getByRole('alert').textContent()).toBe('The email or password is wrong.');
  expect(await page.getByRole('navigation').count()).toBe(0);
  expect(await findViolations(page)).toEqual([]);
  await signIn(page, accounts.admin.email);
  await byRole(page, 'link', 'Billing API').waitFor();
  expect([page.url(), await page.title()]).toEqual([
    `${app.url}/ProjectEntity?q=billing`,
    'Projects · Staff',
  ]);
});

test('a group without backend access does not enter, and can sign out', async () => {
  const page = await openAs(browser, app, 'contractor', '/RegionEntity');
  await page.getByText('Your account does not have access here.').waitFor();
  expect(await page.getByRole('link').count()).toBe(0);
  expect(await findViolations(page)).toEqual([]);
  await press(page, 'Sign out');
  await byRole(page, 'heading', 'Sign in').waitFor();
});

test('an expired sign-in is renewed over the form, and the draft is then saved', async () => {
  const [{ id }] = await app.system.get(ProjectEntity, { where: { name: 'Audit log' } });
  const page = await openAs(browser, app, 'admin', `/ProjectEntity/${id}/edit`);
  await page.getByLabel('Description').fill('Typed before it expired');
  await expire(page);
  await press(page, 'Save');
  const dialog = byRole(page, 'dialog', 'Your sign-in has expired');
  await dialog.waitFor();
  await page.keyboard.press('Escape');
  await page.keyboard.press('Escape');
  expect(await findViolations(page)).toEqual([]);
  await signIn(page, accounts.admin.email);
  await press(page, 'Save');
  await page.getByText('Audit log was saved.').waitFor();
  expect(await app.system.count(ProjectEntity, { where: { description: 'Typed before it expired' } })).toBe(
    1,
  );
});

test('a cookie that the browser has dropped asks for a sign-in, after which the list is back', async () => {
  const page = await openAs(browser, app, 'admin', '/');
  await byRole(page, 'link', 'Tags 8').waitFor();
  await page.context().clearCookies();
  await follow(page, 'Tags');
  await byRole(page, 'dialog', 'Your sign-in has expired').waitFor();
  await signIn(page, accounts.admin.email);
  await page.getByText('1–8 of 8').waitFor();
  expect(await page.getByRole('dialog').count()).toBe(0);
});

test('nothing cached or in flight for one user appears for the next', async () => {
  const page = await openAs(browser, app, 'admin', '/ProjectEntity');
  await byRole(page, 'link', 'Brand refresh').waitFor();
  let answer, release;
  const isReleased = new Promise((resolve) => (release = resolve));
  const isAnswered = new Promise((resolve) => (answer = resolve));
  await page.route(
    '**/api/graphql',
    async (route) => {
      const response = await route.fetch();
      answer(await response.text());
      await isReleased;
      await route.fulfill({ response }).catch(() => undefined);
    },
    { times: 1 },
  );
  await page.getByRole('searchbox').fill('brand');
  expect(await isAnswered).toContain('Brand refresh');

  await signOut(page);
  await byRole(page, 'heading', 'Sign in').waitFor();
  await page.evaluate(() => {
    window.seen = '';
    const note = () => (window.seen += document.body.textContent);
    new MutationObserver(note).observe(document.body, {
      childList: true,
      subtree: true,
      characterData: true,
    });
  });
  await signIn(page, accounts.employee.email);
  await follow(page, 'Projects 12');
  release();
  await page.getByText('1–12 of 12').waitFor();
  expect(await page.evaluate(() => window.seen)).not.toMatch(/Brand refresh|Budget|Permissions|admin@/);
});

test("a tab drops what it shows when another tab's user has taken over", async () => {
  const page = await openAs(browser, app, 'admin', '/ProjectEntity');
  await byRole(page, 'columnheader', 'Budget').waitFor();
  const other = await app.signIn(accounts.employee.email);
  await page.context().addCookies([...other.cookies].map(([name, value]) => ({ name, value, url: app.url })));
  await page.evaluate(() => dispatchEvent(new Event('focus')));
  await page.getByText('1–12 of 12').waitFor();
  expect(await page.getByText('Budget').count()).toBe(0);
});

test('signing out asks before it loses a draft', async () => {
  const page = await openAs(browser, app, 'admin', '/TagEntity/create');
  await page.getByLabel('Name').fill('Draft');
  await signOut(page);
  await press(page, 'Discard changes');
  await byRole(page, 'heading', 'Sign in').waitFor();
  await page.reload();
  expect(await byRole(page, 'heading', /./).textContent()).toBe('Sign in');
});
