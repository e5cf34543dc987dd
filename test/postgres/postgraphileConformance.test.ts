import { createPostGraphileDataSource } from 'entity-admin/postgraphile';
import { dataSourceConformance } from 'entity-admin/testing';
import { readFile } from 'node:fs/promises';
import { afterAll, describe, expect, test } from 'vitest';
import { startPostGraphile } from '../postgraphile/startPostGraphile.js';

const sql = await readFile(new URL('../postgraphile/conformance.sql', import.meta.url), 'utf8');
const servers = {
  'with its defaults': await startPostGraphile({ sql }),
  'with simple names and filters on relations': await startPostGraphile({ sql, isTuned: true }),
};
afterAll(() => Promise.all(Object.values(servers).map((server) => server.close())));

describe.each(Object.entries(servers))('the adapter for PostGraphile %s', (_, { url }) => {
  const dataSource = createPostGraphileDataSource({ url });
  const checks = dataSourceConformance({
    dataSource: () => dataSource,
    lacks: ['transactions', 'sortByReference'],
  });
  test.each(checks.map(({ name, run }) => [name, run] as const))('%s', async (_name, run) => {
    await expect(run()).resolves.toBeUndefined();
  });
});
