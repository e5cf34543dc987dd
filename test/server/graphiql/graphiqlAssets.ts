import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';

async function load(): Promise<Map<string, Uint8Array>> {
  const folder = new URL('assets/', import.meta.url);
  if (!existsSync(folder)) return (await import('./bundleGraphiql.js')).bundleGraphiql();
  const names = await readdir(folder);
  return new Map(
    await Promise.all(names.map(async (name) => [name, await readFile(new URL(name, folder))] as const)),
  );
}

let assets: ReturnType<typeof load> | undefined;

/** The package ships the page's files. Run from source, the server bundles them when they are first asked for. */
export function graphiqlAssets(): ReturnType<typeof load> {
  return (assets ??= load().catch((error: unknown) => {
    assets = undefined;
    throw error;
  }));
}
