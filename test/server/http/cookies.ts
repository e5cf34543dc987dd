import { setCookie } from 'hono/cookie';
import { parse } from 'hono/utils/cookie';
import { xsrfTokenOf } from '../auth/sessions.js';
import type { Core } from '../Core.js';
import type { ApiContext } from './Api.js';

const SESSION_COOKIE = 'entity_admin_session';
const XSRF_COOKIE = 'XSRF-TOKEN';
/** Browsers keep no cookie longer. */
const LONGEST_SECONDS = 400 * 24 * 3600;

export const sessionCookieIn = (header = ''): string | undefined =>
  parse(header, SESSION_COOKIE)[SESSION_COOKIE] || undefined;

function write(c: ApiContext, session: string, xsrf: string, maxAge: number | undefined): void {
  // Anyone may claim HTTPS: the cookies only become stricter.
  const secure =
    c.req.url.startsWith('https:') || c.req.header('x-forwarded-proto')?.startsWith('https') === true;
  const options = { path: '/', sameSite: 'Lax', secure, ...(maxAge !== undefined && { maxAge }) } as const;
  setCookie(c, SESSION_COOKIE, session, { ...options, httpOnly: true });
  setCookie(c, XSRF_COOKIE, xsrf, options);
}

/** Without `seconds`, the cookies last until the browser closes. */
export function setSessionCookies(c: ApiContext, core: Core, token: string, seconds?: number): void {
  write(c, token, xsrfTokenOf(core, token), seconds && Math.min(Math.ceil(seconds), LONGEST_SECONDS));
}

export const clearSessionCookies = (c: ApiContext): void => write(c, '', '', 0);
