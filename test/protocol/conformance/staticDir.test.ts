import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { models } from '../../fixtures/companies.js';
import { startServer } from '../../support/startServer.js';

const staticDir = mkdtempSync(join(tmpdir(), 'entity-admin-static-'));
mkdirSync(join(staticDir, 'assets'));
writeFileSync(join(staticDir, 'index.html'), '<h1>App</h1>');
writeFileSync(join(staticDir, 'assets/index-Ab3_x9-Z.js'), 'run()');

const app = await startServer({ models, staticDir });
afterAll(async () => {
  await app.close();
  rmSync(staticDir, { recursive: true });
});

test.each([
  '/',
  '/Company/4/edit',
  '/Part/v1.2',
  '/Part/50%25',
  '/apiary',
  '/Part/a.pdf',
  '/Part/a%2Fb',
  '/Part/a%5Cb',
  '/Part/~..',
  '/Part/..%2F',
])('%s gets index.html, which a browser has to check again', async (path) => {
  const { status, headers, body } = await app.visitor.rest('GET', path);
  expect([status, body, headers.get('cache-control')]).toEqual([200, '<h1>App</h1>', 'no-cache']);
  expect(headers.get('content-type')).toContain('text/html');
});

test('an asset with a hash in its name has its type and may be kept', async () => {
  const { headers, body } = await app.visitor.rest('GET', '/assets/index-Ab3_x9-Z.js');
  expect([body, headers.get('content-type'), headers.get('cache-control')]).toEqual([
    'run()',
    expect.stringContaining('javascript'),
    expect.stringContaining('immutable'),
  ]);
});

test.each(['/assets/gone-Ab3_x9-Z.js', '/api/nope'])('%s is a 404 that is not kept', async (path) => {
  const { status, headers } = await app.visitor.rest('GET', path);
  expect([status, headers.get('cache-control')]).toEqual([404, 'no-store']);
});

test('only its own origin may frame a page, and those of frameAncestors', async () => {
  const framed = await startServer({ models, staticDir, frameAncestors: ['https://portal.example.com'] });
  onTestFinished(framed.close);
  for (const path of ['/', '/index.html', '/Company/4']) {
    const policyOf = async ({ visitor }) =>
      (await visitor.fetch(path)).headers.get('content-security-policy');
    expect(await policyOf(app)).toBe("frame-ancestors 'self'");
    expect(await policyOf(framed)).toBe("frame-ancestors 'self' https://portal.example.com");
  }
});

test('the API answers beside the app', async () => {
  expect(await app.visitor.data('{ companies { id } }')).toEqual({ companies: [] });
});
