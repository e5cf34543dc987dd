import type { Plugin } from 'esbuild';
import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { UsageError } from '../UsageError.js';

/** Importing this gives the list of the model files' modules. A plugin of this file provides it. */
export const MODEL_FILES = 'entity-admin:models';

const SOURCE = /(?<!\.d|\.test|\.spec)\.(tsx?|jsx?|m[tj]s)$/;

function pluginFor(entries: readonly string[], generated = new Map<string, string>()): Plugin {
  const list = [
    ...entries.map((path, index) => `import * as file${index} from ${JSON.stringify(path)};`),
    `export default [${entries.map((_, index) => `file${index}`).join(', ')}];`,
  ].join('\n');
  const namespace = 'generated';
  return {
    name: MODEL_FILES,
    setup(build) {
      build.onResolve({ filter: new RegExp(`^${MODEL_FILES}$`) }, ({ path }) => ({ path, namespace }));
      build.onResolve({ filter: /^\.\/.*\.js$/, namespace }, ({ path }) => ({
        path: path.replace(/^\.\/(.*)\.js$/, '$1.ts'),
        namespace,
      }));
      build.onLoad({ filter: /./, namespace }, ({ path }) => ({
        contents: path === MODEL_FILES ? list : generated.get(path),
        loader: 'ts',
        resolveDir: process.cwd(),
      }));
    },
  };
}

/** The files that `generate` would write, by name. They never reach the disk. */
export const generatedFiles = (files: Map<string, string>): Plugin => pluginFor(['./index.js'], files);

/** One file, a folder's index, or else every source file of the folder. */
export function filesAt(path: string): Plugin {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found)
    throw new UsageError(
      `There is no folder "${path}". Write one with: entity-admin generate <database> --out ${path}`,
    );
  if (!found.isDirectory()) return pluginFor([resolve(path)]);
  const names = readdirSync(path)
    .filter((name) => SOURCE.test(name))
    .toSorted();
  if (names.length === 0) throw new UsageError(`The folder "${path}" has no TypeScript or JavaScript files.`);
  const index = names.find((name) => name.replace(SOURCE, '') === 'index');
  return pluginFor((index ? [index] : names).map((name) => resolve(join(path, name))));
}
