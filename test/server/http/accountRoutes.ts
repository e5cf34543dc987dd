import { EntityError } from '../../../src/query/EntityError.js';
import { accountOf } from '../auth/account.js';
import { changePassword, signIn } from '../auth/passwords.js';
import { endSession } from '../auth/sessions.js';
import type { Core } from '../Core.js';
import { signInNeeded } from '../errors.js';
import { json, type Api } from './Api.js';
import { authenticate, scopeFor } from './authenticate.js';
import { limitBody, readForm, readJson } from './body.js';
import { clearSessionCookies, setSessionCookies } from './cookies.js';

const SMALL_BODY = 16 * 1024;

export function addAccountRoutes(api: Api, core: Core): void {
  const { limits } = core;
  const { sessionSeconds, rememberSeconds } = core.signIn;
  const small = limitBody(() => Math.min(SMALL_BODY, limits.bodyBytes));
  const identified = authenticate(core);

  api.post('/api/authorization/login', small, async (c) => {
    const { username, password, rememberMe } = await readJson(c, limits);
    const seconds = rememberMe === true ? rememberSeconds : undefined;
    const token = await signIn(core, username, password, seconds ?? sessionSeconds);
    setSessionCookies(c, core, token, seconds);
    return json(c, accountOf(core, (await scopeFor(core, token)).caller));
  });

  api.post('/api/authorization/connect/token', small, async (c) => {
    const form = await readForm(c);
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

  api.get('/api/account/me', identified, (c) => {
    const account = accountOf(core, c.get('scope').caller);
    if (!account) throw signInNeeded();
    return json(c, account);
  });

  api.post('/api/account/password', small, identified, async (c) => {
    const { currentPassword, newPassword } = await readJson(c, limits);
    await changePassword(c.get('scope'), c.get('token'), currentPassword, newPassword);
    return c.body(null, 204);
  });
}
