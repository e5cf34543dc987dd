export type Separator = ',' | ';';

export const BOM = '\ufeff';

/** Quotes keep the spaces around a value, which readers otherwise trim. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;
const DECIMAL_COMMA = /^-?\d+,\d+$/;

export function csvLine(cells: readonly string[], separator: string): string {
  const isPlain = (cell: string) =>
    !NEEDS_QUOTES.test(cell) || (separator === ';' && DECIMAL_COMMA.test(cell));
  return `${cells.map((cell) => (isPlain(cell) ? cell : `"${cell.replaceAll('"', '""')}"`)).join(separator)}\r\n`;
}
