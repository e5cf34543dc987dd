import { batchesOf } from '../batchesOf.js';
import { parseWorkbook, type WorkbookRefusal } from './parseWorkbook.js';
import type { Sheet } from './Sheet.js';

/** Some rows of a sheet, or the end. */
export type WorkerMessage = Sheet | WorkbookRefusal | 'done';

const ROWS_A_MESSAGE = 2000;

function* messagesOf(sheets: Sheet[] | WorkbookRefusal): Generator<WorkerMessage, void> {
  if (typeof sheets === 'string') return yield sheets;
  for (const { name, rows } of sheets) {
    for (const batch of batchesOf(rows, ROWS_A_MESSAGE)) yield { name, rows: batch };
  }
  yield 'done';
}

// The page stands still while it unpacks a message, so it asks for one small message at a time.
self.onmessage = async ({ data }: MessageEvent<Uint8Array>) => {
  const messages = messagesOf(await parseWorkbook(data));
  const sendNext = () => self.postMessage(messages.next().value);
  self.onmessage = sendNext;
  sendNext();
};
