import type { Meta, StoryObj } from '@storybook/react-vite';
import { Button, Can } from 'entity-admin';
import type { ComponentProps } from 'react';
import { modelControl } from '../exampleRows.js';
import { seenBy, shows } from '../shows.js';

// Storybook finds no doc comment on a component that has no JSX of its own.
const DESCRIPTION = `Shows its children only to a user who may do the action. A class asks about any of its rows, and a
stored model about that row.

~~~tsx
<Can action="delete" model={project}><Button onClick={remove}>Delete</Button></Can>
~~~`;

export default {
  title: 'Parts/Can',
  component: Can,
  parameters: { docs: { description: { component: DESCRIPTION } } },
  args: { action: 'delete', model: 'ProjectEntity', fallback: 'You cannot do this.' },
  argTypes: {
    action: { control: 'inline-radio', options: ['read', 'create', 'update', 'delete'] },
    model: modelControl,
    fallback: { control: 'text' },
  },
  render: (args) => (
    <Can {...(args as ComponentProps<typeof Can>)}>
      <Button>Go ahead</Button>
    </Can>
  ),
} satisfies Meta;

/** Choose another user in the toolbar to see the answer change. */
export const Allowed: StoryObj = { play: shows('Go ahead') };
export const Forbidden: StoryObj = seenBy('employee', 'You cannot do this.');
/** Neither the children nor the fallback show until the user is known. */
export const Loading: StoryObj = { parameters: { backend: 'connecting' } };
