import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export interface BuildOptions {
  /** Builds React for development, where StrictMode runs effects twice and mistakes are logged. */
  development?: boolean;
}

const root = fileURLToPath(new URL('../..', import.meta.url));
const cache = join(tmpdir(), `entity-admin-builds-${userInfo().uid}`);
const HOUR = 3_600_000;

const hash = (parts: (string | Buffer)[]) =>
  parts
    .reduce((sum, part) => sum.update(part), createHash('sha256'))
    .digest('hex')
    .slice(0, 20);

async function hashOfFiles(files: string[]): Promise<string> {
  const all = [...files, join(root, 'package-lock.json'), join(root, 'test/support/viteBuild.ts')];
  return hash(await Promise.all(all.map((file) => readFile(file).catch(() => 'gone'))));
}

/** A build is reused for an hour, and deleted only long after any test can still be serving it. */
async function ageOf(path: string): Promise<number> {
  return Date.now() - (await stat(path).catch(() => ({ mtimeMs: 0 }))).mtimeMs;
}

async function findBuild(folder: string): Promise<string | undefined> {
  let found: string | undefined;
  for (const build of (await readdir(folder)).map((name) => join(folder, name))) {
    const age = await ageOf(build);
    if (age > 3 * HOUR) await rm(build, { recursive: true, force: true });
    if (age > HOUR || !existsSync(join(build, 'hash'))) continue;
    const sources = JSON.parse(await readFile(join(build, 'sources.json'), 'utf8')) as string[];
    if ((await readFile(join(build, 'hash'), 'utf8')) === (await hashOfFiles(sources))) found = build;
  }
  return found;
}

/**
 * Builds an app with Vite, and gives the folder to serve as `staticDir`. The entry, a URL or a path from the
 * repository's root, is an index.html or a script that renders into `#root`. Test files share a build for as long
 * as its sources stay the same.
 */
export async function buildApp(
  entry: string | URL,
  { development = false }: BuildOptions = {},
): Promise<string> {
  const file = entry instanceof URL ? fileURLToPath(entry) : resolve(root, entry);
  const mode = development ? 'development' : 'production';
  const folder = join(cache, hash([file, mode]));
  await mkdir(folder, { recursive: true });
  let build = await findBuild(folder);
  if (!build) {
    const start = Date.now();
    build = await mkdtemp(join(folder, 'build-'));
    // In a process of its own, as Vitest's NODE_ENV would otherwise decide which React is bundled.
    await promisify(execFile)(process.execPath, ['--import=tsx', 'test/support/viteBuild.ts', file, build], {
      cwd: root,
      env: { ...process.env, NODE_ENV: mode },
    });
    const sources = JSON.parse(await readFile(join(build, 'sources.json'), 'utf8')) as string[];
    await writeFile(join(build, 'hash.part'), await hashOfFiles(sources));
    // A source that was saved meanwhile may or may not be in this build.
    const ages = await Promise.all(sources.map(ageOf));
    if (Math.min(...ages) > Date.now() - start) await rename(join(build, 'hash.part'), join(build, 'hash'));
  }
  return join(build, 'dist');
}
