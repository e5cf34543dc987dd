import { textOf, type Sheet } from '../file/Sheet.js';
import { neutralise, restore } from '../formulas.js';
import type { Pacer } from '../Pacer.js';
import { BOM, csvLine } from './csvLine.js';

/** The rows that have reasons, as they were typed, behind two columns for their line and reasons. It can be mended and imported. */
export async function badRowsCsv(
  { rows, separator: original = ',' }: Sheet,
  header: number,
  reasons: ReadonlyMap<number, string>,
  titles: readonly [line: string, reasons: string],
  pacer: Pacer,
): Promise<string> {
  // Commas would imply a decimal point that the original did not.
  const separator = original === ',' ? ',' : ';';
  const lines = await pacer.map(rows, ({ line, cells }, at) => {
    const reason = reasons.get(line);
    const front = at === header ? titles : reason !== undefined && [String(line), reason];
    return front
      ? csvLine([...front, ...cells.map((cell) => restore(textOf(cell)))].map(neutralise), separator)
      : '';
  });
  return BOM + lines.join('');
}
