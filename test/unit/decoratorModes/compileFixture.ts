import * as library from 'entity-admin/model';
import { decorators } from 'entity-admin/vite';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'vite';
import { compile } from '../../support/compile.js';

export interface Mode {
  name: string;
  options: { experimentalDecorators: boolean; useDefineForClassFields: boolean };
  usesAccessor?: boolean;
}

const FILES = ['Team', 'Member'];

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Writes the fixture as a project in the given mode, and gives its source files. */
export function writeProject(folder: string, { options, usesAccessor }: Mode): string[] {
  write(join(folder, 'package.json'), '{ "type": "module" }');
  write(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions: { target: 'es2022', ...options } }));
  return FILES.map((name) => {
    const source = readFileSync(new URL(`fixture/${name}.ts`, import.meta.url), 'utf8');
    const path = join(folder, `${name}.ts`);
    const withAccessors = source
      .replace(/\/\* accessor \*\/\s+(\w+)\?: (\w+)/g, 'accessor $1: $2 | undefined')
      .replace(/\/\* accessor \*\/\s+/g, 'accessor ');
    write(path, usesAccessor ? withAccessors : source);
    return path;
  });
}

export const compilers = {
  async tsc(files: string[], mode: Mode, outDir: string) {
    for (const [name, text] of compile(files, mode.options).emit()) write(join(outDir, name), text);
  },
  async 'the Vite plugin'(files: string[], _mode: Mode, outDir: string) {
    await build({
      configFile: false,
      root: dirname(files[0] as string),
      logLevel: 'error',
      plugins: [decorators()],
      build: {
        outDir,
        lib: { entry: files, formats: ['es'] },
        rolldownOptions: { external: ['entity-admin/model'], output: { preserveModules: true } },
      },
    });
  },
};

/**
 * A folder for compiled models. Vitest leaves what is under node_modules to Node, so nothing transforms them again,
 * and there `entity-admin/model` is this process's own copy.
 */
export function nativeFolder(project: string, name: string): string {
  const modules = join(project, 'node_modules');
  Object.assign(globalThis, { libraryUnderTest: library });
  write(join(modules, 'entity-admin/package.json'), '{ "exports": { "./model": "./model.mjs" } }');
  write(
    join(modules, 'entity-admin/model.mjs'),
    `export const { ${Object.keys(library).join()} } = globalThis.libraryUnderTest;`,
  );
  write(join(modules, name, 'package.json'), '{ "type": "module" }');
  return join(modules, name, 'dist');
}
