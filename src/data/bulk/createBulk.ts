import type { Detector } from '../protocol/Detector.js';
import type { Http } from '../transport/Http.js';
import type { Bulk } from './Bulk.js';

/** The reference server's routes for spreadsheets. Their code loads on first use. */
export const createBulk = (http: Http, detector: Detector): Bulk => ({
  export: async (entity, query) =>
    (await import('./fetchExport.js')).fetchExport(http, detector, entity, query),
  import: async (entity, request, control) =>
    (await import('./sendImport.js')).sendImport(http, entity, request, control),
});
