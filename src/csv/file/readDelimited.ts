import type { EntityInfo } from '../../model/EntityInfo.js';
import { findHeader } from '../columns/findHeader.js';
import { checkRowCount, HEADER_WITHIN } from '../limits.js';
import type { Pacer } from '../Pacer.js';
import { sheetError } from '../sheetMessages.js';
import type { Sheet, SheetRow } from './Sheet.js';
import { splitRows } from './splitRows.js';

const SEPARATORS = [',', ';', '\t', '|'];
const SEP_LINE = /^"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n]|$)/i;

/** The separator under which most columns are known, and then most rows are as wide as the header. */
function findSeparator(entity: EntityInfo, text: string): string {
  const trials = SEPARATORS.map((separator) => {
    const [rows = []] = splitRows(text.slice(0, 256 * 1024), separator, true);
    const { index, matches } = findHeader(entity, rows);
    const width = rows[index]?.cells.length ?? 0;
    const misfits = rows.slice(index, index + 200).filter(({ cells }) => cells.length !== width).length;
    return { separator, matches, splits: Number(width > 1), misfits };
  });
  const [best] = trials.toSorted(
    (a, b) => b.matches - a.matches || b.splits - a.splits || a.misfits - b.misfits,
  );
  return best?.separator ?? ',';
}

export async function readDelimited(entity: EntityInfo, whole: string, pacer: Pacer): Promise<Sheet> {
  // oxlint-disable-next-line no-control-regex -- control characters are what tells a binary file
  const controls = whole.slice(0, 2000).match(/[\0-\x08\x0e-\x1a]/g)?.length ?? 0;
  if (controls > 20 || /^\s*(%PDF-|<\?xml|<!doctype|<html)/i.test(whole.slice(0, 100)))
    throw sheetError('VALIDATION', 'sheet.notSpreadsheet');
  const [sepLine = '', declared] = SEP_LINE.exec(whole) ?? [];
  const text = whole.slice(sepLine.length);
  const separator = declared ?? findSeparator(entity, text);
  const rows: SheetRow[] = [];
  for (const some of splitRows(text, separator)) {
    for (const row of some) rows.push(row);
    checkRowCount(rows.length - HEADER_WITHIN);
    await pacer.pause();
  }
  return { name: '', separator, rows };
}
