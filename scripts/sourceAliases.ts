import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const inRoot = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const { compilerOptions } = JSON.parse(readFileSync(inRoot('tsconfig.json'), 'utf8')) as {
  compilerOptions: { paths: Record<string, [string]> };
};

/** Lets the example, the stories and the tests import the package by its name without a build. */
export const sourceAliases = Object.entries(compilerOptions.paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: inRoot(path),
}));
