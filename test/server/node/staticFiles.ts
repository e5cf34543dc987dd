import { serveStatic } from '@hono/node-server/serve-static';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Api } from '../http/Api.js';

export function checkStaticDir(directory: string): void {
  if (!existsSync(directory))
    throw new Error(`staticDir "${directory}" does not exist. Build the app first.`);
}

/** Serves a built app. An address that is no file is one of the app's own routes, and gets its index.html. */
export function addStaticFiles(api: Api, directory: string, frameAncestors: readonly string[] = []): void {
  const policy = ['frame-ancestors', "'self'", ...frameAncestors].join(' ');
  const root = resolve(directory);
  const files = serveStatic({ root, precompressed: true });
  const index = serveStatic({ root, path: 'index.html' });
  api.get('*', async (c, next) => {
    const { path } = c.req;
    if (path === '/api' || path.startsWith('/api/')) return next();
    // Vite puts a hash of the content in the names of assets.
    const isAsset = path.startsWith('/assets/');
    c.header(
      'cache-control',
      isAsset && /-[\w-]{8}\.\w+$/.test(path) ? 'public, max-age=31536000, immutable' : 'no-cache',
    );
    c.header('x-content-type-options', 'nosniff');
    c.header('content-security-policy', policy);
    const skip = () => Promise.resolve();
    return (await files(c, skip)) ?? (isAsset ? undefined : await index(c, skip)) ?? next();
  });
}
