import { isBlank, textOf, type Cell } from '../file/Sheet.js';

const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt(summe|ergebnis)?|totale?|totaal)\s*:?$/i;

/** Whether the last row starts with a word for "total" and has a number that is the sum of those above it. */
export function isTotalsRow(cells: readonly Cell[], numberColumns: () => number[][]): boolean {
  if (!TOTAL.test(textOf(cells.find((cell) => !isBlank(cell))))) return false;
  return numberColumns().some((numbers) => {
    const last = numbers.at(-1) ?? 0;
    const sum = numbers.slice(0, -1).reduce((total, number) => total + number, 0);
    return numbers.length > 2 && last !== 0 && Math.abs(sum - last) < 0.011;
  });
}
