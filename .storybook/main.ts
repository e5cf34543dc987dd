import type { StorybookConfig } from '@storybook/react-vite';
import { mergeConfig, type Plugin, type PluginOption } from 'vite';
import { sourceAliases } from '../scripts/sourceAliases.js';
import { decorators } from '../src/vite/index.js';

/** Storybook looks for components' doc comments in every file, and its parser stops at models' decorators. */
function withNarrowDocgen(plugin: PluginOption): PluginOption {
  const { name, transform } = (plugin || {}) as Plugin;
  if (name !== 'storybook:react-docgen-plugin' || typeof transform !== 'function') return plugin;
  const id = /\/src\/(components|screens)\/.*\.tsx$/;
  return { ...(plugin as Plugin), transform: { filter: { id }, handler: transform } };
}

export default {
  framework: '@storybook/react-vite',
  stories: ['../stories/**/*.stories.tsx'],
  addons: ['@storybook/addon-docs', '@storybook/addon-a11y'],
  core: { disableTelemetry: true, disableWhatsNewNotifications: true },
  features: { backgrounds: false, sidebarOnboardingChecklist: false },
  viteFinal: (config) =>
    mergeConfig(
      { ...config, plugins: config.plugins?.map(withNarrowDocgen) },
      {
        plugins: [decorators()],
        resolve: { alias: sourceAliases },
        build: { reportCompressedSize: false, chunkSizeWarningLimit: Infinity },
      },
    ),
} satisfies StorybookConfig;
