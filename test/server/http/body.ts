import type { MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { badQuery } from '../../../src/query/EntityError.js';
import { overLimit } from '../errors.js';
import { checkJsonDepth } from '../graphql/checkSize.js';
import type { Limits } from '../limits.js';
import { headerOf, type ApiContext, type ApiEnv } from './Api.js';

export const isMultipart = (c: ApiContext): boolean =>
  /^multipart\/form-data/i.test(headerOf(c, 'content-type') ?? '');

const hasKnownLength = (c: ApiContext) =>
  headerOf(c, 'content-length') !== undefined && !headerOf(c, 'transfer-encoding');

/** Under Node, Hono's request only imitates `Request`, and `new Request(request)` cannot copy it. */
export function standardRequest(c: ApiContext): Request {
  const { url, method, headers, body, signal } = c.req.raw;
  return c.env
    ? new Request(url, { method, headers, body, signal, duplex: 'half' } as RequestInit)
    : c.req.raw;
}

/** Refuses a long body by its declared length, before any of it is read, or else as soon as it has grown too long. */
export function limitBody(limitOf: (c: ApiContext) => number): MiddlewareHandler<ApiEnv> {
  return (c, next) => {
    if (c.req.method === 'GET' || c.req.method === 'HEAD') return next();
    const maxSize = limitOf(c);
    const refuse = (): never => {
      throw overLimit(`The body of this request may have at most ${maxSize} bytes.`);
    };
    if (hasKnownLength(c)) return Number(headerOf(c, 'content-length')) > maxSize ? refuse() : next();
    c.req.raw = standardRequest(c);
    return bodyLimit({ maxSize, onError: refuse })(c, next);
  };
}

export const limitAnyBody = ({ bodyBytes, uploadBytes }: Limits): MiddlewareHandler<ApiEnv> =>
  limitBody((c) => (isMultipart(c) ? uploadBytes : bodyBytes));

/** For a route that reads its body once. One of unknown length has been read already, to limit it. */
export const readText = (c: ApiContext): Promise<string> =>
  c.env && hasKnownLength(c) ? c.env.text() : c.req.text();

export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw badQuery(`${what} is not valid JSON: ${(error as Error).message}`);
  }
}

/** The body's object or list. Insisting on the content type keeps out what a form on another site can send. */
export async function readJson(c: ApiContext, limits: Limits): Promise<Record<string, unknown>> {
  if (!/^application\/json/i.test(headerOf(c, 'content-type') ?? ''))
    throw badQuery('Send the body as application/json.');
  const body = parseJson(await c.req.text(), 'The body');
  if (typeof body !== 'object' || body === null) throw badQuery('The body must be a JSON object.');
  checkJsonDepth(body, limits);
  return body as Record<string, unknown>;
}

export async function readForm(c: ApiContext): Promise<FormData> {
  try {
    return await c.req.raw.formData();
  } catch {
    throw badQuery('The body is not a valid form.');
  }
}
