import { build } from 'esbuild';
import { expect, test } from 'vitest';

test('an app that imports only TextField carries no screens, Apollo, downshift or router', async () => {
  const { metafile } = await build({
    stdin: { contents: "export { TextField } from './src/index.ts';", resolveDir: process.cwd() },
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
    logLevel: 'silent',
  });
  const carried = Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([path]) => path);
  expect(carried).toContain('src/components/inputs/TextField.tsx');
  expect(
    carried.filter((path) => /src\/(screens|data)\/|apollo|downshift|react-router|graphql/.test(path)),
  ).toEqual([]);
});
