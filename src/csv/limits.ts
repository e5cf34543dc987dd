import { sheetError } from './sheetMessages.js';

export const MEGABYTE = 1024 * 1024;
export const MOST_MEGABYTES = 50;
export const MOST_UNPACKED_MEGABYTES = 300;
export const MOST_ROWS = 200_000;

export function checkRowCount(count: number, limit = MOST_ROWS): void {
  if (count > limit) throw sheetError('LIMIT_EXCEEDED', 'sheet.tooManyRows', { limit });
}
