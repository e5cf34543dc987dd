import type { Meta, StoryObj } from '@storybook/react-vite';
import { Button, EntityAdmin, PageHeader } from 'entity-admin';
import { MemoryRouter } from 'react-router-dom';
import { providerProps } from '../../.storybook/providerProps.js';
import { shows } from '../shows.js';

export default {
  title: 'Parts/PageHeader',
  component: PageHeader,
  args: { title: 'Quarterly report' },
} satisfies Meta<typeof PageHeader>;

type Story = StoryObj<typeof PageHeader>;

export const WithActions: Story = {
  render: (args) => (
    <PageHeader {...args}>
      <Button>Print</Button>
      <Button variant="primary">Send</Button>
    </PageHeader>
  ),
};

export const TitleOnly: Story = {};

/** Breadcrumbs show inside `EntityAdmin`, where pages have addresses. */
export const WithBreadcrumbs: Story = {
  args: { crumbs: [{ label: 'Projects', to: '/ProjectEntity' }] },
  parameters: { hasOwnProvider: true },
  render: (args, context) => (
    <MemoryRouter initialEntries={['/report']}>
      <EntityAdmin
        {...providerProps(context)}
        pages={[{ path: 'report', label: 'Report', element: <PageHeader {...args} /> }]}
      />
    </MemoryRouter>
  ),
  play: shows('Quarterly report'),
};
