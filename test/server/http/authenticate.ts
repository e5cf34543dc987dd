import type { MiddlewareHandler } from 'hono';
import { EntityError } from '../../../src/query/EntityError.js';
import { resumeSession, xsrfTokenOf } from '../auth/sessions.js';
import type { Core } from '../Core.js';
import { callerOf } from '../service/Caller.js';
import { Meter } from '../service/Meter.js';
import { Scope } from '../service/Scope.js';
import { headerOf, type ApiContext, type ApiEnv } from './Api.js';
import { clearSessionCookies, restoreXsrfCookie, sessionCookieIn } from './cookies.js';

export const bearerOf = (header: unknown): string | undefined =>
  typeof header === 'string' ? /^Bearer +(\S+)/i.exec(header)?.[1] : undefined;

/** A session that has ended is an error rather than a visitor, so that a client can tell it from having no rows. */
export async function scopeFor(
  core: Core,
  token: string | undefined,
  isCancelled?: () => boolean,
): Promise<Scope> {
  const caller = token ? await resumeSession(core, token) : callerOf(core);
  if (!caller) throw new EntityError('UNAUTHENTICATED', 'Your session has ended. Sign in again.');
  return new Scope(core, caller, { meter: new Meter(core.limits, isCancelled) });
}

const hasLeft = (c: ApiContext) => (c.env ? c.env.hasLeft() : c.req.raw.signal.aborted);

/** Finds who is calling, by bearer token or cookie, and gives the route their scope. */
export function authenticate(core: Core): MiddlewareHandler<ApiEnv> {
  return async (c, next) => {
    const bearer = bearerOf(headerOf(c, 'authorization'));
    const token = bearer ?? sessionCookieIn(headerOf(c, 'cookie'));
    try {
      c.set('scope', await scopeFor(core, token, () => hasLeft(c)));
    } catch (error) {
      if (!bearer && error instanceof EntityError) clearSessionCookies(c);
      throw error;
    }
    const isUnsafe = c.req.method !== 'GET' && c.req.method !== 'HEAD';
    if (token && !bearer && isUnsafe && headerOf(c, 'x-xsrf-token') !== xsrfTokenOf(core, token)) {
      restoreXsrfCookie(c, core, token);
      throw new EntityError(
        'FORBIDDEN',
        'Repeat the XSRF-TOKEN or entity_admin_xsrf cookie in the X-XSRF-TOKEN header.',
      );
    }
    c.set('token', token);
    const { meter } = c.get('scope').circumstances;
    meter?.borrow();
    try {
      await next();
    } finally {
      // A large answer is in memory until its client has taken it.
      if (meter?.isLarge && c.env) c.env.whenSent(() => meter.release());
      else meter?.release();
    }
  };
}
