import { observable, runInAction } from 'mobx';
import type { DataRow, Id } from '../../model/Backend.js';
import { Cell } from '../Cell.js';

/** The rows that are ticked, on any page. Each row's tick is observed on its own. */
export class RowSelection {
  private readonly byId = observable.map<Id, DataRow>(undefined, { deep: false });
  private readonly whole = new Cell(false);

  get size(): number {
    return this.byId.size;
  }

  get rows(): DataRow[] {
    return [...this.byId.values()];
  }

  get ids(): Id[] {
    return [...this.byId.keys()];
  }

  /** @internal Whether these are all the rows that matched when the user asked for them all. */
  get isAllMatching(): boolean {
    return this.whole.get();
  }

  has(id: Id): boolean {
    return this.byId.has(id);
  }

  set(rows: readonly DataRow[], isSelected: boolean): void {
    runInAction(() => {
      for (const row of rows) {
        if (isSelected) this.byId.set(row.id, row);
        else if (this.byId.delete(row.id)) this.whole.set(false);
      }
    });
  }

  /** @internal */
  setAllMatching(rows: readonly DataRow[]): void {
    runInAction(() => {
      this.byId.replace(new Map(rows.map((row) => [row.id, row])));
      this.whole.set(true);
    });
  }

  clear(): void {
    this.set(this.rows, false);
  }
}
