import type { Mapping } from '../../csv/columns/matchColumns.js';
import { textOf, type SheetRow } from '../../csv/file/Sheet.js';
import type { SheetRecord } from '../../csv/import/ImportRequest.js';
import type { Reading } from '../../csv/readRecords.js';

/** A row of the file, with what was read from it. */
export type PreviewRow = SheetRow & SheetRecord;

const FIRST_ROWS = 5;
const MOST_ROWS_SEARCHED = 5000;

/** The first rows, and the first in which each column's format or the encoding makes a difference. */
export function previewRows({ rows, records, settings, lines }: Reading, mapping: Mapping): PreviewRow[] {
  const hasAccents = ({ cells }: SheetRow) =>
    cells.some((cell, at) => mapping[at] && /[\u0080-\uffff]/.test(textOf(cell)));
  const telling = new Set([
    ...settings.map(({ example }) => example?.line),
    rows.slice(0, MOST_ROWS_SEARCHED).find(hasAccents)?.line,
  ]);
  const totals = new Set(lines.totals);
  const shown: PreviewRow[] = [];
  records.forEach((record, at) => {
    const isLeftOut = record.isBad && totals.has(record.line);
    if (!isLeftOut && (shown.length < FIRST_ROWS || telling.has(record.line)))
      shown.push({ cells: rows[at]?.cells ?? [], ...record });
  });
  return shown;
}
