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
  send(body: string | Uint8Array | null, status: number, headers: Record<string, string>): Response;
  hasLeft(): boolean;
  /** Calls back once the answer has been sent or the client has gone. A client that stops reading is dropped. */
  whenSent(callback: () => void): void;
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

const LONG_TEXT = 100_000;

/** A slow client keeps its answer in memory for long, and bytes, unlike text, are outside the heap. */
export const bodyOf = (text: string): string | Uint8Array<ArrayBuffer> =>
  text.length > LONG_TEXT ? new TextEncoder().encode(text) : text;

export const json = (c: ApiContext, value: unknown, status = 200): Response =>
  c.newResponse(bodyOf(JSON.stringify(value ?? null)), status as 200, {
    ...PRIVATE_HEADERS,
    'content-type': 'application/json; charset=utf-8',
  });
