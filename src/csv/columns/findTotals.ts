import type { FieldInfo } from '../../model/FieldInfo.js';
import { isBlank, textOf, unformatted, type Cell, type SheetRow } from '../file/Sheet.js';
import type { SheetRecord } from '../import/ImportRequest.js';
import type { Pacer } from '../Pacer.js';

const WORD =
  '(?:grand |sub-? ?|sous-)?total(?:s|e|es|t)?|sums?|(?:zwischen|gesamt|end)?summe|(?:ins)?gesamt(?:ergebnis)?|(?:teil)?ergebnis|(?:sub|eind)?totaal|somme|s[ou]mm?a|i alt|yhteensä|razem|celkem|összesen|toplam|итого|всего|[合小总總][计計]|합계';
const ONLY_WORD = new RegExp(`^(?:${WORD})\\s*:?$`, 'iu');
/** As in `Total (3 items)` and `North Total`. */
const HAS_WORD = new RegExp(`^(?:${WORD})(?!\\p{L})|\\s(?:${WORD}):?$`, 'iu');
const COUNT = /[(:]\s*(\d+)(?![\d.,])|\s(\d+) \p{L}/u;

export interface MappedColumn {
  index: number;
  name: string;
  field: FieldInfo | undefined;
}

const isQuantity = ({ field }: MappedColumn) => field?.type.isNumeric && !field.isSystem && !field.reference;

/** The number in a column that no field reads, with either decimal mark. */
function looseNumber(cell: Cell | undefined): number {
  const value = unformatted(cell ?? '');
  if (typeof value !== 'string') return Number(value);
  return Number(value.replace(/[.,' ](?=\d{3}(?!\d))/g, '').replace(',', '.')) || 0;
}

/** Each row may have been rounded to the cent. */
const isClose = (sum: number, number: number) =>
  Math.abs(sum - number) < Math.min(0.011, Math.abs(number) / 100);

/** Rows added up, by column. */
class Tally {
  count = 0;
  private readonly sums: number[] = [];

  add(numbers: readonly number[]): void {
    this.count++;
    numbers.forEach((number, at) => (this.sums[at] = (this.sums[at] ?? 0) + number));
  }

  /** For each number of a row but zero, whether it is its column's sum. */
  compare(numbers: readonly number[]): boolean[] {
    return numbers.flatMap((number, at) => (number ? isClose(this.sums[at] ?? 0, number) : []));
  }
}

/**
 * The lines that add up other rows. One has a formula that says so, or numbers that are the sums of all rows above or of
 * those since the last such line. It is also named as a total, or has no name where the rows above do.
 */
export async function findTotals(
  rows: readonly SheetRow[],
  records: readonly SheetRecord[],
  columns: readonly MappedColumn[],
  hiddenRows: readonly SheetRow[],
  pacer: Pacer,
): Promise<Set<number>> {
  const byIndex = new Map(columns.map((column) => [column.index, column]));
  const describing = columns.filter((column) => !isQuantity(column));
  const numbersOf = (cells: readonly Cell[], at: number) =>
    cells.map((cell, index) => {
      const column = byIndex.get(index);
      if (!column) return looseNumber(cell);
      return isQuantity(column) ? Number(records[at]?.values[column.name] ?? 0) : 0;
    });

  const totals = new Set<number>();
  const all = new Tally();
  // A total may count rows that are hidden, and so were not read.
  const withHidden = new Tally();
  await pacer.each(hiddenRows, ({ cells }) => withHidden.add(cells.map(looseNumber)));
  let group = new Tally();
  let isGroupDescribed = true;
  await pacer.each(rows, ({ line, cells, hasSum }, at) => {
    const numbers = numbersOf(cells, at);
    const described = describing.filter(({ index }) => !isBlank(cells[index])).length;
    const label = textOf(cells.find((cell) => !isBlank(cell))).slice(0, 100);
    const isLast = at === rows.length - 1;

    function isTotalOf(tally: Tally): boolean {
      const isSum = () => tally.compare(numbers).includes(true);
      if (ONLY_WORD.test(label)) return tally.count > (described > 1 ? 1 : 0) && isSum();
      if (tally.count < 2) return false;
      if (HAS_WORD.test(label)) {
        const [, inBrackets, beforeWord] = COUNT.exec(label) ?? [];
        return Number(inBrackets ?? beforeWord) === tally.count || (described <= 1 && isSum());
      }
      // The last row may have an average beside a sum.
      if (described > 0 || !isGroupDescribed || !isSum()) return false;
      return isLast || !tally.compare(numbers).includes(false);
    }

    if (
      hasSum ||
      isTotalOf(group) ||
      [all, withHidden].some((wider) => wider.count > group.count && isTotalOf(wider))
    ) {
      totals.add(line);
      [group, isGroupDescribed] = [new Tally(), true];
    } else {
      for (const tally of [all, withHidden, group]) tally.add(numbers);
      isGroupDescribed &&= described > 0;
    }
  });
  return totals;
}
