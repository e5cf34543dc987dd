import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** The settings that npm and Vitest hand down would make a command behave as if it were in this checkout. */
const outsideEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle)_|npm_config_(local_)?prefix$|NODE_ENV$|VITEST|GIT_(DIR|INDEX_FILE|WORK_TREE)$)/.test(
        name,
      ),
  ),
);

/** Runs a program in a folder and gives its output. If it fails, the error has all that it printed. */
export async function run(
  cwd: string,
  program: string,
  parameters: string[],
  env: object = {},
): Promise<string> {
  try {
    const options = { cwd, env: { ...outsideEnv, ...env }, maxBuffer: 2 ** 26 };
    return (await promisify(execFile)(program, parameters, options)).stdout;
  } catch (error) {
    const { message, stdout } = error as Error & { stdout: string };
    throw new Error(`${message}\n${stdout}`, { cause: error });
  }
}
