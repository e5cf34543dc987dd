import type { Http } from '../transport/Http.js';
import type { Bulk } from './Bulk.js';

/** The reference server's routes for spreadsheets. Their code loads on first use. */
export const createBulk = (http: Http): Bulk => ({
  export: async (entity, query) => (await import('./fetchExport.js')).fetchExport(http, entity, query),
  import: async (entity, request, control) =>
    (await import('./sendImport.js')).sendImport(http, entity, request, control),
});
