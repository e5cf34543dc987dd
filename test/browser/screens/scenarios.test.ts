import { afterAll, expect, onTestFinished, test } from 'vitest';
import { EmployeeEntity, LeaveApplicationEntity, ProjectEntity } from '../../../example/models/index.js';
import {
  accounts,
  findViolations,
  launchBrowser,
  openPage,
  signIn,
  startExample,
} from '../../support/browser.js';
import { byRole, follow, openAs, PATIENT, press } from './openAs.js';

const [browser, app] = await Promise.all([launchBrowser(), startExample()]);
afterAll(() => Promise.all([browser.close(), app.close()]));

const one = async (model, where, server = app) => (await server.system.get(model, { where }))[0];
const notFound = (page) => byRole(page, 'heading', 'Page not found').waitFor();

async function pick(page, label, name) {
  await byRole(page, 'combobox', label).fill(name);
  await byRole(page, 'option', name).click();
}

/** Sends an operation from the page with its own cookies, as a user could from the console. */
const sendByHand = (page, query) =>
  page.evaluate(async (text) => {
    const headers = {
      'Content-Type': 'application/json',
      'X-XSRF-TOKEN': /XSRF-TOKEN=([^;]+)/.exec(document.cookie)[1],
    };
    const response = await fetch('/api/graphql', {
      method: 'POST',
      headers,
      body: JSON.stringify({ query: text }),
    });
    return (await response.json()).errors?.[0].extensions.code;
  }, query);

test('an admin signs in, then creates, finds, edits and deletes a project', async () => {
  const page = await openPage(browser, app.url);
  await signIn(page, accounts.admin.email);
  await follow(page, 'Projects 48');
  await follow(page, 'New Project');
  await byRole(page, 'textbox', 'Name').fill('Moon base');
  await pick(page, 'Department', 'Design');
  await press(page, 'Save');
  await byRole(page, 'heading', 'Moon base').waitFor();

  await follow(byRole(page, 'navigation', 'Menu'), 'Projects');
  await page.getByRole('searchbox').fill('moon');
  await page.getByText('1–1 of 1').waitFor();
  await follow(page, 'Edit Moon base');
  await page.getByLabel('Team size').fill('12');
  await press(page, 'Save');
  await byRole(page, 'heading', 'Moon base').waitFor();
  expect(await one(ProjectEntity, { name: 'Moon base' })).toMatchObject({ teamSize: 12 });

  await press(page, 'Delete');
  await page.getByText('Related records are deleted too: Tasks.').waitFor();
  await press(page.getByRole('dialog'), 'Delete');
  await page.getByText('Nothing matches').waitFor();
  expect(await one(ProjectEntity, { name: 'Moon base' })).toBeUndefined();
});

test("an employee has only their department's projects, no control that would be refused, and no way round", async () => {
  const [own, foreign] = await Promise.all(
    ['Billing API', 'Brand refresh'].map((name) => one(ProjectEntity, { name })),
  );
  const page = await openAs(browser, app, 'employee', '/ProjectEntity');
  await page.getByText('1–12 of 12').waitFor();
  await byRole(page, 'checkbox', 'Select all on this page').check();
  await press(page, 'Actions for Billing API');
  await page.getByRole('menu').waitFor();
  expect(await page.getByRole('menuitem').allTextContents()).toEqual(['Open', 'Edit']);
  expect(await page.locator('body').innerText()).not.toMatch(
    /New Project|Delete|Budget|Permissions|Urgent work/,
  );

  await byRole(page, 'menuitem', 'Edit').click();
  await page.getByLabel('Team size').fill('3');
  await pick(page, 'Department', 'Design');
  await press(page, 'Save');
  expect(await page.getByRole('alert').textContent()).toMatch(/You may not/);
  await pick(page, 'Department', 'Engineering');
  await press(page, 'Save');
  await byRole(page, 'heading', 'Billing API').waitFor();
  expect(await page.locator('main').innerText()).not.toMatch(/Delete|Duplicate|Budget/);

  const row = `name: "Mine", status: ACTIVE, departmentId: "${own.departmentId}"`;
  const codes = [];
  for (const call of [
    `createProjectEntity(projectEntitys: [{ ${row} }])`,
    `deleteProjectEntity(projectEntityIds: ["${own.id}"])`,
    `updateProjectEntity(projectEntitys: [{ id: "${foreign.id}", name: "Mine" }])`,
  ])
    codes.push(await sendByHand(page, `mutation { ${call} { id } }`));
  expect(codes).toEqual(['FORBIDDEN', 'FORBIDDEN', 'NOT_FOUND']);
  expect(await one(ProjectEntity, { id: own.id })).toMatchObject({
    teamSize: 3,
    departmentId: own.departmentId,
  });

  for (const path of [
    '/ProjectEntity/create',
    `/ProjectEntity/${foreign.id}`,
    `/ProjectEntity/${foreign.id}/edit`,
    '/urgent',
  ]) {
    await page.goto(path);
    await notFound(page);
  }
  expect(await findViolations(page)).toEqual([]);
});

test('an applicant has full control of leave, and its reviewer changes the status but not the justification', async () => {
  const applicant = await openAs(browser, app, 'employee', '/LeaveApplicationEntity/create');
  await applicant.getByLabel('Justification').fill('Sailing');
  await pick(applicant, 'Applicant', 'Emil Novak');
  await pick(applicant, 'Reviewer', 'Ruth Okafor');
  await press(applicant, 'Save');
  await byRole(applicant, 'button', 'Delete').waitFor();
  const { id } = await one(LeaveApplicationEntity, { justification: 'Sailing' });

  const reviewer = await openAs(browser, app, 'reviewer', `/LeaveApplicationEntity/${id}`);
  await press(reviewer, 'Approve');
  await byRole(reviewer, 'button', 'Approve').waitFor({ state: 'detached' });
  expect(await byRole(reviewer, 'button', 'Delete').count()).toBe(0);
  await follow(reviewer, 'Edit');
  await reviewer.getByLabel('First day').waitFor();
  expect(
    await byRole(reviewer, 'textbox', 'Justification')
      .or(byRole(reviewer, 'combobox', 'Applicant'))
      .count(),
  ).toBe(0);
  const ruth = await one(EmployeeEntity, { email: accounts.reviewer.email });
  for (const change of ['justification: "No"', `applicantId: "${ruth.id}"`]) {
    const call = `updateLeaveApplicationEntity(leaveApplicationEntitys: [{ id: "${id}", ${change} }])`;
    expect(await sendByHand(reviewer, `mutation { ${call} { id } }`)).toBe('FORBIDDEN');
  }
  expect(await one(LeaveApplicationEntity, { id })).toMatchObject({
    status: 'APPROVED',
    justification: 'Sailing',
  });

  const visitor = await openPage(browser, `${app.url}/LeaveApplicationEntity/${id}`);
  await byRole(visitor, 'heading', 'Sign in').waitFor();
});

test('where a check guards the justification, the reviewer is told its reason and keeps the draft', async () => {
  const { acls } = LeaveApplicationEntity;
  const checkUpdate = (_user, changes) =>
    changes.every(
      ({ before, after }) =>
        before.justification === after.justification && before.applicantId === after.applicantId,
    ) || 'A reviewer cannot rewrite an application.';
  LeaveApplicationEntity.acls = acls.map(({ readOnlyFields, ...acl }) =>
    readOnlyFields ? { ...acl, checkUpdate } : acl,
  );
  const checked = await startExample();
  onTestFinished(() => {
    LeaveApplicationEntity.acls = acls;
    return checked.close();
  });
  const { id, justification } = await one(
    LeaveApplicationEntity,
    { applicant: { email: accounts.employee.email } },
    checked,
  );
  const page = await openAs(browser, checked, 'reviewer', `/LeaveApplicationEntity/${id}/edit`);
  await page.getByLabel('Justification').fill('Rewritten');
  await press(page, 'Save');
  await page.getByRole('alert').filter({ hasText: 'A reviewer cannot rewrite an application.' }).waitFor();
  expect(await page.getByLabel('Justification').inputValue()).toBe('Rewritten');
  await page.getByLabel('Justification').fill(justification);
  await page.getByLabel('Last day').fill('2030-01-01');
  await press(page, 'Save');
  await expect
    .poll(async () => (await one(LeaveApplicationEntity, { id }, checked)).lastDay, PATIENT)
    .toBe('2030-01-01');
});

test("a region's page and its custom route both leave out the systems that the user may not read", async () => {
  const systemsOf = async (who) => {
    const page = await openAs(browser, app, who, '/RegionEntity');
    await follow(page, 'Amber Reach');
    await byRole(page, 'link', 'Alpha Reach').waitFor();
    const shown = await page
      .getByRole('table')
      .getByRole('link', { name: /^\w+ Reach$/ })
      .allTextContents();
    const sent = await page.evaluate(async () => (await fetch('/api/region/fetch')).text());
    expect(sent.match(/(?!Amber)\b\w+ Reach/g)).toEqual(shown);
    return shown;
  };
  expect(await systemsOf('employee')).toEqual((await systemsOf('admin')).slice(0, -1));
});

test('the Permissions page puts the rules into words, and the server says why a user can or cannot', async () => {
  const page = await openAs(browser, app, 'admin', '/');
  await follow(page, 'Permissions');
  const cells = byRole(page, 'region', 'Projects')
    .getByRole('row', { name: /^Employee/ })
    .getByRole('cell');
  await cells.first().waitFor();
  const condition = 'Department is the user’s Department';
  expect(await cells.allInnerTexts()).toEqual([
    `Where ${condition}\nHidden: Budget`,
    'No',
    `Where ${condition}`,
    'No',
  ]);

  await pick(page, 'User', 'Emil Novak');
  await pick(page, 'Record', 'Brand refresh');
  await page.getByText('Not allowed').waitFor();
  await page.getByText(`Its condition is not met: ${condition}.`).waitFor();
  expect(await findViolations(page)).toEqual([]);
  await pick(page, 'Record', 'Billing API');
  await page.getByText('Allowed', { exact: true }).waitFor();
  await byRole(page, 'combobox', 'Action').selectOption('Delete');
  await page.getByText('This rule does not grant the action.').waitFor();
});
