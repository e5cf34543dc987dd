// @vitest-environment jsdom
import { cleanup, configure, render, screen, waitFor, within } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { createDataSource, EntityDetail, EntityForm, EntityList, EntityProvider } from 'entity-admin';
import { StrictMode } from 'react';
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { Agent, Deal, Firm, models, Topic } from '../../fixtures/deals/models.js';
import { startServer } from '../../support/startServer.js';

configure({ asyncUtilTimeout: 20_000 });
const app = await startServer({ models });
afterAll(() => app.close());
afterEach(() => {
  cleanup();
  localStorage.clear();
});
const dataSource = { ...createDataSource({ url: `${app.url}/api` }), watch: undefined };
const add = async (model, row) => (await app.system.create(model, [row]))[0].id;
const stored = async (id) => (await app.system.get(Deal, { where: { id } }))[0];

const acme = await add(Firm, { name: 'Acme', town: 'Leeds' });
const zenith = await add(Firm, { name: 'Zenith', town: 'Lyon', isForeign: true });
const [kim, otherKim] = [
  await add(Agent, { name: 'Kim', firmId: acme }),
  await add(Agent, { name: 'Kim', firmId: zenith }),
];
await add(Agent, { name: 'Zoe', firmId: zenith });

const show = (children, props = {}) =>
  render(
    <StrictMode>
      <EntityProvider models={models} dataSource={dataSource} {...props}>
        {children}
      </EntityProvider>
    </StrictMode>,
  );
const picker = (name) => screen.findByRole('combobox', { name });
const save = () => userEvent.click(screen.getAllByRole('button', { name: 'Save' }).at(-1));

async function offered(name) {
  await userEvent.click(await picker(name));
  const list = within(await screen.findByRole('listbox', { name }));
  return (await list.findAllByRole('option')).map(({ textContent }) => textContent);
}

async function pick(name, text) {
  await userEvent.clear(await picker(name));
  await userEvent.type(await picker(name), text);
  await userEvent.click(await screen.findByRole('option', { name: text }));
}

describe('where', () => {
  test('the picker follows the field that it reads, and flags a pick that no longer fits', async () => {
    const id = await add(Deal, { firmId: acme, agentId: kim });
    show(<EntityForm model={Deal} id={id} />);
    expect(await offered('Agent')).toEqual(['Kim', 'New Agent']);
    await pick('Firm', 'Zenith');
    await screen.findByText('This choice does not go with the other values. Choose another.');
    expect((await picker('Agent')).value).toBe('Kim');
    expect(await offered('Agent')).toEqual(['Kim', 'Zoe', 'New Agent']);
    await userEvent.click(screen.getByRole('option', { name: 'Kim' }));
    await userEvent.type(screen.getByLabelText('Tax number'), 'FR1');
    await save();
    await waitFor(async () => expect(await stored(id)).toMatchObject({ agentId: otherKim }));
  });

  test('it offers nothing until that field is filled, and a typed label means the allowed record', async () => {
    const id = await add(Deal, {});
    show(<EntityForm model={Deal} id={id} />);
    await userEvent.click(await picker('Agent'));
    await screen.findByText('First fill in the fields that this choice depends on.');
    await pick('Firm', 'Acme');
    await userEvent.type(await picker('Agent'), 'Kim');
    await save();
    await waitFor(async () => expect(await stored(id)).toMatchObject({ agentId: kim }));
  });

  test('a record that is created from the picker starts from what it demands', async () => {
    show(<EntityForm model={Deal} values={{ firmId: zenith }} />);
    await userEvent.type(await picker('Agent'), 'Max');
    await userEvent.click(await screen.findByRole('option', { name: /Create/ }));
    const dialog = within(await screen.findByRole('dialog'));
    expect((await dialog.findByRole('combobox', { name: 'Firm' })).value).toBe('Zenith');
  });

  test('a bulk edit offers what fits all of its rows', async () => {
    for (const status of ['BULK', 'BULK']) await add(Deal, { firmId: acme, status });
    show(<EntityList model={Deal} where={{ status: 'BULK' }} />);
    await screen.findAllByRole('cell', { name: 'Leeds' });
    await userEvent.click(screen.getAllByRole('checkbox')[0]);
    await userEvent.click(await screen.findByRole('button', { name: 'Edit' }));
    await userEvent.click(await screen.findByRole('checkbox', { name: /Agent/ }));
    expect(await offered('Agent')).toEqual(['Kim']);
  });
});

test('the cells of child rows follow the edits of their parent', async () => {
  const id = await add(Deal, { firmId: acme, visits: [{ hostId: kim }] });
  show(<EntityForm model={Deal} id={id} />);
  expect(await offered(/Host/)).toEqual(['Kim', 'New Agent']);
  expect(screen.queryByRole('textbox', { name: /Visa/ })).toBeNull();
  await userEvent.type(screen.getByLabelText('Status'), 'ABROAD');
  screen.getByRole('textbox', { name: /Visa/ });
  await pick('Firm', 'Zenith');
  await screen.findByText('This choice does not go with the other values. Choose another.');
  expect(await offered(/Host/)).toEqual(['Kim', 'Zoe', 'New Agent']);
});

test('the picker of a tree leaves out the row and its descendants', async () => {
  const top = await add(Topic, { name: 'Top' });
  const id = await add(Topic, { name: 'Middle', parentId: top });
  await add(Topic, { name: 'Leaf', parentId: await add(Topic, { name: 'Low', parentId: id }) });
  show(<EntityForm model={Topic} id={id} />);
  expect(await offered('Parent')).toEqual(['Top', 'New Topic']);
});

describe('when', () => {
  test('a field comes and goes while the user types, and keeps its value', async () => {
    const id = await add(Deal, {});
    show(<EntityForm model={Deal} id={id} />);
    const status = await screen.findByLabelText('Status');
    expect(screen.queryByLabelText('Carrier')).toBeNull();
    await userEvent.type(status, 'SHIPPED');
    await userEvent.type(screen.getByLabelText('Carrier'), 'x');
    await save();
    await screen.findByText('Enter at least 3 characters.');
    await userEvent.type(status, '?');
    expect(screen.queryByLabelText('Carrier')).toBeNull();
    await save();
    await waitFor(async () => expect(await stored(id)).toMatchObject({ status: 'SHIPPED?', carrier: 'x' }));
  });

  test('a field shows when the server knows better than the form that it applies', async () => {
    const firmId = await add(Firm, { name: 'Mover' });
    show(<EntityForm model={Deal} values={{ firmId }} />);
    await picker('Firm');
    await app.system.update(Firm, [{ id: firmId, isForeign: true }]);
    await save();
    await userEvent.type(await screen.findByLabelText('Tax number'), 'FR2');
    await save();
    await waitFor(async () => expect(await app.system.count(Deal, { where: { taxNumber: 'FR2' } })).toBe(1));
  });

  test('the detail page shows the fields that apply', async () => {
    show(
      <EntityDetail
        model={Deal}
        id={await add(Deal, { firmId: zenith, taxNumber: 'FR3', carrier: 'Post' })}
      />,
    );
    await screen.findByText('FR3');
    expect(screen.queryByText('Carrier')).toBeNull();
  });
});

describe('a getter', () => {
  test('shows in a list with what it reads, cannot be sorted by, and may throw', async () => {
    await add(Deal, { firmId: acme, status: 'LISTED', amount: 1000 });
    await add(Deal, { status: 'LISTED' });
    show(<EntityList model={Deal} where={{ status: 'LISTED' }} />);
    await screen.findByRole('cell', { name: 'Leeds' });
    screen.getByRole('cell', { name: '€1,200.00' });
    expect(screen.getAllByRole('row')).toHaveLength(3);
    expect(within(screen.getByRole('columnheader', { name: 'Town' })).queryByRole('button')).toBeNull();
  });

  test('shows on the detail page', async () => {
    show(<EntityDetail model={Deal} id={await add(Deal, { firmId: acme })} />);
    const term = await screen.findByText('Town');
    expect(term.nextElementSibling.textContent).toBe('Leeds');
  });

  test('follows the edits of a form, and is not sent', async () => {
    const id = await add(Deal, { firmId: zenith, taxNumber: 'FR4' });
    show(<EntityForm model={Deal} id={id} />);
    await userEvent.type(await screen.findByLabelText('Amount'), '10');
    expect(screen.getByRole('group', { name: 'Gross' }).textContent).toBe('Gross€12.00');
    await pick('Firm', 'Acme');
    expect(screen.getByRole('group', { name: 'Town' }).textContent).toBe('TownLeeds');
    await save();
    await waitFor(async () => expect(await stored(id)).toMatchObject({ amount: 10 }));
  });

  test('is not in the schema', async () => {
    await expect(app.visitor.data('{ deals { gross } }')).rejects.toThrow(/gross/);
  });
});
