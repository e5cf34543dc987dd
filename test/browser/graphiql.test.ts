import type { Page } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { RegionEntity } from '../../example/models/index.js';
import { accounts, findViolations, launchBrowser, openPage, signIn } from '../support/browser.js';
import { startExampleServer } from '../support/startExample.js';

const [browser, app] = await Promise.all([launchBrowser(), startExampleServer()]);
afterAll(() => Promise.all([browser.close(), app.close()]));

const address = `${app.url}/admin/graphiql`;
const resultOf = (page: Page) => page.getByRole('region', { name: 'Result Window' });

async function openAs(email: string): Promise<Page> {
  const page = await openPage(browser, address);
  await signIn(page, email);
  return page;
}

async function run(page: Page, query: string): Promise<void> {
  await page.getByRole('region', { name: 'Query Editor' }).locator('.CodeMirror').click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(query);
  // GraphiQL parses a moment after typing, and stores the text as it does.
  await page.waitForFunction((typed) => localStorage.getItem('graphiql:query') === typed, query);
  await page.getByRole('button', { name: /^Execute query/ }).click();
}

test('a visitor gets a sign-in form in its place', async () => {
  expect((await app.visitor.rest('GET', '/admin/graphiql')).status).toBe(401);
  const page = await openPage(browser, address);
  await page.getByLabel('Email').fill(accounts.admin.email);
  await page.getByLabel('Password').fill('not the password');
  await page.getByRole('button', { name: 'Sign in' }).click();
  await page
    .getByRole('alert')
    .getByText(/password/)
    .waitFor();
  expect(await resultOf(page).count()).toBe(0);
  expect(await findViolations(page)).toEqual([]);
});

test('a session that has ended gets the form too', async () => {
  const client = await app.signIn(accounts.admin.email);
  const { headers } = client;
  expect((await client.fetch('/admin/graphiql')).status).toBe(200);
  await client.rest('POST', '/api/authorization/logout');
  const response = await fetch(address, { headers });
  expect([response.status, await response.text()]).toEqual([401, expect.stringContaining('Sign in')]);
});

test('it shows the schema and runs a mutation as the user, with nothing from another origin', async () => {
  const page = await openPage(browser, address);
  const origins = new Set<string>();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  await signIn(page, accounts.admin.email);
  await page.getByRole('button', { name: 'Show Documentation Explorer' }).click();
  await page.getByRole('link', { name: 'Query', exact: true }).click();
  await page.getByRole('link', { name: 'projectEntitys', exact: true }).waitFor();

  await run(page, 'mutation Add { createTagEntity(tagEntitys: [{ name: "from-graphiql" }]) { name } }');
  await resultOf(page).getByText('"from-graphiql"').waitFor();
  expect([...origins].filter((origin) => origin !== 'null')).toEqual([app.url]);
});

test('the user’s access rules apply', async () => {
  const page = await openAs(accounts.employee.email);
  await run(page, 'mutation Add { createDepartmentEntity(departmentEntitys: [{ name: "Mine" }]) { id } }');
  await expect.poll(() => resultOf(page).innerText(), { timeout: 45_000 }).toContain('FORBIDDEN');
  expect(await resultOf(page).innerText()).not.toContain('XSRF');
});

test('a subscription shows changes as they come', async () => {
  const page = await openAs(accounts.admin.email);
  await run(page, 'subscription Watch { regionEntityChanged { name } }');
  let count = 0;
  // Nothing says when the subscription is open, so changes are made until one arrives.
  const changeAndLook = async () => {
    await app.system.create(RegionEntity, [{ name: `Live ${count++}` }]);
    return resultOf(page).innerText();
  };
  await expect.poll(changeAndLook, { timeout: 45_000, interval: 250 }).toMatch(/"Live \d+"/);
});
