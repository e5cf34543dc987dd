import { conformanceModels, dataSourceConformance } from 'entity-admin/testing';
import { afterAll, describe, expect, test } from 'vitest';
import { createDataSource } from '../../src/data/createDataSource.js';
import { ALL } from '../../src/query/filter.js';
import { compareWithEvaluation } from '../support/compareWithEvaluation.js';
import { startServer } from '../support/startServer.js';
import { startStrippedServer } from '../support/startStrippedServer.js';

const options = { models: conformanceModels };
const reference = await startServer(options);
const backends = [
  ['the reference server', reference, []],
  ['a server without our additions', await startStrippedServer(options), ['fieldProblems']],
  [
    "a server with C#Bot's habits",
    await startStrippedServer(options, { isClassic: true }),
    ['fieldProblems', 'sortByReference'],
  ],
  [
    "a server with C#Bot's habits and no introspection",
    await startStrippedServer(options, { isClassic: true, hasIntrospection: false }),
    ['fieldProblems', 'sortByReference'],
  ],
] as const;
afterAll(() => Promise.all(backends.map(([, server]) => server.close())));

describe.each(backends)('the data source on %s', (_, { url }, lacks) => {
  const dataSource = createDataSource({ url: `${url}/api` });
  const checks = dataSourceConformance({ dataSource: () => dataSource, lacks, editsChildren: true });
  test.each(checks.map(({ name, run }) => [name, run] as const))('%s', async (_name, run) => {
    await expect(run()).resolves.toBeUndefined();
  });

  test('gives for random filters the rows that they mean', async () => {
    const { given, right } = await compareWithEvaluation(dataSource);
    expect(given).toEqual(right);
  });
});

describe('the conformance suite', () => {
  const sound = createDataSource({ url: `${reference.url}/api` });
  test.each([
    [
      'filters on false',
      'overlooks filters',
      { list: (entity, query) => sound.list(entity, { ...query, filter: ALL }) },
    ],
    [
      'gives a page',
      'overlooks skip',
      { list: (entity, query) => sound.list(entity, { ...query, skip: 0 }) },
    ],
    [
      'refuses to delete',
      'swallows refusals',
      { delete: (entity, ids) => sound.delete(entity, ids).catch(() => undefined) },
    ],
    [
      'adds to a many-to-many',
      'never merges',
      { update: (entity, rows, how) => sound.update(entity, rows, { ...how, mergeReferences: [] }) },
    ],
  ])('fails "%s" for an adapter that %s', async (name, _fault, broken) => {
    const checks = dataSourceConformance({ dataSource: () => ({ ...sound, ...broken }) });
    await expect(checks.find((check) => check.name.startsWith(name))?.run()).rejects.toMatchObject({
      name: 'AssertionError',
    });
  });
});
