import { HEADER_WITHIN, MOST_ROWS } from '../limits.js';
import type { Cell, Sheet, SheetRow } from '../file/Sheet.js';

/** Lines count from 1, and positions from 0. Both ends belong to it. */
export interface CellRange {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** Leaves room for titles above the table and notes below it. */
const MOST_ROWS_KEPT = MOST_ROWS + 2 * HEADER_WITHIN;

/** The index of the first item that passes a test which, from there on, all pass. */
function firstIndex<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Gathers a worksheet's values. Only rows and columns that have one take room, however far apart they are. */
export class Grid {
  private readonly rows: SheetRow[] = [];
  /** Where each column's values are in a row until the end: in the order in which the columns turned up. */
  private readonly slots = new Map<number, number>();
  private readonly merged: CellRange[] = [];
  private readonly hiddenColumns = new Uint8Array(2 ** 14);

  /** `spend` is told of the cells that are made or visited, and throws where they are too many. */
  constructor(private readonly spend: (cells: number) => void) {}

  get isFull(): boolean {
    return this.rows.length > MOST_ROWS_KEPT;
  }

  /** Gives the row that holds it. */
  add(line: number, position: number, cell: Cell): SheetRow {
    let row = this.rows.at(-1);
    if (row?.line !== line) this.rows.push((row = { line, cells: [] }));
    let slot = this.slots.get(position);
    if (slot === undefined) this.slots.set(position, (slot = this.slots.size));
    this.put(row.cells, slot, cell);
    return row;
  }

  merge(range: CellRange): void {
    this.spend(1);
    this.merged.push(range);
  }

  hideColumns(left: number, right: number): void {
    this.hiddenColumns.fill(1, left, right + 1);
  }

  finish(): Pick<Sheet, 'rows' | 'columns' | 'isCut'> {
    const positions = [...this.slots.keys()].sort((a, b) => a - b);
    const indexes = new Map(positions.map((position, index) => [position, index]));
    const indexOfSlot = Array.from(this.slots.keys(), (position) => indexes.get(position) ?? 0);
    for (const row of this.rows.sort((a, b) => a.line - b.line)) {
      const width = row.cells.reduce<number>(
        (most, cell, slot) => (cell === '' ? most : Math.max(most, (indexOfSlot[slot] ?? 0) + 1)),
        0,
      );
      this.spend(Math.max(width - row.cells.length, 0));
      const cells = Array<Cell>(width).fill('');
      row.cells.forEach((cell, slot) => {
        if (cell !== '') cells[indexOfSlot[slot] ?? 0] = cell;
      });
      row.cells = cells;
    }
    for (const range of this.merged) this.spread(range, positions);
    return {
      rows: this.rows.filter(({ cells }) => cells.some((cell) => cell !== '')),
      columns: positions.map((position) => ({ position, isHidden: this.hiddenColumns[position] === 1 })),
      isCut: this.isFull,
    };
  }

  private put(cells: Cell[], index: number, cell: Cell): void {
    this.spend(Math.max(index + 1 - cells.length, 0));
    while (cells.length < index) cells.push('');
    cells[index] = cell;
  }

  /** A merged cell counts for each row that has values of its own. What it covers cannot be seen, so that goes. */
  private spread({ top, bottom, left, right }: CellRange, positions: readonly number[]): void {
    const rows = this.rows.slice(
      firstIndex(this.rows, ({ line }) => line >= top),
      firstIndex(this.rows, ({ line }) => line > bottom),
    );
    const from = firstIndex(positions, (position) => position >= left);
    const until = firstIndex(positions, (position) => position > right);
    const value = (rows[0]?.line === top && positions[from] === left ? rows[0].cells[from] : '') ?? '';
    this.spend(rows.length);
    for (const { line, cells } of rows) {
      cells.fill('', from, until);
      if (value !== '' && (line === top || cells.some((cell) => cell !== ''))) this.put(cells, from, value);
    }
  }
}
