/** Only a workbook has cells that are not text. A date holds the sheet's wall clock as if it were UTC. */
export type Cell = string | number | boolean | Date;

export interface SheetRow {
  /** Where the row starts in a text file, or its number in a workbook. The first is 1. */
  line: number;
  cells: Cell[];
}

/** A table as it was saved, without its empty rows. */
export interface Sheet {
  name: string;
  /** Undefined for a sheet of a workbook. */
  separator?: string;
  rows: SheetRow[];
}

export const isBlank = (cell: Cell | undefined): boolean =>
  cell === undefined || (typeof cell === 'string' && cell.trim() === '');

/** A cell as a spreadsheet shows it: binary noise beyond 15 digits is not data. */
export function textOf(cell: Cell | undefined): string {
  if (typeof cell === 'number') return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15)));
  if (!(cell instanceof Date)) return String(cell ?? '');
  if (Number.isNaN(cell.getTime())) return '#NUM!';
  // A day's fraction in binary lands just beside the second that was typed.
  const second = Math.round(cell.getTime() / 1000) * 1000;
  return new Date(Math.abs(second - cell.getTime()) <= 1 ? second : cell)
    .toISOString()
    .replace(/(\.000)?Z$/, '')
    .replace('T', ' ')
    .replace(/^1899-12-3[01] |^1904-01-01 (?!00:00:00$)| 00:00:00$/, '');
}

/** `A` to `Z`, then `AA`. */
export const columnLetters = (index: number): string =>
  (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
