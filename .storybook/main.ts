import type { StorybookConfig } from '@storybook/react-vite';
import { fileURLToPath } from 'node:url';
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

/** The example's hooks run in the page too, and the rest of this entry point needs Node. */
const hooksAlone = {
  find: /^entity-admin\/server$/,
  replacement: fileURLToPath(new URL('../test/server/hooks.ts', import.meta.url)),
};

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
        resolve: { alias: [hooksAlone, ...sourceAliases] },
        build: { reportCompressedSize: false, chunkSizeWarningLimit: Infinity },
      },
    ),
} satisfies StorybookConfig;
