import type { Meta, StoryObj } from '@storybook/react-vite';
import { EntityDetail, type EntityDetailProps } from 'entity-admin';
import { fn } from 'storybook/test';
import { idControl, idOf, loadIds, modelControl, UNKNOWN_ID } from '../exampleRows.js';
import { failing, loading, seenBy, shows } from '../shows.js';

export default {
  title: 'Screens/EntityDetail',
  component: EntityDetail,
  args: { model: 'ProjectEntity', id: ':project', onDeleted: fn() },
  argTypes: { model: modelControl, id: idControl },
  loaders: loadIds,
  render: (args, context) => <EntityDetail {...(args as EntityDetailProps)} id={idOf(args.id, context)} />,
} satisfies Meta;

export const Project: StoryObj = { play: shows('Billing API') };
/** The budget is hidden from employees, and they cannot delete. */
export const HiddenField: StoryObj = seenBy('employee', 'Billing API');
export const ReadOnly: StoryObj = {
  args: { model: 'DepartmentEntity', id: ':department' },
  ...seenBy('employee', 'Berlin'),
};
export const NotFound: StoryObj = { args: { id: UNKNOWN_ID }, play: shows(/does not exist/) };
export const Loading: StoryObj = loading('slow');
export const Failing: StoryObj = failing('failing');
