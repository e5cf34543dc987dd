import { createPostGraphileDataSource } from 'entity-admin/postgraphile';
import { dataSourceConformance } from 'entity-admin/testing';
import { readFile } from 'node:fs/promises';
import { afterAll, describe, expect, test } from 'vitest';
import { compareWithEvaluation } from '../support/compareWithEvaluation.js';
import { startPostGraphile } from '../postgraphile/startPostGraphile.js';

const sql = await readFile(new URL('../postgraphile/conformance.sql', import.meta.url), 'utf8');
const servers = [
  ['with its defaults', await startPostGraphile({ sql }), ['transactions', 'sortByReference']],
  [
    'with simple names and its plugins for relations',
    await startPostGraphile({ sql, isTuned: true }),
    ['transactions'],
  ],
] as const;
afterAll(() => Promise.all(servers.map(([, server]) => server.close())));

describe.each(servers)('the adapter for PostGraphile %s', (_, { url }, lacks) => {
  const dataSource = createPostGraphileDataSource({ url });
  const checks = dataSourceConformance({
    dataSource: () => dataSource,
    lacks,
    editsChildren: true,
  });
  test.each(checks.map(({ name, run }) => [name, run] as const))('%s', async (_name, run) => {
    await expect(run()).resolves.toBeUndefined();
  });

  test('gives for random filters the rows that they mean', async () => {
    const { given, right } = await compareWithEvaluation(dataSource);
    expect(given).toEqual(right);
  });
});
