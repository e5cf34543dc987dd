import type { Context as HonoContext, Hono } from 'hono';
import type { Scope } from '../service/Scope.js';

/**
 * Node's own request and response. Going through `Request` and `Response` costs more than a small query does, so the
 * busiest route takes this way where it can.
 */
export interface Shortcut {
  header(name: string): string | undefined;
  text(): Promise<string>;
  /** Gives a response that stands for the one that it has sent. */
  send(body: string | null, status: number, headers: Record<string, string>): Response;
  hasLeft(): boolean;
}

export interface ApiEnv {
  /** Present under `listen`. */
  Bindings: Shortcut | undefined;
  Variables: {
    scope: Scope;
    /** The session's token, for a signed-in user. */
    token: string | undefined;
  };
}

export type Api = Hono<ApiEnv>;
export type ApiContext = HonoContext<ApiEnv>;

/** `name` is in lower case. */
export const headerOf = (c: ApiContext, name: string): string | undefined =>
  c.env ? c.env.header(name) : c.req.header(name);

/** Answers hold one user's data, and nothing in them is to be taken for a page. */
export const PRIVATE_HEADERS = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' };

export const json = (c: ApiContext, value: unknown, status = 200): Response =>
  c.newResponse(JSON.stringify(value ?? null), status as 200, {
    ...PRIVATE_HEADERS,
    'content-type': 'application/json; charset=utf-8',
  });
