import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { run } from './run.js';

const { repository, tarball } = inject('packed');
const bin = (name: string, ...parameters: string[]) =>
  run(repository, join(repository, 'node_modules/.bin', name), parameters, { NO_COLOR: '1' });

test('publint has no complaint', async () => {
  expect(await bin('publint', 'run', tarball, '--strict')).toContain('All good!');
});

test('are-the-types-wrong finds no problem for ES modules and bundlers', async () => {
  const options = ['--profile', 'esm-only', '--no-definitely-typed', '--format', 'json'];
  const { problems } = JSON.parse(await bin('attw', tarball, ...options));
  const kinds = Object.values<{ resolutionKind?: string }[]>(problems).flat();
  expect(
    kinds.filter(({ resolutionKind = '' }) => !['node10', 'node16-cjs'].includes(resolutionKind)),
  ).toEqual([]);
});

test('the tarball holds the build, the README and the licence, and nothing else', async () => {
  const paths = (await run(repository, 'tar', ['-tzf', tarball])).trim().split('\n');
  const outsideBuild = paths.filter((path) => !/^package\/dist\/(src\/|test\/server\/|styles\.)/.test(path));
  expect(new Set(outsideBuild)).toEqual(
    new Set(['package/LICENSE', 'package/README.md', 'package/package.json']),
  );
});
