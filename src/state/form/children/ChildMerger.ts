import { observable } from 'mobx';
import type { DataRow } from '../../../model/Backend.js';
import type { AnyModel } from '../../../model/Model.js';
import { stateOf } from '../../../model/ModelState.js';
import type { Children } from './Children.js';

/** What someone else did to a child as a whole: they deleted one that I edit, or changed one that I removed. */
export type Dispute = 'deleted' | 'changed';

/** The children in the store, those that stay in the form's list, and those to add to it. */
type Outcome = Record<'stored' | 'kept' | 'arrived', AnyModel[]>;

const keyOf = ({ id }: { id: unknown }) => String(id);

/** Compares a form's children with newer stored rows. Each child's own draft merges its fields. */
export class ChildMerger {
  readonly disputes = observable.map<AnyModel, Dispute>([], { deep: false });
  /** Each child's row as it was last merged. Merging the same again would only draw it again. */
  private readonly merged = new WeakMap<AnyModel, string>();

  constructor(
    private readonly children: Children,
    private readonly makeChild: (row: DataRow) => AnyModel,
  ) {}

  /** To be called in an action. */
  merge(rows: readonly DataRow[]): Outcome {
    const { children, disputes } = this;
    const [listed, before] = [new Set(children.models), children.stored];
    const known = new Map([...disputes.keys(), ...before].map((model) => [keyOf(model), model]));
    const arrived: AnyModel[] = [];
    const stored = rows.map((row) => {
      const text = JSON.stringify(row);
      const mine = known.get(keyOf(row)) ?? this.findRival();
      const model = mine ?? this.makeChild(row);
      const isChanged = mine && this.merged.get(mine) !== text && this.mergeInto(mine, row);
      this.merged.set(model, text);
      if (disputes.get(model) === 'deleted') disputes.delete(model);
      const isBack = isChanged && !listed.has(model);
      if (isBack) disputes.set(model, 'changed');
      if (isBack || !mine) arrived.push(model);
      return model;
    });
    const present = new Set(stored);
    for (const model of before.filter((each) => !present.has(each))) {
      if (listed.has(model) && children.hasEntries(model)) disputes.set(model, 'deleted');
      else if (listed.delete(model)) disputes.delete(model);
    }
    return { stored, kept: [...listed], arrived };
  }

  /** Where we both gave a `@hasOne` its child, mine becomes an edit of theirs. */
  private findRival(): AnyModel | undefined {
    const { children } = this;
    const [mine] = children.relation.isList ? [] : children.models;
    if (!mine || (stateOf(mine).isStored && !children.hasEntries(mine))) return undefined;
    stateOf(mine).isStored = true;
    return mine;
  }

  /** Gives whether someone else has changed any of the child's values. */
  private mergeInto(model: AnyModel, row: DataRow): boolean {
    const { relation, order } = this.children;
    const draft = this.children.draftOf(model);
    const isChanged = relation.target.storedFields.some(
      (field) =>
        !field.isSystem &&
        field !== order?.field &&
        row[field.name] !== undefined &&
        !field.isSame(row[field.name], draft.state.baselineOf(field.name)),
    );
    draft.merge(row);
    // Two moves make no conflict that a user could judge. Mine stands.
    if (order) draft.merger.keepMine(order.field.name);
    return isChanged;
  }
}
