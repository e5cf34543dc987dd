import type { Meta, StoryObj } from '@storybook/react-vite';
import { EntityList } from 'entity-admin';
import { expect, fn } from 'storybook/test';
import { pressing, withActions } from '../actionStories.js';
import { modelControl } from '../exampleRows.js';
import { failing, isChecked, loading, notInDocs, seenBy, shows } from '../shows.js';

export default {
  title: 'Screens/EntityList',
  component: EntityList,
  args: { model: 'ProjectEntity', pageSize: 10, onOpen: fn() },
  argTypes: {
    model: modelControl,
    where: { control: 'object', description: 'What every row has to meet, whatever the user filters by.' },
    orderBy: { control: 'object', description: 'The order until the user chooses one.' },
    columns: { control: 'object', description: 'The columns until the user chooses others.' },
  },
} satisfies Meta;

/** An admin sees every project. Choose the employee in the toolbar: only Engineering's stay, and the budget goes. */
export const Projects: StoryObj = { play: shows('1–10 of 48') };

export const Narrowed: StoryObj = {
  args: {
    model: 'TaskEntity',
    where: { priority: 'HIGH', isDone: false },
    orderBy: [{ path: 'deadline' }],
    columns: ['title', 'projectId', 'assigneeId', 'deadline'],
  },
  play: shows(/^1–10 of/),
};

export const Selection: StoryObj = {
  ...notInDocs,
  async play(context) {
    if (!isChecked(context)) return;
    await shows('1–10 of 48')(context);
    await context.userEvent.click(context.canvas.getByRole('checkbox', { name: 'Select all on this page' }));
    await shows('10 selected')(context);
  },
};

export const ReadOnly: StoryObj = { args: { model: 'DepartmentEntity' }, ...seenBy('employee', 'Lisbon') };
export const Forbidden: StoryObj = seenBy('visitor', 'You do not have access to these records');
export const Empty: StoryObj = { parameters: { backend: 'empty' }, play: shows('No records yet') };
export const NoMatches: StoryObj = { args: { query: 'q=zeppelin' }, play: shows('Nothing matches') };
export const Loading: StoryObj = loading('slow');
export const Failing: StoryObj = failing('failing');

/** Each order has the buttons that its status allows. */
export const Actions: StoryObj = { ...withActions, play: shows('Ship') };

export const ActionToConfirm: StoryObj = pressing(/^Confirm: /, (dialog) =>
  dialog.findByText('Run this action now?'),
);

export const ActionWithInput: StoryObj = pressing(/^Ship: /, (dialog) => dialog.findByLabelText(/Carrier/));

export const ActionOnSomeRows: StoryObj = pressing('Ship', (dialog) => dialog.findByText(/left out/));

/** A customisation's own action, which is refused. The dialog keeps what was typed. */
export const ActionRefused: StoryObj = pressing('Remind', async (dialog, { userEvent }) => {
  const message = dialog.getByRole('textbox', { name: /Message/ });
  await userEvent.type(message, 'Please pay.');
  await userEvent.click(dialog.getByRole('button', { name: 'Remind' }));
  await dialog.findByText('These customers were reminded yesterday.');
  await expect(message).toHaveValue('Please pay.');
});
