import type { Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { AnyModel } from '../../../../src/model/Model.js';
import type { Filter } from '../../../../src/query/filter.js';
import type { RowPath } from '../../../../src/query/nestedErrors.js';
import type { Grant } from '../../../../src/security/Grant.js';
import type { Transaction } from '../../db/Database.js';
import { overLimit } from '../../errors.js';
import type { Scope } from '../Scope.js';

/** A row that was written. The images hold every field but the password. */
export interface RowChange {
  entity: EntityInfo;
  action: 'create' | 'update' | 'delete';
  id: Id;
  /** The position in the request of the row that led to this one. */
  index: number;
  /** The way from that row to the nested row that led to this one. */
  path?: RowPath | undefined;
  before?: Values | undefined;
  after?: Values | undefined;
  /** The instance that gave a new row its defaults. */
  model?: AnyModel | undefined;
  changedFields: string[];
  /** The grants whose rules allow it. One of them has to pass its check too. */
  grants: readonly Grant[];
  /** What is left to test of those grants' rules that read formulas. */
  provisos?: ReadonlyMap<Grant, Filter>;
}

/** One write in progress, with all that it nests and cascades to. */
export class Mutation {
  readonly now = new Date();
  readonly changes: RowChange[] = [];
  private readonly created = new Map<EntityInfo, Set<Id>>();
  private size = 0;
  private fileBytes = 0;

  constructor(
    readonly scope: Scope,
    readonly transaction: Transaction,
  ) {}

  /** Counts rows against the batch limit, before any work is done on them. */
  admit(count: number): void {
    checkBatch(this.scope, (this.size += count));
  }

  /** Each row stores its own copy of a file, so a small request could otherwise fill the memory and the disk. */
  admitFile({ size }: File): void {
    const limit = this.scope.limit('uploadBytes');
    if ((this.fileBytes += size) > limit)
      throw overLimit(
        `One mutation may store at most ${limit} bytes of files, a copy for each row included.`,
      );
  }

  /** The rows of an entity that this mutation creates. */
  createdOf(entity: EntityInfo): Set<Id> {
    const ids = this.created.get(entity) ?? new Set();
    this.created.set(entity, ids);
    return ids;
  }
}

export function checkBatch(scope: Scope, count: number): void {
  const limit = scope.limit('batch');
  if (count > limit)
    throw overLimit(`One mutation may write at most ${limit} rows, nested rows and cascades included.`);
}
