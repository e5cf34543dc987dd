import { execFile } from 'node:child_process';
import { mkdtemp, realpath, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from '../../src/cli/run.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs the command line in this process. */
export async function runCli(...args: string[]): Promise<{ code: number; out: string; errors: string }> {
  const [out, errors] = [[] as unknown[], [] as unknown[]];
  const code = await run(args, { log: (line) => out.push(line), error: (line) => errors.push(line) });
  return { code, out: out.join('\n'), errors: errors.join('\n') };
}

/** A strict TypeScript project outside the checkout, in which `entity-admin` is the source. */
export async function createProject() {
  const folder = await realpath(await mkdtemp(join(tmpdir(), 'entity-admin-project-')));
  const tsconfig = {
    extends: join(root, 'tsconfig.json'),
    compilerOptions: { types: [] },
    include: ['models'],
    exclude: [],
  };
  await writeFile(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));
  await writeFile(join(folder, 'package.json'), '{ "type": "module" }');
  return {
    folder,
    out: join(folder, 'models'),
    /** The exports of the generated index. */
    load: () => import(/* @vite-ignore */ join(folder, 'models/index.ts')),
    /** What the compiler prints, which is nothing for models that pass. */
    typeErrors: () =>
      new Promise<string>((resolve) => {
        const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
        execFile(process.execPath, [tsc, '-p', folder], (error, output) =>
          resolve(output || (error?.message ?? '')),
        );
      }),
    remove: () => rm(folder, { recursive: true, force: true }),
  };
}

/** A project with the models for a server or a schema file. */
export async function generateModels(source: string, ...args: string[]) {
  const project = await createProject();
  const { code, errors } = await runCli('generate', source, '--out', project.out, ...args);
  if (code !== 0) throw new Error(errors);
  return { ...project, notes: errors };
}
