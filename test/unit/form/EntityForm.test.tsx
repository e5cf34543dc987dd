// @vitest-environment jsdom
import { cleanup, render, screen, waitFor, within } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import {
  Button,
  customise,
  EntityForm,
  EntityProvider,
  ReferenceCombobox,
  ReferenceMultiCombobox,
  TextArea,
  TextField,
  useEntityForm,
} from 'entity-admin';
import { observable } from 'mobx';
import { observer } from 'mobx-react-lite';
import { StrictMode } from 'react';
import { Link, MemoryRouter, Route, Routes } from 'react-router-dom';
import { afterAll, afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { attachBackend } from '../../../src/model/connection.js';
import { connectAs } from '../../fixtures/workshop/connectAs.js';
import { models, Product, Supplier, Tag, Voucher } from '../../fixtures/workshop/models.js';
import { ADMIN, CLERK, startWorkshop } from '../../fixtures/workshop/startWorkshop.js';

const app = await startWorkshop();
afterAll(() => app.close());
afterEach(cleanup);
const sources = { [ADMIN]: await connectAs(app, ADMIN), [CLERK]: await connectAs(app, CLERK) };
const PATIENT = { timeout: 45_000 };

const find = (role, name) => screen.findByRole(role, { name }, PATIENT);
const box = (label) => screen.getByLabelText(label);
const save = () => userEvent.click(screen.getByRole('button', { name: 'Save' }));

async function show(children, { email = ADMIN, ...props } = {}) {
  render(
    <StrictMode>
      <EntityProvider models={models} dataSource={sources[email]} {...props}>
        {children}
      </EntityProvider>
    </StrictMode>,
  );
  await screen.findAllByRole('button', { name: /^(Save|Speichern)$/ }, PATIENT);
}

describe('layout', () => {
  test('fields stand under their groups, read-only ones as text, and hidden ones nowhere', async () => {
    const { id } = await app.addProduct({ status: 'ON_SALE', price: '1250.5', cost: '777' });
    await show(<EntityForm model={Product} id={id} />, { email: CLERK });
    const buying = within(screen.getByRole('group', { name: 'Buying' }));
    expect(buying.getByRole('group', { name: 'Price' }).textContent).toBe('Price1,250.5');
    expect(buying.getAllByRole('textbox')).toEqual([box('Stock')]);
    expect(screen.getByRole('form').textContent).not.toMatch(/Cost|777/);
  });

  test('a field can differ between the create and the edit form', async () => {
    await show(<EntityForm model={Voucher} />);
    expect([box('Reason').tagName, box('Title').placeholder]).toEqual(['TEXTAREA', 'Summer sale']);
    expect(screen.queryByLabelText('Remark')).toBeNull();
    await userEvent.type(box('ID'), 'differs');
    await userEvent.type(box('Reason'), 'Because');
    await save();
    await find('textbox', 'Remark');
    expect(screen.getByRole('group', { name: 'Reason' }).textContent).toBe('ReasonBecause');
  });

  test('what onAfterChange sets shows at once and is saved, in a read-only field too', async () => {
    const onSaved = vi.fn<() => void>();
    await show(<EntityForm model={Voucher} values={{ id: 'loud' }} onSaved={onSaved} />);
    await userEvent.type(box('Title'), 'Hey');
    expect(screen.getByRole('group', { name: 'Shouted' }).textContent).toBe('ShoutedHEY');
    await save();
    await waitFor(() => expect(onSaved).toHaveBeenCalledOnce(), PATIENT);
    expect(await app.find(Voucher, { id: 'loud' })).toMatchObject([{ slug: 'HEY', shout: 'HEY' }]);
  });

  test('a failed save shows every error in the user’s language and focuses the first', async () => {
    await show(<EntityForm model={Product} />, { locale: 'de' });
    await userEvent.type(box('Stock'), '-1');
    await userEvent.click(screen.getByRole('button', { name: 'Speichern' }));
    await waitFor(() => expect(document.activeElement).toBe(box('Name')), PATIENT);
    const errors = screen.getAllByRole('alert').map(({ textContent }) => textContent);
    expect(errors).toHaveLength(2);
    expect(errors.join()).not.toMatch(/required|Must be/);
  });

  test('Cancel discards the edits', async () => {
    const onCancel = vi.fn<() => void>();
    await show(<EntityForm model={Product} id={(await app.addProduct()).id} onCancel={onCancel} />);
    await userEvent.type(box('Stock'), '12x');
    await userEvent.click(screen.getByRole('button', { name: 'Cancel' }));
    expect([box('Stock').value, onCancel.mock.calls.length]).toEqual(['', 1]);
    expect(screen.queryByRole('alert')).toBeNull();
  });
});

describe('an app’s own inputs', () => {
  const Stars = observer(({ model, modelProperty, label }) => (
    <button type="button" onClick={() => (model[modelProperty] = ((model[modelProperty] ?? 3) + 1) % 5)}>
      {label}
    </button>
  ));

  test('a registered display type is used, and gets validation and its errors shown', async () => {
    await show(<EntityForm model={Voucher} values={{ id: 'starred' }} />, {
      displayTypes: { stars: { input: Stars } },
    });
    await userEvent.click(screen.getByRole('button', { name: 'Stars' }));
    await save();
    expect((await screen.findByRole('alert')).textContent).toBe('Must be 3 or less.');
    await waitFor(() => expect(document.activeElement.textContent).toBe('Stars'), PATIENT);
    await userEvent.keyboard(' ');
    expect(screen.queryByRole('alert')).toBeNull();
  });

  test('an entity’s override can wrap one of ours, and its error shows once', async () => {
    const customisations = [customise(Product, { inputs: { name: (props) => <TextArea {...props} /> } })];
    await show(<EntityForm model={Product} />, { customisations });
    await save();
    expect(await screen.findAllByRole('alert')).toHaveLength(1);
    expect(box('Name').tagName).toBe('TEXTAREA');
  });

  test('one that throws leaves the rest of the form working', async () => {
    const logged = vi.spyOn(console, 'error').mockReturnValue();
    onTestFinished(() => logged.mockRestore());
    const input = () => {
      throw new Error('Broken');
    };
    await show(<EntityForm model={Voucher} />, { displayTypes: { stars: { input } } });
    expect(screen.getByText('Could not be shown').title).toBe('Broken');
    await userEvent.type(box('Title'), 'ok');
    expect(box('Title').value).toBe('ok');
  });

  test('useEntityForm carries a view of the app’s own', async () => {
    const row = await app.addProduct();
    const Rename = observer(() => {
      const form = useEntityForm(Product, { id: row.id });
      if (form.status !== 'ready') return null;
      return (
        <>
          <TextField model={form.model} modelProperty="name" />
          <Button onClick={() => void form.save()}>Save</Button>
          <output>{form.isDirty ? 'Unsaved' : 'Saved'}</output>
        </>
      );
    });
    await show(<Rename />);
    await userEvent.type(box('Name'), ' II');
    expect(screen.getByText('Unsaved').tagName).toBe('OUTPUT');
    await save();
    await screen.findByText('Saved', {}, PATIENT);
    expect((await app.stored(row)).name).toBe('Kettle II');
  });
});

describe('pickers', () => {
  test('they work on a plain object with a connection and no provider', async () => {
    onTestFinished(attachBackend(sources[ADMIN]));
    const model = observable({ supplierId: 41, tags: [] });
    render(
      <>
        <ReferenceCombobox label="From" model={model} modelProperty="supplierId" target={Supplier} />
        <ReferenceMultiCombobox label="With" model={model} modelProperty="tags" target={Tag} />
      </>,
    );
    await screen.findByDisplayValue('Supplier 0041', {}, PATIENT);
    await userEvent.click(screen.getByRole('combobox', { name: 'From' }));
    await userEvent.click(await find('option', 'Supplier 0002'));
    await userEvent.click(screen.getByRole('combobox', { name: 'With' }));
    await userEvent.click(await find('option', 'Office'));
    expect([model.supplierId, model.tags.map(({ name }) => name)]).toEqual([2, ['Office']]);
  });

  test('the picked row is whole on the model', async () => {
    onTestFinished(attachBackend(sources[ADMIN]));
    const model = new Product();
    render(<ReferenceCombobox model={model} modelProperty="supplierId" />);
    await userEvent.click(screen.getByRole('combobox'));
    await userEvent.click(await find('option', 'Supplier 0003'));
    expect([model.supplierId, model.supplier.currency]).toEqual([3, 'EUR']);
  });

  test('with no connection, the list says so', async () => {
    render(<ReferenceCombobox model={new Product()} modelProperty="supplierId" />);
    await userEvent.click(screen.getByRole('combobox'));
    expect((await screen.findByText(/have no connection/)).textContent).toContain('connect(');
  });

  test('the latest search wins when an earlier reply comes last', async () => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const replies = [];
    const list = (entity, query) => {
      const reply = sources[ADMIN].list(entity, { ...query, signal: undefined });
      replies.push(replies.length === 0 ? held.then(() => reply) : reply);
      return replies.at(-1);
    };
    onTestFinished(attachBackend({ ...sources[ADMIN], list }));
    render(<ReferenceCombobox model={new Product()} modelProperty="supplierId" />);
    await userEvent.click(screen.getByRole('combobox'));
    await waitFor(() => expect(replies).toHaveLength(1), PATIENT);
    await userEvent.keyboard('0042');
    await find('option', 'Supplier 0042');
    release();
    await replies[0];
    await userEvent.hover(screen.getByRole('combobox'));
    expect(screen.getAllByRole('option')).toHaveLength(1);
  });

  test('someone who may not create the missing record is not offered to', async () => {
    await show(<EntityForm model={Product} />, { email: CLERK });
    await userEvent.type(screen.getByRole('combobox', { name: 'Supplier' }), 'Nobody');
    await screen.findByText('No matches', {}, PATIENT);
    expect(screen.queryByRole('option', { name: /Create/ })).toBeNull();
  });

  test('a long list of picks shows its end until all are asked for', async () => {
    const tags = Array.from(
      { length: 45 },
      (_, at) => new Tag({ id: crypto.randomUUID(), name: `Tag ${at}` }),
    );
    render(<ReferenceMultiCombobox model={new Product({ tags })} modelProperty="tags" />);
    expect(screen.getAllByRole('button', { name: /^Remove/ })).toHaveLength(30);
    await userEvent.click(screen.getByRole('button', { name: 'Show all 45' }));
    expect(screen.getAllByRole('button', { name: /^Remove/ })).toHaveLength(45);
  });
});

test('with two forms on a page, Ctrl+S saves the focused one and either holds a link', async () => {
  const [first, second] = [await app.addProduct(), await app.addProduct()];
  const forms = (
    <>
      <Link to="/away">Away</Link>
      <EntityForm model={Product} id={first.id} />
      <EntityForm model={Product} id={second.id} />
    </>
  );
  await show(
    <MemoryRouter>
      <Routes>
        <Route path="/" element={forms} />
        <Route path="/away" element={<h1>Gone</h1>} />
      </Routes>
    </MemoryRouter>,
  );
  await waitFor(() => expect(screen.getAllByLabelText('Name')).toHaveLength(2), PATIENT);
  const [one, two] = screen.getAllByLabelText('Name');
  await userEvent.type(two, ' B');
  await userEvent.type(one, ' A{Control>}s{/Control}');
  await screen.findByText('Kettle A was saved.', {}, PATIENT);
  expect((await app.stored(second)).name).toBe('Kettle');
  await userEvent.click(screen.getByRole('link', { name: 'Away' }));
  await userEvent.click(await find('button', 'Discard changes'));
  await find('heading', 'Gone');
});
