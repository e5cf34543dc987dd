import type { Context as HonoContext, Hono } from 'hono';
import type { Scope } from '../service/Scope.js';

export interface ApiEnv {
  /** Present under `listen`. */
  Bindings: { outgoing?: { closed: boolean; destroyed: boolean } } | undefined;
  Variables: {
    scope: Scope;
    /** The session's token, for a signed-in user. */
    token: string | undefined;
  };
}

export type Api = Hono<ApiEnv>;
export type ApiContext = HonoContext<ApiEnv>;

/** Answers hold one user's data, and nothing in them is to be taken for a page. */
export const PRIVATE_HEADERS = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' };

export const json = (c: ApiContext, value: unknown, status = 200): Response =>
  c.newResponse(JSON.stringify(value ?? null), status as 200, {
    ...PRIVATE_HEADERS,
    'content-type': 'application/json; charset=utf-8',
  });
