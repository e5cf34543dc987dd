import type { Meta, StoryObj } from '@storybook/react-vite';
import { EntityForm, type EntityFormProps } from 'entity-admin';
import { fn } from 'storybook/test';
import { idControl, idOf, loadIds, modelControl, UNKNOWN_ID } from '../exampleRows.js';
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
export const NotFound: StoryObj = { args: { id: UNKNOWN_ID }, play: shows(/does not exist/) };
export const Loading: StoryObj = loading('slow');
export const Failing: StoryObj = failing('failing');
