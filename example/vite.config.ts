import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { sourceAliases } from '../scripts/sourceAliases.js';
// An app of your own imports this from 'entity-admin/vite', and needs no aliases.
import { decorators } from '../src/vite/index.js';

export default defineConfig({
  plugins: [decorators(), react()],
  resolve: { alias: sourceAliases },
});
