import { EntityError } from '../../../src/query/EntityError.js';
import { accountOf } from '../auth/account.js';
import { changePassword, signIn } from '../auth/passwords.js';
import { endSession } from '../auth/sessions.js';
import type { Core } from '../Core.js';
import { signInNeeded } from '../errors.js';
import { json, type Api, type ApiContext } from './Api.js';
import { authenticate, scopeFor } from './authenticate.js';
import { limitBody, readForm, readJson } from './body.js';
import { clearSessionCookies, sessionCookieIn, setSessionCookies } from './cookies.js';

const SMALL_BODY = 16 * 1024;
const LOCAL_PATH = /^\/(?![/\\])[!-~]*$/;

/** Browsers send `Sec-Fetch-Site` only over HTTPS and to localhost. */
function isFromOwnPage({ req }: ApiContext): boolean {
  const [site, referer = ''] = [req.header('sec-fetch-site'), req.header('referer')];
  if (site) return site === 'same-origin' || site === 'none';
  return URL.canParse(referer) && new URL(referer).host === new URL(req.url).host;
}

export function addAccountRoutes(api: Api, core: Core): void {
  const { limits } = core;
  const { sessionSeconds, rememberSeconds } = core.signIn;
  const small = limitBody(() => Math.min(SMALL_BODY, limits.bodyBytes));
  const identified = authenticate(core);

  api.post('/api/authorization/login', small, async (c) => {
    const { username, password, rememberMe } = await readJson(c, core);
    const seconds = rememberMe === true ? rememberSeconds : undefined;
    const token = await signIn(core, username, password, seconds ?? sessionSeconds);
    setSessionCookies(c, core, token, seconds);
    return json(c, accountOf(core, (await scopeFor(core, token)).caller));
  });

  api.post('/api/authorization/connect/token', small, async (c) => {
    const form = await readForm(c.req.raw);
    if (form.get('grant_type') !== 'password')
      throw new EntityError('BAD_QUERY', 'grant_type must be "password".');
    const token = await signIn(core, form.get('username'), form.get('password'), sessionSeconds);
    return json(c, { access_token: token, token_type: 'Bearer', expires_in: sessionSeconds });
  });

  api.post('/api/authorization/logout', identified, async (c) => {
    const token = c.get('token');
    if (token) await endSession(core, token);
    clearSessionCookies(c);
    return json(c, {});
  });

  // C#Bot's client signs out by going to this address. Another site must not be able to send a browser there.
  api.get('/api/authorization/logout', async (c) => {
    if (!isFromOwnPage(c))
      throw new EntityError('FORBIDDEN', 'Only a page of this site may sign out by GET.');
    const token = sessionCookieIn(c.req.header('cookie'));
    if (token) await endSession(core, token);
    clearSessionCookies(c);
    const redirect = c.req.query('redirect') ?? '';
    return c.redirect(LOCAL_PATH.test(redirect) ? redirect : '/');
  });

  api.get('/api/account/groups', identified, (c) => {
    const { caller, access } = c.get('scope');
    if (!caller.user) throw signInNeeded();
    return json(c, [
      ...new Set(core.userEntities.flatMap((entity) => access.to(entity).rights.grantsGroups)),
    ]);
  });

  api.get('/api/account/me', identified, (c) => {
    const account = accountOf(core, c.get('scope').caller);
    if (!account) throw signInNeeded();
    return json(c, account);
  });

  api.post('/api/account/password', small, identified, async (c) => {
    const { currentPassword, newPassword } = await readJson(c, core);
    await changePassword(c.get('scope'), c.get('token'), currentPassword, newPassword);
    return c.body(null, 204);
  });
}
