import type { Meta, StoryObj } from '@storybook/react-vite';
import { EntityForm, EntityProvider, type EntityFormProps } from 'entity-admin';
import { fn } from 'storybook/test';
import { providerProps } from '../../.storybook/providerProps.js';
import { StoryPage } from '../../.storybook/StoryPage.js';
import { Invoice, invoiceModels } from '../../test/fixtures/invoices.js';
import { idControl, idOf, loadIds, modelControl, UNKNOWN_ID } from '../exampleRows.js';
import { loadInvoice } from '../loadInvoice.js';
import { failing, isChecked, loading, notInDocs, seenBy, shows } from '../shows.js';

export default {
  title: 'Screens/EntityForm',
  component: EntityForm,
  args: { model: 'ProjectEntity', id: ':project', onSaved: fn(), onCancel: fn() },
  argTypes: {
    model: modelControl,
    id: idControl,
    values: { control: 'object', description: 'Filled in when the form opens.' },
  },
  loaders: loadIds,
  render: (args, context) => (
    <EntityForm {...(args as EntityFormProps)} id={args.id ? idOf(args.id, context) : undefined} />
  ),
} satisfies Meta;

export const Edit: StoryObj = { play: shows('Team size') };
export const Empty: StoryObj = { args: { id: '' }, play: shows('Team size') };

export const Invalid: StoryObj = {
  args: { id: '', values: { teamSize: 0, website: 'wiki' } },
  ...notInDocs,
  async play(context) {
    if (!isChecked(context)) return;
    await context.userEvent.click(await context.canvas.findByRole('button', { name: 'Save' }));
    await shows(/required/i)(context);
  },
};

/** Employees edit their own name and phone. Their job and salary show as text. */
export const ReadOnlyFields: StoryObj = {
  args: { model: 'EmployeeEntity', id: ':employee' },
  ...seenBy('employee', 'employee@example.com'),
};
/** An invoice on a server of its own. Its items have `displayType: 'rows'`, and its delivery is a `@hasOne`. */
const invoiceForm = (values?: EntityFormProps<Invoice>['values']): StoryObj => ({
  parameters: { hasOwnProvider: true, controls: { disable: true } },
  loaders: loadInvoice,
  render: (_args, context) => (
    <EntityProvider {...providerProps(context)} models={invoiceModels} dataSource={context.loaded.invoices}>
      <StoryPage context={context}>
        <EntityForm model={Invoice} id={values ? undefined : context.loaded.invoiceId} values={values} />
      </StoryPage>
    </EntityProvider>
  ),
});

export const RowsAndOneChild: StoryObj = { ...invoiceForm(), play: shows('Recipient') };
export const NoChildrenYet: StoryObj = { ...invoiceForm({}), play: shows('No rows yet.') };

export const InvalidRows: StoryObj = {
  ...invoiceForm({ items: [{ name: 'Hinge', quantity: 0 }, { quantity: 2 }] as Invoice['items'] }),
  parameters: { ...invoiceForm().parameters, ...notInDocs.parameters },
  async play(context) {
    if (!isChecked(context)) return;
    await context.canvas.findByRole('table');
    await context.userEvent.click(context.canvas.getByRole('button', { name: 'Save' }));
    await shows('Must be 1 or more.')(context);
  },
};

export const NotFound: StoryObj = { args: { id: UNKNOWN_ID }, play: shows(/does not exist/) };
export const Loading: StoryObj = loading('slow');
export const Failing: StoryObj = failing('failing');
