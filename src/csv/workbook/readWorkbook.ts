import { EntityError } from '../../query/EntityError.js';
import type { Sheet } from '../file/Sheet.js';
import type { WorkerMessage } from './workbookWorker.js';

async function parseInWorker(bytes: Uint8Array, signal?: AbortSignal): Promise<Sheet[]> {
  const worker = new Worker(new URL('./workbookWorker.js', import.meta.url), { type: 'module' });
  const sheets: Sheet[] = [];
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', reject);
      worker.onerror = reject;
      worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
        if (data === 'done') return resolve(sheets);
        if ('refusal' in data) {
          const { code, message, reason } = data.refusal;
          return reject(new EntityError(code, message, { reason }));
        }
        if ('sheet' in data) sheets.push(data.sheet);
        else sheets.at(-1)?.rows.push(...data.rows);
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
  try {
    return await parseInWorker(bytes, signal);
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof EntityError) throw error;
    return (await import('./parseWorkbook.js')).parseWorkbook(bytes);
  }
}
