import { reaction, runInAction } from 'mobx';
import type { DataRow, Values } from '../../../model/Backend.js';
import { WHOLE_ROW } from '../../../model/children/ChildWrite.js';
import { keyPartsOf } from '../../../model/existingTable.js';
import type { AnyModel } from '../../../model/Model.js';
import { STATE, stateOf } from '../../../model/ModelState.js';
import { relatedOf, storedOf } from '../../../model/relatedEdits.js';
import type { HasMany } from '../../../model/relations.js';
import type { Problem } from '../../../query/EntityError.js';
import type { SessionStore } from '../../SessionStore.js';
import type { Draft, DraftSource } from '../Draft.js';
import { blankRows, isBlankRow } from './blankRows.js';
import { ChildMerger, type Dispute } from './ChildMerger.js';
import { RowOrder } from './RowOrder.js';

/**
 * The children of one relation in their parent's form, each with a draft of its own. The list itself is the parent model's.
 */
export class Children {
  readonly order: RowOrder | undefined;
  private readonly drafts = new WeakMap<AnyModel, Draft>();
  private readonly merger: ChildMerger;
  /** The children that a create form opened with. */
  private opening: readonly AnyModel[] = [];

  constructor(
    readonly relation: HasMany,
    private readonly parent: Draft,
    private readonly session: SessionStore,
    private readonly makeDraft: (source: DraftSource) => Draft,
  ) {
    this.merger = new ChildMerger(this, (row) => this.register(makeDraft({ row })).model);
    // A class's default children are for a new row only.
    if (parent.state.isStored) parent.state.initialise(relation.name, relation.isList ? [] : undefined);
    const name = relation.isList ? relation.crud?.inputProps?.orderField : undefined;
    const field = typeof name === 'string' ? relation.target.field(name) : undefined;
    // A number that is a part of the key names its row, so stored rows cannot trade theirs.
    const isKey = field && keyPartsOf(relation.target)?.includes(field);
    this.order =
      field &&
      new RowOrder(
        field,
        (model) => this.draftOf(model).maySet(field.name) && !(isKey && stateOf(model).isStored),
      );
  }

  get models(): AnyModel[] {
    return relatedOf(this.parent.state, this.relation.name);
  }

  get stored(): AnyModel[] {
    return storedOf(this.parent.state, this.relation.name);
  }

  get isReadOnly(): boolean {
    return !this.parent.isEditable(this.relation.name);
  }

  get mayAdd(): boolean {
    const { create, lockedOnCreate } = this.session.rightsOf(this.relation.target);
    return !this.isReadOnly && create && !lockedOnCreate.includes(this.relation.inverse.field.name);
  }

  /** What is wrong with the relation as a whole. */
  get problems(): readonly Problem[] {
    return this.parent.state.problemsOf(this.relation.name).filter(({ rows }) => !rows?.length);
  }

  get isDirty(): boolean {
    const before = new Set(this.parent.state.isStored ? this.stored : this.opening);
    const { models } = this;
    const kept = new Set(models);
    if (this.merger.disputes.size > 0 || [...before].some((model) => !kept.has(model))) return true;
    return models.some((model) => (before.has(model) ? this.draftOf(model).isDirty : !isBlankRow(model)));
  }

  get hasConflicts(): boolean {
    return (
      this.merger.disputes.size > 0 || this.models.some((model) => this.draftOf(model).conflicts.length > 0)
    );
  }

  /** The stored children that the next save deletes. */
  get removed(): AnyModel[] {
    const kept = new Set(this.models);
    return this.stored.filter((model) => !kept.has(model));
  }

  /** The drafts of the children that a save has to look at. */
  get entered(): Draft[] {
    const stored = new Set(this.stored);
    return this.models
      .filter((model) => (stored.has(model) ? this.draftOf(model).isDirty : !isBlankRow(model)))
      .map((model) => this.draftOf(model));
  }

  draftOf(model: AnyModel): Draft {
    return this.drafts.get(model) ?? this.register(this.makeDraft({ model }));
  }

  disputeOf(model: AnyModel): Dispute | undefined {
    return this.merger.disputes.get(model);
  }

  /** Whether the user has changed more of a child than its place. */
  hasEntries(model: AnyModel): boolean {
    return this.draftOf(model).editedNames.some((name) => name !== this.order?.field.name);
  }

  mayRemove(model: AnyModel): boolean {
    const { isStored, rights } = stateOf(model);
    return !this.isReadOnly && (!isStored || rights?.delete === true);
  }

  mayMove(model: AnyModel): boolean {
    return !this.isReadOnly && this.order?.maySet(model) === true;
  }

  /** Takes the class's default children and the given ones as what the form opens with. */
  open(given: unknown): void {
    const { state } = this.parent;
    const defaults = state.isStored ? [] : this.models;
    if (state.isStored && given === undefined) return;
    if (this.relation.isList)
      for (const model of defaults) if (stateOf(model).given.size === 0) this.offer(model);
    const items = this.mayAdd ? [(given ?? []) as Values | Values[]].flat() : [];
    const models = items.map((values) =>
      STATE in values ? (values as unknown as AnyModel) : this.register(this.makeDraft({ values })).model,
    );
    const kept = state.isStored || (this.mayAdd && given === undefined) ? this.models : [];
    const all = [...kept, ...(this.order?.sorted(models) ?? models)];
    this.put(this.relation.isList ? all : all.slice(0, 1));
    if (state.isStored) return;
    this.opening = this.models;
    for (const model of this.opening) this.draftOf(model).markOpening();
  }

  /** Takes up and numbers the children that an app's code puts in the list, until the returned function is called. */
  follow(): () => void {
    return reaction(
      () => this.models,
      (models) => this.put(models),
    );
  }

  /** Makes a change on the user's behalf, and tells the relation's `onAfterChange`. */
  edit<T>(change: () => T): T {
    return runInAction(() => {
      const result = change();
      this.relation.crud?.onAfterChange?.(this.parent.model);
      return result;
    });
  }

  /** A `@hasOne` cannot delete its child and create another in one save, so a removed one comes back emptied. */
  add(): AnyModel {
    const [removed] = this.relation.isList ? [] : this.removed;
    const { model, state } = this.register(this.makeDraft({}));
    if (this.relation.isList) this.offer(model);
    runInAction(() => {
      if (!removed) return this.put([...this.models, model]);
      for (const { name, isReadOnly } of this.draftOf(removed).fields)
        if (!isReadOnly) stateOf(removed).set(name, state.get(name));
      this.restore(removed);
    });
    return removed ?? model;
  }

  remove(model: AnyModel): void {
    runInAction(() => {
      if (stateOf(model).isStored) this.draftOf(model).reset();
      this.merger.disputes.delete(model);
      this.put(this.models.filter((each) => each !== model));
    });
  }

  /** Takes back the removal of a stored child. */
  restore(model: AnyModel): void {
    runInAction(() => {
      stateOf(model).setProblems(WHOLE_ROW, []);
      this.put(this.relation.isList ? this.withStored(this.models, [model]) : [model]);
    });
  }

  /** Gives whether the row could be moved. */
  move(model: AnyModel, to: number): boolean {
    const before = this.models;
    if (to < 0 || to >= before.length || before[to] === model) return false;
    const after = before.filter((each) => each !== model);
    after.splice(to, 0, model);
    return runInAction(() => {
      const isMoved = this.order?.reorder(before, after) === true;
      if (isMoved) this.parent.state.put(this.relation.name, after);
      return isMoved;
    });
  }

  /** Ends a dispute about a whole child. To keep one that was deleted is to add it anew. */
  decide(model: AnyModel, side: 'mine' | 'theirs'): void {
    const dispute = this.merger.disputes.get(model);
    runInAction(() => {
      this.merger.disputes.delete(model);
      if (dispute === (side === 'mine' ? 'changed' : 'deleted')) this.remove(model);
      else if (dispute === 'deleted') this.draftOf(model).becomeNew();
    });
  }

  /** Decides every conflict in the same way. */
  resolve(side: 'mine' | 'theirs'): void {
    runInAction(() => {
      for (const model of this.models) {
        const draft = this.draftOf(model);
        for (const name of draft.conflicts) draft.resolve(name, side);
        this.decide(model, side);
      }
    });
  }

  /** Brings in the children as they are stored now, and keeps the edits. */
  merge(rows: readonly DataRow[]): void {
    const { state } = this.parent;
    const { name, isList } = this.relation;
    runInAction(() => {
      const { stored, kept, arrived } = this.merger.merge(rows);
      state.loaded.add(name);
      state.setBaseline(name, isList ? stored : stored[0]);
      this.put(this.withStored(kept, arrived));
      this.showStored();
    });
  }

  /** To be called before a save. Empty rows go last, so that they leave no gap in the others' numbers. */
  setBlanksAside(): void {
    const { models, order } = this;
    const blanks = models.filter(isBlankRow);
    if (order) this.put([...models.filter((model) => !blanks.includes(model)), ...blanks]);
  }

  clearRefusals(): void {
    for (const model of [...this.models, ...this.stored]) stateOf(model).setProblems(WHOLE_ROW, []);
  }

  /** To be called after a save. */
  settle(): void {
    for (const model of this.models) if (stateOf(model).isStored) this.draftOf(model).settle();
    this.put(this.models.filter((model) => !isBlankRow(model)));
    this.showStored();
  }

  reset(): void {
    runInAction(() => {
      const models = this.parent.state.isStored ? this.stored : this.opening;
      this.merger.disputes.clear();
      for (const model of models) this.draftOf(model).reset();
      this.parent.state.setProblems(this.relation.name, []);
      this.put(models);
    });
  }

  /** Gives the parent's stored row its children without their edits. */
  private showStored(): void {
    const { name, isList } = this.relation;
    const parent = this.parent.merger.stored;
    const models = this.stored.flatMap((model) => this.draftOf(model).merger.stored ?? []);
    if (parent) stateOf(parent).put(name, isList ? models : models[0]);
  }

  private register(draft: Draft): Draft {
    this.drafts.set(draft.model, draft);
    return draft;
  }

  /** Until something is entered in such a row, it is neither validated nor saved. */
  private offer(model: AnyModel): void {
    blankRows.set(model, () => !stateOf(model).isStored && !this.hasEntries(model));
  }

  /** Stored rows go before the new ones at the end, which is where they will be after the save. */
  private withStored(models: readonly AnyModel[], stored: readonly AnyModel[]): AnyModel[] {
    const end = models.findLastIndex((model) => stateOf(model).isStored) + 1;
    return [...models.slice(0, end), ...stored, ...models.slice(end)];
  }

  private put(models: readonly AnyModel[]): void {
    const { name, isList } = this.relation;
    runInAction(() => {
      for (const model of models) this.draftOf(model);
      const arranged = this.order?.arrange(models) ?? models;
      const current = this.models;
      if (arranged.length !== current.length || arranged.some((model, at) => model !== current[at]))
        this.parent.state.put(name, isList ? arranged : arranged[0]);
    });
  }
}
