// @vitest-environment jsdom
import { rendered } from '../../support/recordRenders.js';

import { cleanup, fireEvent, render, screen, waitFor, within } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { customise, EntityForm, EntityProvider } from 'entity-admin';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import type { DataSource } from '../../../src/data/DataSource.js';
import { Line, models, Order } from '../../fixtures/desk/models.js';
import { ADMIN, CLERK, startDesk } from '../../fixtures/desk/startDesk.js';
import { connectAs } from '../../fixtures/workshop/connectAs.js';

const app = await startDesk();
afterAll(() => app.close());
afterEach(cleanup);
const sources = { [ADMIN]: await connectAs(app, ADMIN), [CLERK]: await connectAs(app, CLERK) };
const PATIENT = { timeout: 45_000 };

const box = (name: string) => screen.getByRole('textbox', { name });
const button = (name: string) => screen.getByRole('button', { name });
const press = (name: string) => userEvent.click(button(name));
const enter = (name: string, value: string) => fireEvent.change(box(name), { target: { value } });
const hasFocus = (element: () => Element) =>
  waitFor(() => expect(document.activeElement).toBe(element()), PATIENT);
const namesOf = (elements: Element[]) =>
  elements.map((element) => element.getAttribute('aria-label') ?? element.textContent);

async function show({ id }, { email = ADMIN, ...props } = {}) {
  const dataSource = { ...sources[email], list: vi.fn<DataSource['list']>(sources[email].list) };
  const onSaved = vi.fn<() => void>();
  render(
    <EntityProvider models={models} dataSource={dataSource} {...props}>
      <EntityForm model={Order} id={id} onSaved={onSaved} />
    </EntityProvider>,
  );
  await screen.findByText('Lines', {}, PATIENT);
  const save = async () => {
    await press('Save');
    await waitFor(() => expect(onSaved).toHaveBeenCalled(), PATIENT);
  };
  return { list: dataSource.list, save };
}

test('an order of 200 lines opens with four requests, and a keystroke renders only its row and the total', async () => {
  const { gold, nut } = app.articles;
  const order = await app.addOrder(
    Array.from({ length: 200 }, (_, at) => ({ articleId: (at % 2 ? gold : nut).id })),
  );
  const { list } = await show(order, { email: CLERK });
  await screen.findAllByDisplayValue('Unavailable', {}, PATIENT);
  // Looking an element up by its role takes seconds in a page of this size.
  const input = document.querySelectorAll('input[name="quantity"]')[98];
  const renderedBy = (value: string) => {
    rendered.length = 0;
    fireEvent.change(input, { target: { value } });
    expect(rendered.length).toBeLessThanOrEqual(6);
    const names = rendered
      .filter(({ field }) => !field)
      .map(
        ({ model, name, label }) =>
          label ?? `${model instanceof Line ? model.position : 'order'} ${String(name)}`,
      );
    return names.map(String).sort((a, b) => a.localeCompare(b));
  };
  for (const value of ['12', '123']) {
    // The input counts twice, for the text box and the frame around it.
    expect(renderedBy(value)).toEqual([
      '99 amount',
      '99 tax',
      'order total',
      'Quantity, row 99',
      'Quantity, row 99',
    ]);
  }
  expect(screen.getByText('€644.00')).toBeDefined();
  // The articles come with the lines, but for the one that the clerk may not read.
  expect(list.mock.calls.map(([{ name }]) => name).sort()).toEqual(['Article', 'Delivery', 'Line', 'Order']);
});

test('each row’s own rights decide its cells and its buttons', async () => {
  await show(await app.addOrder([{}, { isPacked: true, quantity: 4 }]), { email: CLERK });
  const table = within(screen.getByRole('table', { name: 'Lines' }));
  expect(namesOf(table.getAllByRole('columnheader')).join()).toBe(
    'No.,Article,Quantity,Price,Amount,Tax,Actions',
  );
  expect(table.getAllByRole('textbox')).toEqual([box('Quantity, row 1'), box('Price, row 1')]);
  expect(table.getByRole('group', { name: 'Quantity, row 2' }).textContent).toMatch(/4$/);
  expect(namesOf(table.getAllByRole('button', { name: /^(Re)?move/i }))).toEqual([
    'Move row 1 up',
    'Move row 1 down',
    'Remove row 1',
  ]);
  expect(screen.queryByRole('button', { name: /^Add/ })).toBeNull();
  await press('Move row 1 down');
  expect(screen.getByText('This would move a row that you may not change.')).toBeDefined();
  expect(box('Quantity, row 1')).toBeDefined();
});

test('errors show at their cell or row, take the focus, and leave the draft whole', async () => {
  const order = await app.addOrder([{ note: 'promised' }, {}, {}]);
  const { save } = await show(order);
  enter('Quantity, row 2', '5');
  enter('Quantity, row 3', '0');
  await press('Save');
  await hasFocus(() => box('Quantity, row 3'));

  enter('Quantity, row 3', '99');
  await press('Save');
  await hasFocus(() =>
    screen.getByRole('textbox', { name: 'Quantity, row 3', description: 'Not in stock.' }),
  );

  enter('Quantity, row 3', '13');
  await press('Save');
  await hasFocus(() => screen.getByRole('combobox', { name: 'Article, row 3' }));
  const message = screen.getByText('Nobody orders thirteen.');
  expect(message.closest('tr').previousElementSibling.contains(document.activeElement)).toBe(true);

  enter('Quantity, row 3', '6');
  await press('Remove row 1');
  await press('Save');
  await hasFocus(() => button('Keep it'));
  expect(screen.getByRole('alert').textContent).toBe('1 × Bolt could not be removed.This line was promised.');
  await press('Keep it');
  await save();
  expect((await app.linesOf(order)).map(({ quantity }) => quantity)).toEqual([1, 5, 6]);
});

test('conflicts are chosen below their rows', async () => {
  const order = await app.addOrder([{}, {}]);
  const { save } = await show(order);
  enter('Quantity, row 1', '5');
  enter('Quantity, row 2', '6');
  await app.system.update(Line, [{ id: order.lines[0].id, quantity: 7 }]);
  await app.system.delete(Line, [order.lines[1].id]);
  await press('Save');
  await screen.findByRole('group', { name: 'Someone else has changed Quantity, row 1' }, PATIENT);
  await press('Use theirs');
  await hasFocus(() => box('Quantity, row 1'));
  await press('Add it again');
  await save();
  expect((await app.linesOf(order)).map(({ quantity }) => quantity)).toEqual([7, 6]);
});

test('a cell takes the app’s own input for its field', async () => {
  const Stepper = ({ model, label }) => (
    <button type="button" onClick={() => model.quantity++}>
      {label}
    </button>
  );
  await show(await app.addOrder([{}]), {
    customisations: [customise(Line, { inputs: { quantity: Stepper } })],
  });
  await press('Quantity, row 1');
  expect(screen.getByRole('group', { name: 'Total' }).textContent).toBe('Total€4.00');
});

test('a picker in a cell creates the missing record in a dialog', async () => {
  const order = await app.addOrder();
  const { save } = await show(order);
  await press('Add Line');
  await userEvent.keyboard('Rivet');
  await userEvent.click(await screen.findByRole('option', { name: 'Create “Rivet”' }, PATIENT));
  await userEvent.click(
    await within(screen.getByRole('dialog')).findByRole('button', { name: 'Save' }, PATIENT),
  );
  await waitFor(() => expect(screen.queryByRole('dialog')).toBeNull(), PATIENT);
  await save();
  const lines = await app.system.get(Line, { where: { orderId: order.id }, include: ['article'] });
  expect(lines.map(({ article }) => article.name)).toEqual(['Rivet']);
});

test('the section of a @hasOne adds and removes its child, and keeps the focus', async () => {
  const order = await app.addOrder();
  const { save } = await show(order);
  await press('Add Delivery');
  await hasFocus(() => box('Street'));
  expect(within(screen.getByRole('group', { name: 'Delivery' })).queryByRole('combobox')).toBeNull();
  await press('Remove Delivery');
  await hasFocus(() => button('Add Delivery'));
  await userEvent.keyboard('{Enter}High St');
  await save();
  const [saved] = await app.system.get(Order, { where: { id: order.id }, include: ['delivery'] });
  expect(saved.delivery.street).toBe('High St');
});
