import { setCookie } from 'hono/cookie';
import { parse } from 'hono/utils/cookie';
import { xsrfTokenOf } from '../auth/sessions.js';
import type { Core } from '../Core.js';
import type { ApiContext } from './Api.js';

const SESSION_COOKIE = 'entity_admin_session';
/** C#Bot's clients read this name, but so do Angular, Laravel and Spring, so a host page may overwrite it. */
const USUAL_XSRF_COOKIE = 'XSRF-TOKEN';
/** The same token, for a browser in which that may have happened. */
const OWN_XSRF_COOKIE = 'entity_admin_xsrf';
/** Browsers keep no cookie longer. */
const LONGEST_SECONDS = 400 * 24 * 3600;

export const sessionCookieIn = (header = ''): string | undefined =>
  parse(header, SESSION_COOKIE)[SESSION_COOKIE] || undefined;

function optionsOf(c: ApiContext, maxAge: number | undefined) {
  // Anyone may claim HTTPS: the cookies only become stricter.
  const secure =
    c.req.url.startsWith('https:') || c.req.header('x-forwarded-proto')?.startsWith('https') === true;
  return { path: '/', sameSite: 'Lax', secure, ...(maxAge !== undefined && { maxAge }) } as const;
}

function write(c: ApiContext, session: string, xsrf: string, maxAge: number | undefined): void {
  const options = optionsOf(c, maxAge);
  setCookie(c, SESSION_COOKIE, session, { ...options, httpOnly: true });
  setCookie(c, USUAL_XSRF_COOKIE, xsrf, options);
  const sent = parse(c.req.header('cookie') ?? '');
  if (USUAL_XSRF_COOKIE in sent || OWN_XSRF_COOKIE in sent) setCookie(c, OWN_XSRF_COOKIE, xsrf, options);
}

/** Without `seconds`, the cookies last until the browser closes. */
export function setSessionCookies(c: ApiContext, core: Core, token: string, seconds?: number): void {
  write(c, token, xsrfTokenOf(core, token), seconds && Math.min(Math.ceil(seconds), LONGEST_SECONDS));
}

/** For a browser that has its session but has lost the token. The token is worth nothing once the session has ended. */
export function restoreXsrfCookie(c: ApiContext, core: Core, token: string): void {
  setCookie(c, OWN_XSRF_COOKIE, xsrfTokenOf(core, token), optionsOf(c, LONGEST_SECONDS));
}

export const clearSessionCookies = (c: ApiContext): void => write(c, '', '', 0);
