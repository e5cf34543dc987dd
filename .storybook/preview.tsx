import type { Decorator, Preview } from '@storybook/react-vite';
import { EntityProvider } from 'entity-admin';
import 'entity-admin/styles.css';
import { configure } from 'storybook/test';
import { displayTypes } from '../example/customisations.js';
import { docs } from './docs.js';
import './preview.css';
import { loadDataSource, providerProps } from './providerProps.js';
import { StoryPage } from './StoryPage.js';

configure({ asyncUtilTimeout: 45_000 });

/** A story with the parameter `hasOwnProvider` makes its provider from `providerProps`. */
const withProvider: Decorator = (Story, context) =>
  context.parameters.hasOwnProvider ? (
    <Story key={String(context.globals.user)} />
  ) : (
    <EntityProvider
      key={String(context.globals.user)}
      {...providerProps(context)}
      displayTypes={displayTypes}
    >
      <StoryPage context={context}>
        <Story />
      </StoryPage>
    </EntityProvider>
  );

const menu = (description: string, icon: 'user' | 'contrast' | 'globe', titles: Record<string, string>) => ({
  description,
  toolbar: {
    icon,
    dynamicTitle: true,
    items: Object.entries(titles).map(([value, title]) => ({ value, title })),
  },
});

export default {
  tags: ['autodocs'],
  loaders: loadDataSource,
  decorators: withProvider,
  globalTypes: {
    user: menu('User', 'user', {
      admin: 'Admin',
      employee: 'Employee',
      reviewer: 'Reviewer',
      contractor: 'Contractor',
      visitor: 'Visitor',
    }),
    theme: menu('Theme', 'contrast', { light: 'Light', dark: 'Dark', system: 'System' }),
    locale: menu('Locale', 'globe', { 'en-US': 'English (US)', 'en-GB': 'English (UK)', 'de-DE': 'Deutsch' }),
  },
  initialGlobals: { user: 'admin', theme: 'light', locale: 'en-US' },
  parameters: {
    docs,
    layout: 'fullscreen',
    controls: { expanded: true },
    options: { storySort: { order: ['Screens', 'Inputs', 'Parts'] } },
  },
} satisfies Preview;
