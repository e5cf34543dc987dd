import { fullText } from '../columns/plainText.js';
import { textOf, unformatted, type Cell, type Sheet } from '../file/Sheet.js';
import { neutralise, restore } from '../formulas.js';
import type { Pacer } from '../Pacer.js';
import type { Reading } from '../readRecords.js';
import { BOM, csvLine } from './csvLine.js';

/** The rows that have reasons, as they were typed, behind two columns for their line and reasons. It can be mended and imported. */
export async function badRowsCsv(
  { rows, columns, separator: original = ',' }: Sheet,
  header: number,
  settings: Reading['settings'],
  reasons: ReadonlyMap<number, string>,
  titles: readonly [line: string, reasons: string],
  pacer: Pacer,
): Promise<string> {
  // Commas would imply a decimal point that the original did not.
  const separator = original === ',' && !settings.some(({ value }) => value === ',') ? ',' : ';';
  // In a number or date column, `15%` would not read back as the 0.15 that it is.
  const typed = new Set(settings.map(({ column }) => column));
  const spell = (cell: Cell, at: number) =>
    restore(typed.has(at) ? textOf(unformatted(cell)) : fullText(cell));
  const width = rows[header]?.cells.length ?? 0;
  const lines = await pacer.map(rows, ({ line, cells }, at) => {
    const reason = reasons.get(line);
    const front = at === header ? titles : reason !== undefined && [String(line), reason];
    if (!front) return '';
    const padding = Array<string>(columns ? Math.max(width - cells.length, 0) : 0).fill('');
    return csvLine([...front, ...cells.map(spell), ...padding].map(neutralise), separator);
  });
  return BOM + lines.join('');
}
