import type { MiddlewareHandler } from 'hono';
import { badQuery } from '../../../src/query/EntityError.js';
import type { Core } from '../Core.js';
import { disconnected, overLimit } from '../errors.js';
import { checkJsonDepth } from '../graphql/checkSize.js';
import type { Limits } from '../limits.js';
import { headerOf, type ApiContext, type ApiEnv } from './Api.js';
import { checkNumbers } from './checkNumbers.js';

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

/** Copies each chunk at once, as millions of tiny ones would each take far more than their length. Undefined past `most`. */
async function readUpTo(body: ReadableStream<Uint8Array>, most: number): Promise<Uint8Array | undefined> {
  const reader = body.getReader();
  let bytes = new Uint8Array();
  for (let length = 0; ;) {
    const { value } = await reader.read().catch(() => Promise.reject(disconnected()));
    if (!value) return bytes.subarray(0, length);
    const end = length + value.length;
    if (end > most) return undefined;
    if (end > bytes.length) {
      const earlier = bytes;
      (bytes = new Uint8Array(Math.min(end * 2, most))).set(earlier);
    }
    bytes.set(value, length);
    length = end;
  }
}

/** Refuses a long body by its declared length, before any of it is read, or else as soon as it has grown too long. */
export function limitBody(limitOf: (c: ApiContext) => number): MiddlewareHandler<ApiEnv> {
  return async (c, next) => {
    if (c.req.method === 'GET' || c.req.method === 'HEAD') return next();
    const maxSize = limitOf(c);
    const refuse = (): never => {
      throw overLimit(`The body of this request may have at most ${maxSize} bytes.`);
    };
    if (hasKnownLength(c)) return Number(headerOf(c, 'content-length')) > maxSize ? refuse() : next();
    const { url, method, headers, body, signal } = c.req.raw;
    const bytes = body && ((await readUpTo(body, maxSize)) ?? refuse());
    c.req.raw = new Request(url, { method, headers, body: bytes as BodyInit | null, signal });
    return next();
  };
}

export const limitAnyBody = ({ bodyBytes, uploadBytes }: Limits): MiddlewareHandler<ApiEnv> =>
  limitBody((c) => (isMultipart(c) ? uploadBytes : bodyBytes));

/** For a route that reads its body once. One of unknown length has been read already, to limit it. */
export const readText = (c: ApiContext): Promise<string> =>
  c.env && hasKnownLength(c) ? c.env.text() : c.req.text();

export function parseJson(text: string, what: string, { registry, limits }: Core): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw badQuery(`${what} is not valid JSON: ${(error as Error).message}`);
  }
  checkJsonDepth(value, limits);
  checkNumbers(text, registry);
  return value;
}

/** The body's object or list. Insisting on the content type keeps out what a form on another site can send. */
export async function readJson(
  c: ApiContext,
  core: Core,
  text: () => Promise<string> = () => c.req.text(),
): Promise<Record<string, unknown>> {
  if (!/^application\/json/i.test(headerOf(c, 'content-type') ?? ''))
    throw badQuery('Send the body as application/json.');
  const body = parseJson(await text(), 'The body', core);
  if (typeof body !== 'object' || body === null) throw badQuery('The body must be a JSON object.');
  return body as Record<string, unknown>;
}

export async function readForm(message: Pick<Request, 'formData'>): Promise<FormData> {
  try {
    return await message.formData();
  } catch {
    throw badQuery('The body is not a valid form.');
  }
}
