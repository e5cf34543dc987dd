import { build } from 'esbuild';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';

export const inBench = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Compiles a TypeScript entry ahead of time, inside node_modules so that its packages resolve. */
export async function compiled(entry: string): Promise<string> {
  const outdir = inBench('../../node_modules/.cache/bench');
  await build({
    entryPoints: [inBench(entry)],
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    logLevel: 'error',
  });
  return `${outdir}/${basename(entry, '.ts')}.mjs`;
}

/** Runs a server in a process of its own. It sends its origin when it listens, and its memory when asked. */
export async function startProcess(file: string, ...parameters: string[]) {
  const child = fork(file, parameters, { execArgv: [], env: { ...process.env, NODE_ENV: 'production' } });
  const exited = once(child, 'exit');
  const answer = async () =>
    (
      await Promise.race([
        once(child, 'message'),
        exited.then(() => Promise.reject(new Error(`${file} has ended.`))),
      ])
    )[0];
  const url: string = await answer();
  return {
    url,
    memory(): Promise<NodeJS.MemoryUsage> {
      child.send('memory');
      return answer();
    },
    async stop() {
      child.disconnect();
      await exited;
    },
  };
}
