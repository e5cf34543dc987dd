import type { EntityInfo } from '../../model/EntityInfo.js';
import type { Detector } from '../protocol/Detector.js';
import { listArguments } from '../protocol/listArguments.js';
import type { Http } from '../transport/Http.js';
import type { ExportQuery } from './Bulk.js';
import { chunksOf } from './chunksOf.js';

const QUOTE = 0x22;
const LINE_FEED = 0x0a;

export async function fetchExport(
  http: Http,
  detector: Detector,
  entity: EntityInfo,
  query: ExportQuery,
): Promise<Blob> {
  const { separator, signal, onProgress } = query;
  const json = { ...(await listArguments(detector, entity, query)), separator };
  return http.read(`/entity/${entity.name}/export`, { json, signal }, async (response) => {
    // Blobs, unlike arrays, are the browser's to move to disk.
    const parts: Blob[] = [];
    let lines = 0;
    let isQuoted = false;
    for await (const chunk of chunksOf(response)) {
      parts.push(new Blob([chunk]));
      for (let at = 0; at < chunk.length; at++) {
        if (chunk[at] === QUOTE) isQuoted = !isQuoted;
        else if (chunk[at] === LINE_FEED && !isQuoted) lines++;
      }
      onProgress?.(Math.max(lines - 1, 0));
    }
    return new Blob(parts, { type: 'text/csv' });
  });
}
