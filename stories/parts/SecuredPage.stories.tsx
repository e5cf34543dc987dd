import type { Meta, StoryObj } from '@storybook/react-vite';
import { SecuredPage } from 'entity-admin';
import { failing, loading, notInDocs, seenBy, shows } from '../shows.js';

export default {
  title: 'Parts/SecuredPage',
  component: SecuredPage,
  args: { groups: ['Admin'], children: 'Only members see this.' },
  argTypes: {
    groups: { control: 'inline-check', options: ['Admin', 'Employee', 'Contractor'] },
    children: { control: 'text' },
  },
} satisfies Meta<typeof SecuredPage>;

type Story = StoryObj<typeof SecuredPage>;

export const Member: Story = { play: shows('Only members see this.') };
export const NotAMember: Story = seenBy('employee', 'Page not found');
/** Sign in as admin@example.com, with the password demo-password. */
export const Visitor: Story = { ...notInDocs, ...seenBy('visitor', 'Keep me signed in') };
export const Loading: Story = loading('connecting');
export const Failing: Story = failing('unreachable');
