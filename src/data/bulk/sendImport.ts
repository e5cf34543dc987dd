import { batchesOf } from '../../csv/batchesOf.js';
import type {
  ImportControl,
  ImportRequest,
  ImportResult,
  RowProblem,
} from '../../csv/import/ImportRequest.js';
import { Pacer } from '../../csv/Pacer.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { errorOf, networkError } from '../transport/errorOf.js';
import type { Http } from '../transport/Http.js';
import { chunksOf } from './chunksOf.js';

/** One line of the answer. */
interface Event {
  progress?: number;
  problems?: RowProblem[];
  result?: Omit<ImportResult, 'problems'>;
  errors?: unknown;
}

const RECORDS_A_PART = 1000;

/** One `JSON.stringify` of a large file would freeze the page. */
async function bodyOf({ records, ...options }: ImportRequest, pacer: Pacer): Promise<Blob> {
  const parts: Blob[] = [];
  for (const batch of batchesOf(records, RECORDS_A_PART)) {
    parts.push(new Blob([parts.length > 0 ? ',' : '', JSON.stringify(batch).slice(1, -1)]));
    await pacer.pause();
  }
  return new Blob([JSON.stringify(options).slice(0, -1), ',"records":[', ...parts, ']}']);
}

export async function sendImport(
  http: Http,
  entity: EntityInfo,
  request: ImportRequest,
  { signal, onProgress }: ImportControl = {},
): Promise<ImportResult> {
  const pacer = new Pacer(signal);
  const body = await bodyOf(request, pacer);
  const headers = { 'Content-Type': 'application/json' };
  return http.read(`/entity/${entity.name}/import`, { body, headers, signal }, async (response) => {
    const decoder = new TextDecoder();
    const problems: RowProblem[] = [];
    let unfinished = '';
    for await (const chunk of chunksOf(response)) {
      const lines = (unfinished + decoder.decode(chunk, { stream: true })).split('\n');
      unfinished = lines.pop() ?? '';
      for (const line of lines) {
        const event = JSON.parse(line) as Event;
        if (event.errors) throw errorOf(event.errors, response.status);
        if (event.result) return { ...event.result, problems };
        if (event.progress !== undefined) onProgress?.(event.progress);
        problems.push(...(event.problems ?? []));
        await pacer.pause();
      }
    }
    throw networkError(new Error('The answer ended early.'));
  });
}
