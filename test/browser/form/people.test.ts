import { describe, expect, test } from 'vitest';
import { Member, Product } from '../../fixtures/workshop/models.js';
import { CLERK } from '../../fixtures/workshop/startWorkshop.js';
import { findViolations } from '../../support/browser.js';
import { PASSWORD } from '../../support/startServer.js';
import { button, eventually, field, hasFocus, save, setUpWorkshop } from './setUpWorkshop.js';

const { app, open, edit } = await setUpWorkshop();

const canSignIn = async (username, password) =>
  (
    await fetch(`${app.url}/api/authorization/login`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ username, password }),
    })
  ).ok;

test('a record is created, edited and deleted by keyboard alone', async () => {
  const page = await open('/Product');
  const { keyboard } = page;
  const tabTo = async (target) => {
    await target.waitFor();
    for (let presses = 0; !(await hasFocus(target)); presses++) {
      if (presses > 80) throw new Error(`Tab does not reach ${target}.`);
      await keyboard.press('Tab');
    }
  };
  const activate = async (target) => {
    await tabTo(target);
    await keyboard.press('Enter');
  };

  await activate(page.getByRole('link', { name: /^New/ }).first());
  await eventually(() => hasFocus(field(page, 'Name'))).toBe(true);
  await keyboard.type('Keyed');
  await tabTo(field(page, 'Fragile'));
  await keyboard.press('Space');
  await tabTo(field(page, 'Supplier'));
  await keyboard.press('ArrowDown');
  await page.getByRole('option', { name: 'Supplier 0002' }).waitFor();
  await keyboard.type('0012');
  await page.getByRole('option', { name: 'Create “0012”' }).waitFor();
  await keyboard.press('Enter');
  await tabTo(field(page, 'Tags'));
  await keyboard.type('kit');
  await page.getByRole('option', { name: 'Create “kit”' }).waitFor();
  await keyboard.press('Enter');
  await button(page, 'Remove Kitchen').waitFor();
  await activate(button(page, 'Save'));
  await page.getByRole('heading', { name: 'Keyed', exact: true }).waitFor();
  const [row] = await app.find(Product, { name: 'Keyed' }, ['tags']);
  expect(row).toMatchObject({ isFragile: true, supplierId: 12, tags: [{ name: 'Kitchen' }] });

  await activate(page.getByRole('link', { name: 'Edit', exact: true }));
  await tabTo(field(page, 'Name'));
  await keyboard.type('Rekeyed');
  await activate(button(page, 'Remove Kitchen'));
  await keyboard.press('Meta+s');
  await page.getByRole('heading', { name: 'Rekeyed', exact: true }).waitFor();
  expect((await app.stored(row)).tags).toEqual([]);

  await activate(button(page, 'Delete'));
  await activate(page.getByRole('dialog').getByRole('button', { name: /^Delete/ }));
  await page.waitForURL('**/Product');
  expect(await app.stored(row)).toBeUndefined();
});

test('a form with read-only fields has no accessibility fault, and fits a phone', async () => {
  const viewport = { width: 390, height: 800 };
  const { page } = await edit({ status: 'ON_SALE', price: '5', supplierId: 1 }, { email: CLERK, viewport });
  expect(await page.getByRole('group', { name: 'Price' }).textContent()).toBe('Price5');
  expect(await page.getByText('Cost').count()).toBe(0);
  const { y, height } = await button(page, 'Save').boundingBox();
  expect(y + height).toBeLessThan(viewport.height);
  expect(await findViolations(page)).toEqual([]);
  expect(await page.getByRole('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
});

describe('user management', () => {
  test('a user is created with a password and groups, and can sign in', async () => {
    const page = await open('/Member/create');
    await field(page, 'Email').fill('new@example.com');
    await field(page, 'Password').fill('short');
    await field(page, 'Clerk').check();
    await button(page, 'Save').click();
    expect(await page.getByRole('alert').textContent()).toBe('Enter at least 8 characters.');
    expect(await findViolations(page)).toEqual([]);
    await field(page, 'Password').fill('long enough');
    await save(page);
    expect(await app.find(Member, { email: 'new@example.com' })).toMatchObject([{ groups: ['Clerk'] }]);
    expect(await canSignIn('new@example.com', 'long enough')).toBe(true);
  });

  test('an edit keeps the password unless a new one is typed', async () => {
    const email = 'kept@example.com';
    const [{ id }] = await app.system.create(Member, [{ email, password: PASSWORD, groups: ['Guest'] }]);
    const page = await open(`/Member/${id}/edit`);
    await field(page, 'Name').fill('Kim');
    await save(page);
    expect(await canSignIn(email, PASSWORD)).toBe(true);
    await page.goto(`/Member/${id}/edit`);
    await field(page, 'Password').fill('replacement');
    await save(page);
    expect([await canSignIn(email, PASSWORD), await canSignIn(email, 'replacement')]).toEqual([false, true]);
  });

  test('only groups that may be granted can be given or taken, and a stronger user’s sign-in is out of reach', async () => {
    const page = await open(`/Member/${app.admin.id}/edit`, { email: CLERK });
    const groups = page.getByRole('group', { name: 'Groups' });
    await groups.waitFor();
    expect(await groups.locator('label').allTextContents()).toEqual(['Guest', 'Admin']);
    expect([await field(page, 'Guest').isEnabled(), await field(page, 'Admin').isEnabled()]).toEqual([
      true,
      false,
    ]);
    expect([await field(page, 'Password').count(), await field(page, 'Email').count()]).toEqual([0, 0]);
    await field(page, 'Guest').check();
    await save(page);
    expect((await app.find(Member, { id: app.admin.id }))[0].groups.toSorted()).toEqual(['Admin', 'Guest']);
  });
});

test('changing one’s own password takes the current one and the new one twice', async () => {
  const email = 'changer@example.com';
  await app.system.create(Member, [{ email, password: PASSWORD, groups: ['Clerk'] }]);
  const page = await open('/', { email });
  await page.getByRole('button', { name: email }).click();
  await page.getByRole('menuitem', { name: 'Change password' }).click();
  const attempt = async (current, next, repeated) => {
    await field(page, 'Current password').fill(current);
    await field(page, 'New password').fill(next);
    await field(page, 'Repeat new password').fill(repeated);
    await page.keyboard.press('Enter');
  };
  const errors = () => page.getByRole('alert').allTextContents();

  await attempt(PASSWORD, 'brand new one', 'brand new 1');
  await eventually(errors).toEqual(['This differs from the new password.']);
  await attempt(PASSWORD, 'short', 'short');
  await eventually(errors).toEqual(['Enter at least 8 characters.']);
  await attempt('not the one', 'brand new one', 'brand new one');
  await eventually(errors).toEqual(['This is not your current password.']);
  await eventually(() => hasFocus(field(page, 'Current password'))).toBe(true);
  expect(await findViolations(page)).toEqual([]);

  await attempt(PASSWORD, 'brand new one', 'brand new one');
  await page.getByText('Your password was changed.').waitFor();
  expect([await canSignIn(email, PASSWORD), await canSignIn(email, 'brand new one')]).toEqual([false, true]);
  await page.getByRole('link', { name: 'Tags', exact: true }).first().click();
  await page.getByText('Kitchen').waitFor();
});
