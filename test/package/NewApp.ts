import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { run } from './run.js';

const { scratch, repository, prebuildEnv } = inject('packed');
const { packages } = JSON.parse(readFileSync(join(repository, 'package-lock.json'), 'utf8'));

/** A package at the version that this repository is tested with, which is also the one in npm's cache. */
export const locked = (name: string): string => `${name}@${packages[`node_modules/${name}`].version}`;

/** An empty npm project outside the checkout. */
export class NewApp {
  readonly folder = mkdtempSync(join(scratch, 'app-'));

  constructor() {
    this.write('package.json', '{ "name": "new-app", "private": true, "type": "module" }');
  }

  write(path: string, text: string): void {
    writeFileSync(join(this.folder, path), text);
  }

  has(packageName: string): boolean {
    return existsSync(join(this.folder, 'node_modules', packageName));
  }

  install(...specifiers: string[]): Promise<string> {
    const env = { ...prebuildEnv, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
    return run(this.folder, 'npm', ['install', ...specifiers], env);
  }

  /** Runs the command of an installed package. */
  bin(name: string, ...parameters: string[]): Promise<string> {
    return run(this.folder, join(this.folder, 'node_modules/.bin', name), parameters);
  }

  /** Runs a module in plain Node, and gives what it printed. */
  async evaluate(code: string): Promise<string> {
    return (await run(this.folder, process.execPath, ['--input-type=module', '--eval', code])).trim();
  }
}
