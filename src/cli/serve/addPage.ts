import type { Api } from '../../../test/server/http/Api.js';
import type { BundledPage } from './bundlePage.js';

const HEADERS = { 'x-content-type-options': 'nosniff', 'content-security-policy': "frame-ancestors 'self'" };

/** Serves the page from memory. An address that is no asset and not the API's is one of the admin's own routes. */
export function addPage(api: Api, { html, assets }: BundledPage): void {
  api.get('*', (c) => {
    const { path } = c.req;
    if (/^\/api(\/|$)/.test(path)) return c.notFound();
    const [, name] = /^\/assets\/(.*\.(?:js|css))$/.exec(path) ?? [];
    if (name === undefined) return c.html(html, 200, { ...HEADERS, 'cache-control': 'no-cache' });
    const content = assets.get(name);
    if (!content) return c.notFound();
    return c.body(content as Uint8Array<ArrayBuffer>, 200, {
      ...HEADERS,
      'content-type': `text/${name.endsWith('.css') ? 'css' : 'javascript'}; charset=utf-8`,
      'cache-control': 'public, max-age=31536000, immutable',
    });
  });
}
