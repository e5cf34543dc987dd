import { downloadNameOf } from '../../../src/model/downloadNameOf.js';
import { badQuery } from '../../../src/query/EntityError.js';
import type { Core } from '../Core.js';
import { notFound, safeError } from '../errors.js';
import { readBytes } from '../service/readBytes.js';
import { readFile, type StoredFile } from '../service/readFile.js';
import { json, PRIVATE_HEADERS, type Api, type ApiContext } from './Api.js';
import { authenticate } from './authenticate.js';
import { entityInPath } from './entityInPath.js';

const PIECE_BYTES = 512 * 1024;
const MOST_PIECES = 32;

/** Types that a browser would run, whether as a page or through a script or style tag. */
const ACTIVE_TYPE = /html|xml|script|css|wasm/i;

/** A `Content-Disposition` that makes a download, in which no name can break out of its quotes. */
function attachment(name: string): string {
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (letter) => `%${letter.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `attachment; filename="${name.replace(/[^\w .()-]/g, '_')}"; filename*=UTF-8''${encoded}`;
}

async function fileInPath(c: ApiContext): Promise<StoredFile> {
  const file = await readFile(c.get('scope'), c.req.param('id'));
  if (!file) throw notFound();
  return file;
}

/** A piece is read only when the client has taken the one before, so a stalled download holds little. */
async function inPieces(file: StoredFile, core: Core): Promise<BodyInit> {
  // SQLite reads the whole file to cut a piece from it, so their number is bounded.
  const length = Math.max(PIECE_BYTES, Math.ceil(file.size / MOST_PIECES));
  const first = await file.content(0, length);
  if (file.size <= length) return first;
  let start = length;
  return new ReadableStream<Uint8Array>(
    {
      start: (controller) => controller.enqueue(first),
      async pull(controller) {
        const piece = await file.content(start, length).catch((error: unknown) => {
          throw safeError(error, core.onError);
        });
        controller.enqueue(piece);
        if ((start += length) >= file.size) controller.close();
      },
    },
    { highWaterMark: 0 },
  );
}

async function download(file: StoredFile, core: Core): Promise<Response> {
  const isActive = ACTIVE_TYPE.test(file.contentType) && !file.contentType.includes('openxmlformats');
  const headers = {
    ...PRIVATE_HEADERS,
    'content-type': isActive ? 'application/octet-stream' : file.contentType,
    'content-length': String(file.size),
    'content-disposition': attachment(file.name),
    'content-security-policy': "default-src 'none'; sandbox",
  };
  return new Response(await inPieces(file, core), { headers });
}

export function addFileRoutes(api: Api, core: Core): void {
  api.get('/api/files/metadata/:id', authenticate(core), async (c) => {
    const { id, name, contentType, size } = await fileInPath(c);
    // C#Bot's client reads `fileName`.
    return json(c, { id, name, fileName: name, contentType, size });
  });

  api.get('/api/files/:id', authenticate(core), async (c) => download(await fileInPath(c), core));

  // The id is no part of the path, where a key such as `..` would be lost.
  api.get('/api/bytes/:name/:field', authenticate(core), async (c) => {
    const [entity, id] = [entityInPath(c), c.req.query('id')];
    if (id === undefined) throw badQuery('A download needs the id of its row, as in ?id=1.');
    const field = entity.findField(c.req.param('field'));
    const file = field && (await readBytes(c.get('scope'), entity, id, field.name));
    if (!file) throw notFound();
    return download(
      { ...file, name: downloadNameOf(field, id), contentType: 'application/octet-stream' },
      core,
    );
  });
}
