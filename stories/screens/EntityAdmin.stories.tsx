import type { Meta, StoryObj } from '@storybook/react-vite';
import { EntityAdmin, type EntityAdminProps } from 'entity-admin';
import { MemoryRouter } from 'react-router-dom';
import { providerProps } from '../../.storybook/providerProps.js';
import { customisations, displayTypes, pages } from '../../example/customisations.js';
import { connectionControls } from '../connectionControls.js';
import { idOf, loadIds } from '../exampleRows.js';
import { failing, isChecked, loading, notInDocs, seenBy, shows } from '../shows.js';

type Args = EntityAdminProps & { path: string };

export default {
  title: 'Screens/EntityAdmin',
  component: EntityAdmin,
  args: { title: 'Staff', path: '/' },
  argTypes: {
    ...connectionControls,
    pages: { control: false },
    basename: { control: false },
    path: {
      description: 'Where the story’s router starts. `:project` stands for a project’s id. It is not a prop.',
    },
  },
  parameters: { hasOwnProvider: true },
  loaders: loadIds,
  render: ({ path, ...args }, context) => (
    <MemoryRouter key={path} initialEntries={[path.replace(':project', idOf(':project', context))]}>
      <EntityAdmin {...providerProps(context)} {...{ customisations, displayTypes, pages }} {...args} />
    </MemoryRouter>
  ),
} satisfies Meta<Args>;

type Story = StoryObj<Args>;

/** A dialog over the list of projects. */
const dialog = (button: string | RegExp, text: string | RegExp): Story => ({
  args: { path: '/ProjectEntity' },
  ...notInDocs,
  async play(context) {
    if (!isChecked(context)) return;
    await context.userEvent.click(await context.canvas.findByRole('button', { name: button }));
    await shows(text)(context);
  },
});

/** The example app, on its real server, which runs in this page. */
export const Home: Story = { play: shows('60') };
export const List: Story = { args: { path: '/ProjectEntity' }, play: shows('1–25 of 48') };
export const Detail: Story = { args: { path: '/ProjectEntity/:project' }, play: shows('History') };
export const Create: Story = {
  ...notInDocs,
  args: { path: '/EmployeeEntity/create' },
  play: shows('Job title'),
};
export const Edit: Story = {
  ...notInDocs,
  args: { path: '/ProjectEntity/:project/edit' },
  play: shows('Team size'),
};
export const Import: Story = dialog('Import', 'Import Projects');
export const Export: Story = dialog('Export', 'Export Projects');
export const Palette: Story = dialog(/Jump to/, 'Leave applications');
export const Permissions: Story = { args: { path: '/_permissions' }, play: shows('Contractor') };
export const ChangePassword: Story = {
  ...notInDocs,
  args: { path: '/_password' },
  play: shows('Current password'),
};
export const CustomPage: Story = { args: { path: '/urgent' }, play: shows('Deadline') };

/** An employee may read departments but not change them, so there is nothing to create, edit or delete with. */
export const ReadOnly: Story = { args: { path: '/DepartmentEntity' }, ...seenBy('employee', 'Lisbon') };
export const Forbidden: Story = {
  args: { path: '/ProjectEntity/create' },
  ...seenBy('employee', 'Page not found'),
};
export const NoBackendAccess: Story = seenBy('contractor', 'Your account does not have access here.');
/** Sign in as admin@example.com, with the password demo-password. */
export const SignIn: Story = { ...notInDocs, ...seenBy('visitor', 'Keep me signed in') };
export const Empty: Story = {
  args: { path: '/ProjectEntity' },
  parameters: { backend: 'empty' },
  play: shows('No records yet'),
};
export const Loading: Story = loading('connecting');
export const Failing: Story = failing('unreachable');
