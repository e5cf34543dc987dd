import type { Id, Values } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { AnyModel } from '../../../../src/model/Model.js';
import { EntityError } from '../../../../src/query/EntityError.js';
import type { Filter } from '../../../../src/query/filter.js';
import type { RowPath } from '../../../../src/query/nestedErrors.js';
import type { Grant } from '../../../../src/security/Grant.js';
import type { Transaction } from '../../db/Database.js';
import { overLimit } from '../../errors.js';
import { HookWrites } from '../hooks/HookWrites.js';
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
  /** The relations in which it edits a row that stays. Only known where the entity has hooks. */
  editedRelations?: string[];
  /** Its place among all writes, from the time that it is added to its mutation. */
  order?: number;
  /** The grants whose rules allow it. One of them has to pass its check too. */
  grants: readonly Grant[];
  /** What is left to test of those grants' rules that read formulas. */
  provisos?: ReadonlyMap<Grant, Filter>;
}

/** Ends a mutation in a shared commit before its first hook. A hook would hold the others up, and might be run twice. */
export class NeedsOwnCommit extends EntityError {
  constructor() {
    super('INTERNAL', 'A mutation with hooks cannot share its commit.');
  }
}

let written = 0;

/** One write in progress, with all that it nests and cascades to. */
export class Mutation {
  readonly scope: Scope;
  readonly now = new Date();
  readonly changes: RowChange[] = [];
  /** How many of the changes are in the history. */
  recorded = 0;
  /** Rows that open pages have to load again, though none of their fields may have changed. */
  readonly touched: { entity: EntityInfo; id: Id }[] = [];
  readonly hookWrites: HookWrites;
  private readonly created = new Map<EntityInfo, Set<Id>>();
  private size = 0;
  private fileBytes = 0;

  constructor(
    scope: Scope,
    readonly transaction: Transaction,
    private readonly sharesCommit: boolean,
  ) {
    this.hookWrites = new HookWrites(scope.caller, transaction.database, scope.hook?.writes);
    this.scope = scope.core.hasHooks ? scope.with({ hookWrites: this.hookWrites }) : scope;
  }

  /** It stays the same for as long as neither this mutation nor its hooks write a row. */
  get mark(): number {
    return this.changes.length + this.hookWrites.count;
  }

  /** Whether an entity that is about to be written has hooks. */
  expectHooks(entity: EntityInfo): boolean {
    const hasHooks = this.scope.core.hooksOf(entity).length > 0;
    if (hasHooks && this.sharesCommit) throw new NeedsOwnCommit();
    return hasHooks;
  }

  add(change: RowChange): void {
    const { entity, action, id, changedFields } = change;
    change.order = ++written;
    this.changes.push(change);
    if (action === 'update' && changedFields.length === 0) return;
    for (const outer of this.hookWrites.outers) outer.note(entity, id, undefined);
  }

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
