import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { preview } from 'vite';

export interface StoryEntry {
  id: string;
  title: string;
  name: string;
  type: 'story' | 'docs';
}

/** Builds the Storybook, or takes the build in STORYBOOK_DIR, and serves its files and nothing else. */
export async function openStorybook() {
  const given = process.env.STORYBOOK_DIR;
  const folder = given || (await mkdtemp(join(tmpdir(), 'entity-admin-storybook-')));
  if (!given) {
    await promisify(execFile)('npm', ['run', 'build-storybook', '--', '--quiet', '--output-dir', folder], {
      env: { ...process.env, NODE_ENV: 'production' },
    });
  }
  const { entries } = JSON.parse(await readFile(join(folder, 'index.json'), 'utf8')) as {
    entries: Record<string, StoryEntry>;
  };
  const server = await preview({
    configFile: false,
    appType: 'mpa',
    logLevel: 'error',
    build: { outDir: folder },
    preview: { host: '127.0.0.1', port: 0 },
  });
  return {
    url: new URL(server.resolvedUrls?.local[0] ?? '').origin,
    entries: Object.values(entries),
    async close() {
      await server.close();
      if (!given) await rm(folder, { recursive: true, force: true });
    },
  };
}
