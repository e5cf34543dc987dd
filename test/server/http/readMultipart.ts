import { badQuery } from '../../../src/query/EntityError.js';
import type { Core } from '../Core.js';
import { overLimit } from '../errors.js';
import type { ApiContext } from './Api.js';
import { parseJson, readForm } from './body.js';

const REQUEST_PARTS = ['query', 'variables', 'operationName'];
/** A parsed part takes kilobytes, however short it is. */
const MOST_FILES = 10_000;

/** Counts the lines that start with the boundary, before the parts are parsed. */
function checkPartCount(bytes: Uint8Array, contentType: string): void {
  const [, name = ''] = /boundary="?([^";\s]{0,70})/i.exec(contentType) ?? [];
  const boundary = new TextEncoder().encode(`--${name}`);
  let count = 0;
  for (let at = bytes.indexOf(0x0a); at >= 0; at = bytes.indexOf(0x0a, at + 1)) {
    const line = at + 1;
    if (!boundary.every((byte, place) => bytes[line + place] === byte)) continue;
    if (++count > MOST_FILES + REQUEST_PARTS.length)
      throw overLimit(`One request may have at most ${MOST_FILES} files.`);
  }
}

/** The three usual parts, and a part for each file, named by the id that stands for it in the variables. */
export async function readMultipart(
  c: ApiContext,
  core: Core,
): Promise<{ body: Record<string, unknown>; uploads: Map<string, File> }> {
  const bytes = new Uint8Array(await c.req.raw.arrayBuffer());
  const headers = { 'content-type': c.req.header('content-type') ?? '' };
  checkPartCount(bytes, headers['content-type']);
  const body: Record<string, unknown> = {};
  const uploads = new Map<string, File>();
  const most = core.limits.bodyBytes;
  let size = 0;
  for (const [name, value] of await readForm(new Response(bytes, { headers }))) {
    if (!REQUEST_PARTS.includes(name)) {
      if (typeof value === 'string')
        throw badQuery(`The part "${name.slice(0, 60)}" needs a file name to count as a file.`);
      uploads.set(name.toLowerCase(), value);
      continue;
    }
    if ((size += new Blob([value]).size) > most)
      throw overLimit(`The query and variables of this request may have at most ${most} bytes.`);
    const text = typeof value === 'string' ? value : await value.text();
    if (text !== '') body[name] = name === 'variables' ? parseJson(text, 'The part "variables"', core) : text;
  }
  return { body, uploads };
}
