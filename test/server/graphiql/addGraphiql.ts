import { resumeSession } from '../auth/sessions.js';
import type { Core } from '../Core.js';
import { notFound } from '../errors.js';
import { PRIVATE_HEADERS, type Api } from '../http/Api.js';
import { bearerOf } from '../http/authenticate.js';
import { sessionCookieIn } from '../http/cookies.js';
import { graphiqlAssets } from './graphiqlAssets.js';

const CONTENT_TYPES: Readonly<Record<string, string>> = { js: 'text/javascript', css: 'text/css' };

/** The page acts with the user's session, so it loads nothing from elsewhere and no other site may frame it. */
const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; font-src data:; img-src data:; frame-ancestors 'none'";

const SIGN_IN_FORM = `<main><form method="post">
<h1>Sign in to GraphiQL</h1>
<label>Email <input name="username" type="text" autocomplete="username" required></label>
<label>Password <input name="password" type="password" autocomplete="current-password" required></label>
<button>Sign in</button>
<p role="alert"></p>
</form></main>`;

/** Its addresses are relative, so that it also works where `server.fetch` is mounted under a prefix. */
const pageOf = (asset: string, body: string) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>GraphiQL</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="graphiql/${asset}.css">
<script defer src="graphiql/${asset}.js"></script>
<body>${body}</body>
</html>`;

export function addGraphiql(api: Api, core: Core): void {
  api.get('/admin/graphiql', async (c) => {
    const token = bearerOf(c.req.header('authorization')) ?? sessionCookieIn(c.req.header('cookie'));
    const headers = { ...PRIVATE_HEADERS, 'content-security-policy': POLICY };
    if (token && (await resumeSession(core, token))) return c.html(pageOf('graphiql', ''), 200, headers);
    return c.html(pageOf('signIn', SIGN_IN_FORM), 401, headers);
  });
  api.get('/admin/graphiql/', (c) => c.redirect('../graphiql'));
  api.get('/admin/graphiql/:name', async (c) => {
    const name = c.req.param('name');
    const content = (await graphiqlAssets()).get(name);
    if (!content) throw notFound();
    return c.body(content as Uint8Array<ArrayBuffer>, 200, {
      'content-type': `${CONTENT_TYPES[name.split('.').at(-1) ?? ''] ?? 'text/plain'}; charset=utf-8`,
      'cache-control': 'max-age=3600',
      'x-content-type-options': 'nosniff',
    });
  });
}
