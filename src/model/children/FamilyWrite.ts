import { runInAction } from 'mobx';
import { EntityError, type Problem } from '../../query/EntityError.js';
import type { Backend, DataRow, Id, Values } from '../Backend.js';
import type { ModelState } from '../ModelState.js';
import { ChildWrite, type ChildOptions } from './ChildWrite.js';
import { isInline } from './isInline.js';

/** The part of a model's save that concerns its inline children. It loads on demand, as most models have none. */
export class FamilyWrite {
  private readonly all: ChildWrite[];
  private readonly sending: ChildWrite[];

  constructor(
    private readonly parent: ModelState,
    omit: readonly string[],
    withRelated: boolean,
    options?: ReadonlyMap<string, ChildOptions>,
  ) {
    this.all = parent.entity.relations
      .filter(isInline)
      .map((relation) => new ChildWrite(parent, relation, withRelated, options?.get(relation.name)));
    this.sending = this.all.filter(({ relation }) => !omit.includes(relation.name));
  }

  /** Gives undefined where all children are valid. */
  async validate(): Promise<Record<string, Problem[]> | undefined> {
    const found = await Promise.all(this.sending.map((write) => write.validate()));
    const entries = found.flatMap((problems) => Object.entries(problems));
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }

  input(): Values {
    const entries = this.sending.map((write) => [write.relation.name, write.input()] as const);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  /** The relations for `mergeReferences`. */
  get replaced(): string[] {
    return this.sending.filter((write) => write.isReplacement).map(({ relation }) => relation.name);
  }

  /** Waits for the parent's request, and then either shows the children their errors or reads them again. */
  async follow(request: Promise<DataRow[]>, backend: Backend): Promise<DataRow[]> {
    const rows = await request.catch((error: unknown) => {
      if (error instanceof EntityError) runInAction(() => this.showRefusal(error));
      throw error;
    });
    const id = rows[0]?.id ?? (this.parent.get('id') as Id);
    await Promise.all(this.all.map((write) => write.reload(backend, id)));
    return rows;
  }

  /** The parent's row without its children, whose models must not be replaced. */
  without(row: DataRow | undefined): DataRow | undefined {
    return (
      row && { ...row, ...Object.fromEntries(this.all.map(({ relation }) => [relation.name, undefined])) }
    );
  }

  settle(backend: Backend): void {
    for (const write of this.all) write.settle(backend);
  }

  private showRefusal(error: EntityError): void {
    for (const write of this.sending) write.showRefusal(error);
    const created = error.createdRows?.find(({ rowPath }) => rowPath.length === 0);
    if (!created) return;
    // The backend could not take the new parent back. A given id makes the next save an update of that row.
    this.parent.put('id', created.id);
    this.parent.given.add('id');
  }
}
