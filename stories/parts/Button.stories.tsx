import type { Meta, StoryObj } from '@storybook/react-vite';
import { Button } from 'entity-admin';
import { fn } from 'storybook/test';

export default {
  title: 'Parts/Button',
  component: Button,
  args: { children: 'Save', onClick: fn() },
  argTypes: {
    variant: { control: 'inline-radio', options: ['primary', 'secondary', 'ghost', 'danger'] },
    icon: { control: 'select', options: ['plus', 'trash', 'upload', 'search'] },
    isBusy: { control: 'boolean' },
    disabled: { control: 'boolean' },
  },
} satisfies Meta<typeof Button>;

type Story = StoryObj<typeof Button>;

export const Primary: Story = { args: { variant: 'primary' } };
export const Secondary: Story = {};
export const Ghost: Story = { args: { variant: 'ghost', children: 'Cancel' } };
export const Danger: Story = { args: { variant: 'danger', icon: 'trash', children: 'Delete' } };
export const IconOnly: Story = { args: { icon: 'search', children: undefined, 'aria-label': 'Search' } };
export const Busy: Story = { args: { variant: 'primary', isBusy: true } };
export const Disabled: Story = { args: { disabled: true } };
