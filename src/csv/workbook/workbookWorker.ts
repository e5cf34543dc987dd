import { EntityError } from '../../query/EntityError.js';
import { batchesOf } from '../batchesOf.js';
import type { Sheet, SheetRow } from '../file/Sheet.js';
import { parseWorkbook } from './parseWorkbook.js';

/** A sheet without its rows, some rows of the latest sheet, a refusal, or the end. */
export type WorkerMessage =
  | { sheet: Sheet }
  | { rows: SheetRow[] }
  | { refusal: Pick<EntityError, 'code' | 'message' | 'reason'> }
  | 'done';

const ROWS_A_MESSAGE = 2000;

function* messagesOf(bytes: Uint8Array): Generator<WorkerMessage, void> {
  try {
    for (const sheet of parseWorkbook(bytes)) {
      yield { sheet: { ...sheet, rows: [] } };
      for (const rows of batchesOf(sheet.rows, ROWS_A_MESSAGE)) yield { rows };
    }
    yield 'done';
  } catch (error) {
    if (!(error instanceof EntityError)) throw error;
    yield { refusal: { code: error.code, message: error.message, reason: error.reason } };
  }
}

// The page stands still while it unpacks a message, so it asks for one small message at a time.
self.onmessage = ({ data }: MessageEvent<Uint8Array>) => {
  const messages = messagesOf(data);
  const sendNext = () => self.postMessage(messages.next().value);
  self.onmessage = sendNext;
  sendNext();
};
