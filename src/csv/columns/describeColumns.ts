import { columnLetters, isBlank, textOf, type Sheet } from '../file/Sheet.js';
import { headersOf } from './findHeader.js';

export interface SheetColumn {
  index: number;
  /** Its header, or else its letters. */
  title: string;
  /** Its first value. */
  sample: string;
}

/** The columns that have a header or a value. */
export function describeColumns({ rows }: Sheet, header: number): SheetColumn[] {
  return headersOf(rows[header]).flatMap((title, index) => {
    const sample = textOf(rows.find(({ cells }, at) => at > header && !isBlank(cells[index]))?.cells[index]);
    return title || sample ? { index, title: title || columnLetters(index), sample } : [];
  });
}
