import type { EntityInfo } from '../../model/EntityInfo.js';
import { isBlank, textOf, type SheetRow } from '../file/Sheet.js';
import { HEADER_WITHIN } from '../limits.js';
import { matchColumns } from './matchColumns.js';

export const headersOf = (row: SheetRow | undefined): string[] =>
  row?.cells.map((cell) => textOf(cell).trim()) ?? [];

/** The row that names most fields. Among equals it is the first that is not much narrower than the others, as a title is. */
export function findHeader(
  entity: EntityInfo,
  rows: readonly SheetRow[],
): { index: number; matches: number } {
  const candidates = rows.slice(0, HEADER_WITHIN).map((row, index) => ({
    index,
    matches: matchColumns(entity, headersOf(row)).filter(Boolean).length,
    width: row.cells.filter((cell) => !isBlank(cell)).length,
  }));
  const most = Math.max(...candidates.map(({ matches }) => matches));
  const best = candidates.filter(({ matches }) => matches === most);
  const widest = Math.max(...best.map(({ width }) => width));
  return best.find(({ width }) => width * 2 > widest) ?? { index: 0, matches: 0 };
}
