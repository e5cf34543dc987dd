import { afterAll, expect, test } from 'vitest';
import { OrderEntity, ProductEntity } from '../../example/models/index.js';
import { findViolations, launchBrowser, startExample } from '../support/browser.js';
import { byRole, openAs, PATIENT } from './screens/openAs.js';

const [browser, app] = await Promise.all([launchBrowser(), startExample()]);
afterAll(() => Promise.all([browser.close(), app.close()]));

const stockOf = async (name: string) => (await app.system.get(ProductEntity, { where: { name } }))[0].stock;
const textOf = (page, name: string) => () => byRole(page, 'group', name).textContent();

/** A page on which the test uses nothing but the keyboard. */
async function sitDown(who, path: string) {
  const page = await openAs(browser, app, who, path);
  const { keyboard } = page;
  async function tabTo(role: string, name: string | RegExp, scope = page) {
    const target = byRole(scope, role, name);
    await target.waitFor();
    for (let presses = 0; presses < 100; presses++) {
      // Positive where the target lies ahead of the focus.
      const way = await target.evaluate((element) =>
        element === document.activeElement
          ? 0
          : document.activeElement.compareDocumentPosition(element) & 4
            ? 1
            : -1,
      );
      if (way === 0) return;
      await keyboard.press(way > 0 ? 'Tab' : 'Shift+Tab');
    }
    throw new Error(`The Tab key does not reach the ${role} "${name}".`);
  }
  async function activate(role: string, name: string | RegExp, scope = page) {
    await tabTo(role, name, scope);
    await keyboard.press('Enter');
  }
  async function pick(name: string, option: string) {
    await tabTo('combobox', name);
    await keyboard.type(option);
    await byRole(page, 'option', option).waitFor();
    await keyboard.press('Enter');
    await byRole(page, 'option', option).waitFor({ state: 'hidden' });
  }
  async function type(name: string, text: string) {
    await tabTo('textbox', name);
    await keyboard.press('Control+A');
    await keyboard.type(text);
  }
  async function addLine(row: number, product: string, quantity: string) {
    await activate('button', 'Add Order line');
    await pick(`Product, row ${row}`, product);
    await type(`Quantity, row ${row}`, quantity);
  }
  return { page, keyboard, tabTo, activate, pick, type, addLine };
}

async function ship(id: string) {
  const warehouse = await sitDown('warehouse', `/OrderEntity/${id}`);
  await warehouse.activate('button', 'Ship');
  const dialog = warehouse.page.getByRole('dialog');
  await warehouse.tabTo('combobox', 'Carrier');
  await warehouse.keyboard.type('Parcel');
  await warehouse.type('Tracking number', 'PX-1042');
  expect(await findViolations(warehouse.page)).toEqual([]);
  await warehouse.keyboard.press('Enter');
  return { ...warehouse, dialog };
}

test('by keyboard, a clerk enters an order, a colleague adds a line meanwhile, and the warehouse ships it', async () => {
  const clerk = await sitDown('clerk', '/OrderEntity');
  await clerk.activate('link', 'New Order');
  await clerk.pick('Customer', 'Harbour Café');
  await clerk.tabTo('combobox', 'Contact');
  await clerk.keyboard.press('ArrowDown');
  await expect
    .poll(() => clerk.page.getByRole('option').allTextContents(), PATIENT)
    .toEqual(['Nora Lind', 'Peter Quinn', 'New Contact']);
  await clerk.pick('Contact', 'Peter Quinn');

  await clerk.addLine(1, 'Espresso beans', '1');
  await expect.poll(textOf(clerk.page, 'Net'), PATIENT).toContain('€18.90');
  await clerk.keyboard.type('0');
  await expect.poll(textOf(clerk.page, 'Net'), PATIENT).toContain('€189.00');
  await clerk.addLine(2, 'Green tea', '4');
  await clerk.addLine(3, 'Olive oil', '2');
  await clerk.type('Discount, row 3', '25');
  await expect.poll(textOf(clerk.page, 'Total'), PATIENT).toContain('€309.40');
  expect(await findViolations(clerk.page)).toEqual([]);
  await clerk.keyboard.press('Control+S');
  await byRole(clerk.page, 'heading', 'Order 31').waitFor();
  const [{ id }] = await app.system.get(OrderEntity, { where: { number: 31 } });

  await clerk.activate('link', 'Edit');
  await clerk.type('Quantity, row 2', '6');
  await clerk.addLine(4, 'Rye flour', '10');
  const colleague = await sitDown('admin', `/OrderEntity/${id}/edit`);
  await colleague.addLine(4, 'Cane sugar', '20');
  await colleague.keyboard.press('Control+S');
  await byRole(colleague.page, 'link', 'Edit').waitFor();
  await clerk.keyboard.press('Control+S');
  await byRole(clerk.page, 'link', 'Edit').waitFor();

  const [order] = await app.system.get(OrderEntity, { where: { id }, include: ['lines.product'] });
  const lines = order.lines.toSorted((a, b) => a.position - b.position);
  expect(lines.map(({ position }) => position)).toEqual([1, 2, 3, 4, 5]);
  expect(Object.fromEntries(lines.map(({ product, quantity }) => [product.name, quantity]))).toEqual({
    'Espresso beans': 10,
    'Green tea': 6,
    'Olive oil': 2,
    'Cane sugar': 20,
    'Rye flour': 10,
  });
  expect(order.total).toBe('434.95');

  await clerk.activate('button', 'Confirm');
  await clerk.activate('button', 'Confirm', clerk.page.getByRole('dialog'));
  await byRole(clerk.page, 'link', 'Edit').waitFor({ state: 'detached' });
  expect(await byRole(clerk.page, 'button', 'Ship').count()).toBe(0);

  const before = await stockOf('Cane sugar');
  const { dialog } = await ship(id);
  await dialog.waitFor({ state: 'detached' });
  expect(await app.system.get(OrderEntity, { where: { id } })).toMatchObject([
    { status: 'SHIPPED', carrier: 'PARCEL', trackingNumber: 'PX-1042' },
  ]);
  expect(await stockOf('Cane sugar')).toBe(before - 20);
}, 300_000);

test("a shipment without stock is refused in the hook's own words, and the dialog keeps what was typed", async () => {
  const products = await app.system.get(ProductEntity, {
    where: { name: { in: ['Rooibos', 'Vanilla pods'] } },
  });
  await app.system.update(ProductEntity, [{ id: products[1].id, stock: 3 }]);
  const [{ customerId }] = await app.system.get(OrderEntity, { take: 1 });
  const lines = products.map(({ id, price }) => ({ productId: id, unitPrice: price, quantity: 5 }));
  const [{ id }] = await app.system.create(OrderEntity, [{ customerId, status: 'CONFIRMED', lines }]);

  const { dialog } = await ship(id);
  await dialog.getByRole('alert').getByText('Not enough Vanilla pods in stock: 5 ordered, 3 left.').waitFor();
  expect(await byRole(dialog, 'textbox', 'Tracking number').inputValue()).toBe('PX-1042');
  expect(await app.system.get(OrderEntity, { where: { id } })).toMatchObject([
    { status: 'CONFIRMED', carrier: null },
  ]);
  expect(await stockOf('Rooibos')).toBe(products[0].stock);
});
