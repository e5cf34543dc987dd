import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export interface Served {
  url: string;
  /** Empty where none was printed. */
  email: string;
  password: string;
  /** All that it has printed so far. */
  output(): string;
  /** Presses Ctrl-C, and gives the exit code. */
  interrupt(): Promise<number | null>;
}

/** Runs `entity-admin serve` in a folder that has it installed, until it has said how to sign in. */
export async function startServe(folder: string, parameters: string[], env: object = {}): Promise<Served> {
  const program = join(folder, 'node_modules/.bin/entity-admin');
  const child = spawn(program, ['serve', ...parameters], {
    cwd: folder,
    env: { PATH: process.env.PATH, ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const closed = once(child, 'close');
  let output = '';
  await new Promise<void>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        output += text;
        if (output.includes('Ctrl-C')) resolve();
      });
    }
    void closed.then(([code]) => reject(new Error(`Exit code ${code}\n${output}`)));
  });
  const find = (pattern: RegExp) => pattern.exec(output)?.[1] ?? '';
  return {
    url: find(/ is at (http:\S+)/),
    email: find(/^ +Email +(\S+)/m),
    password: find(/^ +Password +(\S+)/m),
    output: () => output,
    async interrupt() {
      child.kill('SIGINT');
      return (await closed)[0];
    },
  };
}
