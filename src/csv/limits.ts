import { sheetError } from './sheetMessages.js';

export const MEGABYTE = 1024 * 1024;
export const MOST_MEGABYTES = 50;
export const MOST_UNPACKED_MEGABYTES = 300;
export const MOST_ROWS = 200_000;
/** Of a workbook's sheets together. The empty cells before a row's last value count. */
export const MOST_CELLS = 20_000_000;
export const MOST_SHEETS = 2000;
/** How many rows a title and notes may take, with the header itself. */
export const HEADER_WITHIN = 30;

export function checkRowCount(count: number, limit = MOST_ROWS): void {
  if (count > limit) throw sheetError('LIMIT_EXCEEDED', 'sheet.tooManyRows', { limit });
}
