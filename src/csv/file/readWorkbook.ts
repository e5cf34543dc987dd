import { MOST_UNPACKED_MEGABYTES } from '../limits.js';
import { sheetError } from '../sheetMessages.js';
import type { WorkbookRefusal } from './parseWorkbook.js';
import type { Sheet } from './Sheet.js';
import type { WorkerMessage } from './workbookWorker.js';

async function parseInWorker(bytes: Uint8Array, signal?: AbortSignal): Promise<Sheet[] | WorkbookRefusal> {
  const worker = new Worker(new URL('./workbookWorker.js', import.meta.url), { type: 'module' });
  const sheets: Sheet[] = [];
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', reject);
      worker.onerror = reject;
      worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
        if (typeof data === 'string') return resolve(data === 'done' ? sheets : data);
        const last = sheets.at(-1);
        if (last?.name === data.name) last.rows.push(...data.rows);
        else sheets.push(data);
        worker.postMessage('next');
      };
      worker.postMessage(bytes);
    });
  } finally {
    worker.terminate();
  }
}

/** Reads an .xlsx file in a worker or, in Node and where a page may not start one, in place. */
export async function readWorkbook(bytes: Uint8Array, signal?: AbortSignal): Promise<Sheet[]> {
  const sheets = await parseInWorker(bytes, signal).catch(async () => {
    signal?.throwIfAborted();
    return (await import('./parseWorkbook.js')).parseWorkbook(bytes);
  });
  if (sheets === 'sheet.tooLargeUnpacked')
    throw sheetError('LIMIT_EXCEEDED', sheets, { limit: MOST_UNPACKED_MEGABYTES });
  if (typeof sheets === 'string') throw sheetError('VALIDATION', sheets);
  return sheets;
}
