/** A workbook's number that does not show as its plain digits, such as `00530` or `15%`. */
export interface ShownNumber {
  /** Digits, where they are more exact than a float. */
  value: number | string;
  shown: string;
}

/** Only a workbook has cells that are not text. Its dates and times come as ISO text. */
export type Cell = string | number | boolean | ShownNumber;

export interface SheetRow {
  /** Where the row starts in a text file, or its number in a workbook. The first is 1. */
  line: number;
  /** A workbook's row ends with its last value. */
  cells: Cell[];
  isHidden?: boolean;
  /** A formula in the row adds up its own column. */
  hasSum?: boolean;
}

/** A table as it was saved, without its empty rows. A workbook's lacks its empty columns too. */
export interface Sheet {
  name: string;
  rows: SheetRow[];
  /** Only for a text file. */
  separator?: string;
  /** Only for a text file. */
  encoding?: string;
  /** Only for a workbook: where each column stands in it, from 0. */
  columns?: { position: number; isHidden: boolean }[];
  isHidden?: boolean;
  /** Its days count from 1904. */
  is1904?: boolean;
  /** It has too many rows, and only the first are here. */
  isCut?: boolean;
}

export const isBlank = (cell: Cell | undefined): boolean =>
  cell === undefined || (typeof cell === 'string' && cell.trim() === '');

/** A cell without its number format. */
export const unformatted = (cell: Cell): string | number | boolean =>
  typeof cell === 'object' ? cell.value : cell;

/** A cell as a spreadsheet shows it: binary noise beyond 15 digits is not data. */
export function textOf(cell: Cell | undefined): string {
  if (typeof cell === 'number') return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15)));
  return typeof cell === 'object' ? cell.shown : String(cell ?? '');
}

/** `A` to `Z`, then `AA`. */
export const columnLetters = (index: number): string =>
  (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
