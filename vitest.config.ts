import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { sourceAliases } from './scripts/sourceAliases.js';
import { decorators } from './src/vite/index.js';
import { FILES_LEFT_OUT, MAPPED_SUITES } from './test/support/mapped/leftOut.js';

const project = (name: string, include: string[], options: object = {}) => ({
  extends: true as const,
  test: { name, include, exclude: ['**/node_modules/**'], ...options },
});

const onPostgres = { testTimeout: 300_000, globalSetup: 'test/support/postgresSetup.ts' };

const onMappedTables = {
  exclude: Object.keys(FILES_LEFT_OUT),
  setupFiles: 'test/support/mapped/setup.ts',
  provide: { isMapped: true },
};

export default defineConfig({
  plugins: [decorators()],
  resolve: { alias: sourceAliases },
  test: {
    // Vitest's default leaves a core idle, which on two cores is half of them.
    maxWorkers: availableParallelism(),
    // Generous, as nothing here measures speed and a busy machine must not fail a test.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // One copy of graphql: Vite would load its ES build while Node packages load the CommonJS one.
    alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }],
    projects: [
      project('node', ['test/{unit,security,protocol,sqlite}/**/*.test.{ts,tsx}']),
      project(
        'postgres',
        ['test/{security,protocol,postgres}/**/*.test.ts', 'test/heap/server/*.test.ts'],
        onPostgres,
      ),
      project('mapped', MAPPED_SUITES, onMappedTables),
      project('mappedPostgres', MAPPED_SUITES, { ...onPostgres, ...onMappedTables }),
      project('heap', ['test/heap/**/*.test.ts'], { testTimeout: 300_000 }),
      project('browser', ['test/browser/**/*.test.ts']),
      project('package', ['test/package/**/*.test.ts'], {
        globalSetup: 'test/package/packSetup.ts',
        testTimeout: 900_000,
        hookTimeout: 900_000,
      }),
    ],
  },
});
