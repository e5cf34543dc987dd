import { columnLetters, isBlank, textOf, unformatted, type Sheet } from '../file/Sheet.js';
import { headersOf } from './findHeader.js';

export interface SheetColumn {
  index: number;
  /** Its header, or else its letters. */
  title: string;
  /** Its first value. */
  sample: string;
  isHidden: boolean;
}

/** The columns that have a header or a value. */
export function describeColumns({ rows, columns }: Sheet, header: number): SheetColumn[] {
  const headers = headersOf(rows[header]);
  // In a text file, cells beyond the header are a problem of their row.
  const samples = Array<string>(columns?.length ?? headers.length).fill('');
  let missing = samples.length;
  for (let at = header + 1; at < rows.length && missing > 0; at++) {
    rows[at]?.cells.forEach((cell, index) => {
      if (samples[index] !== '' || isBlank(cell)) return;
      samples[index] = textOf(cell) || textOf(unformatted(cell));
      missing--;
    });
  }
  return samples.flatMap((sample, index) => {
    const { position = index, isHidden = false } = columns?.[index] ?? {};
    const title = headers[index];
    return title || sample ? { index, title: title || columnLetters(position), sample, isHidden } : [];
  });
}
