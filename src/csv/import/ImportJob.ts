import type { DataRow, Id, Selection, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { EntityError, Problem } from '../../query/EntityError.js';
import type { Filter } from '../../query/filter.js';
import { batchesOf } from '../batchesOf.js';
import type { Pacer } from '../Pacer.js';
import type { RowProblem } from './ImportRequest.js';

/** Where an import reads and writes, with the rights of whoever imports. */
export interface ImportTarget {
  /** How many rows one `write`, and how many values one filter, may have. */
  readonly batchSize: number;
  /** Every matching row, in pages. */
  find(entity: EntityInfo, filter: Filter, select: Selection): AsyncIterable<DataRow[]>;
  /** Writes the rows that it can. Gives for each row its id, or why it was refused. */
  write(
    action: 'create' | 'update',
    rows: readonly Values[],
    lines: readonly number[],
  ): Promise<(Id | EntityError)[]>;
  /** Hears of each problem, which is kept until the import ends. It may throw to end the import. */
  onProblem?(): void;
}

/** A row of the file on its way in. */
export interface PlannedRow {
  readonly line: number;
  /** By field. */
  readonly values: Values;
  /** What the file calls the records that the row refers to, by navigation. */
  labels?: Record<string, string>;
  /** The new rows of the same file that it refers to, by field. */
  needs?: Record<string, PlannedRow>;
  stored?: DataRow;
  /** Known once the row is matched or created. */
  id?: Id;
  isBad: boolean;
  outcome?: 'created' | 'updated';
}

/** What the steps of one import share. */
export class ImportJob {
  readonly rows: PlannedRow[] = [];
  readonly problems: RowProblem[] = [];

  constructor(
    readonly entity: EntityInfo,
    readonly target: ImportTarget,
    readonly pacer: Pacer,
  ) {}

  refuse(row: PlannedRow, problem: Problem, field?: string): void {
    this.target.onProblem?.();
    row.isBad = true;
    this.problems.push({ ...problem, line: row.line, ...(field && { field }) });
  }

  batchesOf<Item>(items: readonly Item[]): Generator<Item[]> {
    return batchesOf(items, this.target.batchSize);
  }

  /** Visits the stored rows that a filter finds. */
  async visit(
    entity: EntityInfo,
    filter: Filter,
    select: Selection,
    visit: (row: DataRow) => void,
  ): Promise<void> {
    for await (const page of this.target.find(entity, filter, select)) await this.pacer.each(page, visit);
  }
}
