import type { DataRow, Id } from '../../../../src/model/Backend.js';
import type { EntityInfo } from '../../../../src/model/EntityInfo.js';
import type { Database } from '../../db/Database.js';
import type { Caller } from '../Caller.js';

const keyOf = ({ name }: EntityInfo, id: Id) => `${name} ${id}`;

/**
 * What the hooks of one mutation have written, at any depth. Each of their writes is a mutation of its own, so the
 * rows that this one has locked and loaded may have changed under it.
 */
export class HookWrites {
  /** It grows with each written row, and a write that is undone still counts. */
  count = 0;
  private readonly rows = new Map<string, { original: DataRow | undefined; count: number }>();
  private readonly deleting = new Set<string>();

  constructor(
    readonly caller: Caller,
    readonly database: Database,
    /** Those of the mutation whose hook has started this one. */
    private readonly outer: HookWrites | undefined,
  ) {}

  /** Those of all the mutations that this one runs inside. */
  get outers(): HookWrites[] {
    return this.outer ? [this.outer, ...this.outer.outers] : [];
  }

  /** `before` counts only the first time, and is undefined for a row that is created or deleted. */
  note(entity: EntityInfo, id: Id, before: DataRow | undefined): void {
    const known = this.rows.get(keyOf(entity, id));
    this.rows.set(keyOf(entity, id), { original: known ? known.original : before, count: ++this.count });
  }

  /** Whether a row has been written since `count` had this value. */
  has(entity: EntityInfo, id: Id, since = 0): boolean {
    return (this.rows.get(keyOf(entity, id))?.count ?? 0) > since;
  }

  /** A row as it was before a hook first changed it. */
  originalOf(entity: EntityInfo, id: Id): DataRow | undefined {
    return this.count > 0 ? this.rows.get(keyOf(entity, id))?.original : undefined;
  }

  noteDeleting(entity: EntityInfo, id: Id): void {
    this.deleting.add(keyOf(entity, id));
  }

  /** Whether a row's `beforeDelete` has been called, by this mutation or by one that it runs inside. */
  isDeleting(entity: EntityInfo, id: Id): boolean {
    return this.deleting.has(keyOf(entity, id)) || (this.outer?.isDeleting(entity, id) ?? false);
  }
}
