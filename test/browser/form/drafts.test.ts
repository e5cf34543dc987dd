import { describe, expect, test } from 'vitest';
import { Product, Voucher } from '../../fixtures/workshop/models.js';
import { ADMIN } from '../../fixtures/workshop/startWorkshop.js';
import { findViolations, signIn } from '../../support/browser.js';
import { button, eventually, field, hasFocus, save, setUpWorkshop } from './setUpWorkshop.js';

const { app, open, edit } = await setUpWorkshop();
const change = (row, values) => app.system.update(Product, [{ id: row.id, ...values }]);

describe.each([
  ['its own router', ''],
  ['a host’s data router', '/data-host/admin'],
  ['a host’s plain router', '/plain-host/admin'],
])('unsaved changes in %s', (_name, base) => {
  /** The form, reached from the record's page so that Back stays in the app, with a changed name. */
  async function startEditing() {
    const row = await app.addProduct();
    const record = `${app.url}${base}/Product/${row.id}`;
    const page = await open(`${base}/Product/${row.id}`);
    await page.getByRole('link', { name: 'Edit', exact: true }).click();
    await field(page, 'Name').fill('Draft');
    return { page, record, row };
  }
  const back = (page) => page.evaluate(() => history.back());
  const menuLink = (page) => page.getByRole('link', { name: 'Vouchers', exact: true });

  test('Back and links ask, staying keeps the draft, and discarding goes on', async () => {
    const { page, record } = await startEditing();
    const ways = [
      back,
      back,
      () => menuLink(page).click(),
      () => page.getByRole('link', { name: 'Cancel' }).click(),
    ];
    if (base) ways.push(() => page.getByRole('link', { name: 'Host link' }).click());
    for (const leave of ways) {
      await leave(page);
      await button(page, 'Keep editing').click();
      await eventually(() => page.url()).toBe(`${record}/edit`);
      expect(await field(page, 'Name').inputValue()).toBe('Draft');
    }
    await back(page);
    await button(page, 'Discard changes').click();
    await page.getByRole('heading', { name: 'Kettle', exact: true }).waitFor();
    expect(page.url()).toBe(record);

    await page.evaluate(() => history.forward());
    await field(page, 'Name').fill('Again');
    await menuLink(page).click();
    await button(page, 'Discard changes').click();
    await page.getByRole('heading', { name: 'Vouchers' }).waitFor();
  });

  test('a reload asks, and nothing asks once the value is typed back or saved', async () => {
    const { page, record, row } = await startEditing();
    const asked = [];
    page.on('dialog', (dialog) => {
      asked.push(dialog.type());
      void dialog.dismiss();
    });
    await page.evaluate(() => location.reload());
    await eventually(() => asked).toEqual(['beforeunload']);
    expect(await field(page, 'Name').inputValue()).toBe('Draft');

    await field(page, 'Name').fill('Kettle');
    await page.reload();
    await field(page, 'Name').fill('Draft');
    await field(page, 'Name').fill('Kettle');
    await menuLink(page).click();
    await page.getByRole('heading', { name: 'Vouchers' }).waitFor();
    await back(page);
    await field(page, 'Name').fill('Saved');
    await save(page);
    expect([page.url(), asked.length, (await app.stored(row)).name]).toEqual([record, 1, 'Saved']);
  });
});

describe('while the user is typing', () => {
  test('a live update shows in the other fields and leaves the typed text and the focus alone', async () => {
    const { row, page } = await edit();
    await field(page, 'Name').fill('Half ty');
    await field(page, 'Weight').fill('12x');
    // The first write can come before the page has subscribed.
    let stock = 0;
    await eventually(async () => {
      await change(row, { stock: ++stock, supplierId: 4 });
      return field(page, 'Supplier').inputValue();
    }).toBe('Supplier 0004');
    await page.keyboard.press('Backspace');
    expect([await field(page, 'Name').inputValue(), await field(page, 'Weight').inputValue()]).toEqual([
      'Half ty',
      '12',
    ]);
    await save(page);
    expect(await app.stored(row)).toMatchObject({ name: 'Half ty', weight: 12, supplierId: 4 });
  });

  test('the sign-in expires, and the draft is saved after signing in again', async () => {
    const { row, page } = await edit();
    await field(page, 'Name').fill('Patient');
    await page.client.rest('POST', '/api/authorization/logout');
    await page.keyboard.press('Control+s');
    await signIn(page, ADMIN);
    await page.getByText('Your changes have yet to be saved.').waitFor();
    expect(await field(page, 'Name').inputValue()).toBe('Patient');
    await save(page);
    expect((await app.stored(row)).name).toBe('Patient');
  });
});

describe('a refusal', () => {
  test('of a field that the form does not show is a message for the form, and Save works again', async () => {
    await app.system.create(Voucher, [{ id: 'first', slug: 'SALE' }]);
    const page = await open('/Voucher/create');
    await field(page, 'ID').fill('part 1/2');
    await field(page, 'Title').fill('sale');
    await button(page, 'Save').click();
    expect(await page.getByRole('alert').textContent()).toContain(
      'Slug: Another record already has this value.',
    );
    expect(await findViolations(page)).toEqual([]);
    await field(page, 'Title').fill('other');
    await save(page);
    await page.getByRole('heading', { name: 'other' }).waitFor();
    expect(await app.find(Voucher, { id: 'part 1/2' })).toMatchObject([{ slug: 'OTHER' }]);
  });

  test('of a field that it shows stands beside that field until it is changed', async () => {
    await app.addProduct({ code: 'TAKEN' });
    const { page } = await edit();
    await field(page, 'Code').fill('TAKEN');
    await button(page, 'Save').click();
    await eventually(() => hasFocus(field(page, 'Code'))).toBe(true);
    await page.keyboard.press('Tab');
    expect(await page.getByRole('alert').textContent()).toBe('Another record already has this value.');
    expect(await findViolations(page)).toEqual([]);
    await field(page, 'Code').fill('FREE');
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  test('by a check, or by a network that is down, shows its reason and keeps the draft', async () => {
    const { row, page } = await edit();
    await field(page, 'Name').fill('Forbidden');
    await button(page, 'Save').click();
    expect(await page.getByRole('alert').textContent()).toBe('Not saved. That name is reserved.');
    expect(await field(page, 'Name').inputValue()).toBe('Forbidden');

    await field(page, 'Name').fill('Allowed');
    await page.context().setOffline(true);
    await button(page, 'Save').click();
    await page.getByRole('alert').getByText('The server cannot be reached').waitFor();
    await page.context().setOffline(false);
    await save(page);
    expect((await app.stored(row)).name).toBe('Allowed');
  });
});

test('of two people editing one row, the second chooses where both changed a field, and the rest merges', async () => {
  const { row, page: first } = await edit({ stock: 1 });
  const second = await open(`/Product/${row.id}/edit`);
  await field(second, 'Name').fill('Second');
  await field(second, 'Stock').fill('2');
  await field(second, 'Weight').fill('2');
  await field(first, 'Name').fill('First');
  await field(first, 'Stock').fill('3');
  await field(first, 'Price').fill('3');
  await save(first);

  await button(second, 'Save').click();
  const name = second.getByRole('group', { name: 'Someone else has changed Name' });
  await eventually(() => hasFocus(button(name, 'Keep mine'))).toBe(true);
  expect(await name.textContent()).toMatch(/YoursSecond.*TheirsFirst/);
  expect(await findViolations(second)).toEqual([]);
  await button(name, 'Keep mine').click();
  await button(second, 'Use theirs').click();
  expect(await field(second, 'Stock').inputValue()).toBe('3');
  await save(second);
  expect(await app.stored(row)).toMatchObject({ name: 'Second', stock: 3, weight: 2, price: '3' });
});

test('a form that a link filled in can be left unasked, and returns to where the link says', async () => {
  const page = await open('/Supplier/5');
  const add = page.getByRole('link', { name: /^(Add|New) Product/ }).first();
  await add.click();
  expect(await field(page, 'Supplier').inputValue()).toBe('Supplier 0005');
  await page.getByRole('link', { name: 'Cancel' }).click();
  await add.click();
  await field(page, 'Name').fill('Child');
  await save(page);
  expect(new URL(page.url()).pathname).toBe('/Supplier/5');
  expect(await app.find(Product, { name: 'Child' })).toMatchObject([{ supplierId: 5 }]);
});

test('a double-click on Save makes one row', async () => {
  const page = await open('/Product/create');
  await field(page, 'Name').fill('Twice');
  await button(page, 'Save').dblclick();
  await page.getByRole('heading', { name: 'Twice' }).waitFor();
  expect(await app.find(Product, { name: 'Twice' })).toHaveLength(1);
});

test('the Enter that confirms composed text does not submit, and the next one does', async () => {
  const page = await open('/Product/create');
  await field(page, 'Name').focus();
  await page.evaluate(() => {
    window.submits = 0;
    addEventListener('submit', () => window.submits++, true);
  });
  const input = await page.context().newCDPSession(page);
  await input.send('Input.imeSetComposition', { text: 'にほん', selectionStart: 3, selectionEnd: 3 });
  await input.send('Input.insertText', { text: '日本' });
  await input.send('Input.dispatchKeyEvent', {
    type: 'keyDown',
    key: 'Enter',
    text: '\r',
    windowsVirtualKeyCode: 229,
  });
  expect(await page.evaluate(() => window.submits)).toBe(0);
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: '日本' }).waitFor();
});

test('the question about unsaved changes has no accessibility fault, and gives the focus back', async () => {
  const { page } = await edit();
  await field(page, 'Name').fill('Draft');
  await page.getByRole('link', { name: 'Cancel' }).press('Enter');
  await page.getByRole('dialog', { name: 'Discard unsaved changes?' }).waitFor();
  expect(await findViolations(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await eventually(() => hasFocus(page.getByRole('link', { name: 'Cancel' }))).toBe(true);
});
