import type { MiddlewareHandler } from 'hono';
import type { Core } from '../Core.js';
import { exportCsv } from '../csv/exportCsv.js';
import { importMemory } from '../csv/importMemory.js';
import { importRows } from '../csv/importRows.js';
import { HeapLoan } from '../service/HeapLoan.js';
import { requireSomeRule } from '../service/write/authorise.js';
import { PRIVATE_HEADERS, type Api, type ApiContext, type ApiEnv } from './Api.js';
import { authenticate } from './authenticate.js';
import { limitAnyBody, limitBody, parseJson, readJson } from './body.js';
import { entityInPath } from './entityInPath.js';

/** Only someone who may write gets to send a body as large as an import's. */
const mayWrite: MiddlewareHandler<ApiEnv> = (c, next) => {
  const [scope, entity] = [c.get('scope'), entityInPath(c)];
  requireSomeRule(scope, entity, scope.access.to(entity).rights.update ? 'update' : 'create');
  return next();
};

/** The arguments of a GET. `ids` is repeated, and the lists are JSON. */
function argumentsIn(search: URLSearchParams, core: Core): object {
  const valueOf = (name: string, text: string) => {
    if (name === 'ids') return search.getAll(name);
    return ['where', 'conditions', 'has', 'orderBy'].includes(name) ? parseJson(text, name, core) : text;
  };
  return Object.fromEntries(Array.from(new Map(search), ([name, text]) => [name, valueOf(name, text)]));
}

/** These come before the REST routes, which would take `export` for an id. */
export function addCsvRoutes(api: Api, core: Core): void {
  const identified = authenticate(core);

  async function download(c: ApiContext, given: object): Promise<Response> {
    const entity = entityInPath(c);
    return c.newResponse(await exportCsv(c.get('scope'), entity, given), 200, {
      ...PRIVATE_HEADERS,
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': `attachment; filename="${entity.plural}.csv"`,
      // Without it, Hono's Node adapter reads ahead to find a length, and takes an early failure for the end.
      'transfer-encoding': 'chunked',
    });
  }

  api.get('/api/entity/:name/export', identified, (c) =>
    download(c, argumentsIn(new URL(c.req.url).searchParams, core)),
  );
  api.post('/api/entity/:name/export', limitAnyBody(core.limits), identified, async (c) =>
    download(c, (await c.req.text()) === '' ? {} : await readJson(c, core)),
  );

  const limitImport = limitBody(() => core.limits.importBytes);
  api.post('/api/entity/:name/import', identified, mayWrite, limitImport, async (c) => {
    const loan = new HeapLoan();
    async function readWithinLoan(): Promise<string> {
      const bytes = new Uint8Array(await c.req.raw.arrayBuffer());
      loan.add(importMemory(bytes));
      return new TextDecoder().decode(bytes);
    }
    try {
      const body = await readJson(c, core, readWithinLoan);
      return c.newResponse(importRows(c.get('scope'), entityInPath(c), body, c.req.raw.signal, loan), 200, {
        ...PRIVATE_HEADERS,
        'content-type': 'application/x-ndjson',
        // Asks a proxy to pass each line on at once.
        'x-accel-buffering': 'no',
      });
    } catch (error) {
      loan.resize(0);
      throw error;
    }
  });
}
