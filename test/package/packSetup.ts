import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
} from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { run } from './run.js';

declare module 'vitest' {
  interface ProvidedContext {
    packed: {
      /** A temporary folder, outside the checkout, that is deleted after the run. */
      scratch: string;
      /** A git repository with the working tree's files, built. */
      repository: string;
      tarball: string;
      /** Makes an install of better-sqlite3 take the binary that this checkout has, rather than compile it. */
      prebuildEnv: Record<string, string>;
    };
  }
}

const GENERATED = ['.git', 'node_modules', 'dist', 'storybook-static'];

async function prebuildSqlite(root: string, folder: string): Promise<Record<string, string>> {
  const installed = join(root, 'node_modules/better-sqlite3');
  const { version } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  mkdirSync(folder);
  await run(installed, 'tar', ['-czf', join(folder, name), 'build/Release/better_sqlite3.node']);
  return { npm_config_better_sqlite3_local_prebuilds: folder };
}

/** Packs a copy of the working tree once, so that the checkout's own dist/ is neither used nor touched. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const { root } = project.config;
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'entity-admin-package-')));
  const removeScratch = () => rm(scratch, { recursive: true, force: true });
  try {
    const repository = join(scratch, 'repository');
    cpSync(root, repository, {
      recursive: true,
      filter: (path) => path === root || !GENERATED.includes(basename(path)),
    });
    const git = (...parameters: string[]) =>
      run(repository, 'git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...parameters]);
    await git('init');
    await git('add', '.');
    await git('commit', '--no-gpg-sign', '--message=Copy the working tree');

    symlinkSync(join(root, 'node_modules'), join(repository, 'node_modules'));
    await run(repository, 'npm', ['pack', '--pack-destination', scratch]);
    const tarball = join(scratch, readdirSync(scratch).find((name) => name.endsWith('.tgz')) as string);
    const prebuildEnv = await prebuildSqlite(root, join(scratch, 'prebuilds'));
    project.provide('packed', { scratch, repository, tarball, prebuildEnv });
  } catch (error) {
    await removeScratch();
    throw error;
  }
  return removeScratch;
}
