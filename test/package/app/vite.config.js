import react from '@vitejs/plugin-react';
import { decorators } from 'entity-admin/vite';
import { defineConfig } from 'vite';

export default defineConfig({ plugins: [decorators(), react()] });
