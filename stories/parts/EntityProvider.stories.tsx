import type { Meta, StoryObj } from '@storybook/react-vite';
import { EntityList, EntityProvider } from 'entity-admin';
import { providerProps } from '../../.storybook/providerProps.js';
import { StoryPage } from '../../.storybook/StoryPage.js';
import { NewRegionPage } from '../../example/pages/NewRegionPage.js';
import { ProjectEntity } from '../../example/models/index.js';
import { connectionControls } from '../connectionControls.js';
import { failing, loading, shows } from '../shows.js';

export default {
  title: 'Parts/EntityProvider',
  component: EntityProvider,
  argTypes: connectionControls,
  parameters: { hasOwnProvider: true },
  render: ({ children = <EntityList model={ProjectEntity} pageSize={5} />, ...args }, context) => (
    <EntityProvider {...providerProps(context)} {...args}>
      <StoryPage context={context}>{children}</StoryPage>
    </EntityProvider>
  ),
} satisfies Meta<typeof EntityProvider>;

type Story = StoryObj<typeof EntityProvider>;

export const AroundAList: Story = { play: shows('Team size') };

/** The example's page binds a `TextField` to a new model, validates on change, saves and resets. */
export const CustomPage: Story = {
  render: (args, context) => (
    <EntityProvider {...providerProps(context)} {...args}>
      <StoryPage context={context}>
        <NewRegionPage />
      </StoryPage>
    </EntityProvider>
  ),
};

export const OwnMessages: Story = {
  args: { messages: { 'list.empty': 'Start your first project' } },
  parameters: { backend: 'empty' },
  play: shows('Start your first project'),
};

export const Loading: Story = loading('connecting');
export const Failing: Story = failing('unreachable');
