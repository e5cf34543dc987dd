import { isEmpty } from '../query/isEmpty.js';
import type { DataRow, Values } from './Backend.js';
import { absorb } from './hydrate.js';
import type { AnyModel } from './Model.js';
import { stateOf, type ModelState } from './ModelState.js';

/** Tells new models that were created through a reference that they are stored, so that none is created twice. */
export function absorbTargets(state: ModelState, input: Values, row: DataRow): void {
  for (const { kind, name } of state.entity.relations) {
    const [sent, stored] = [input[name] as Values | undefined, row[name] as DataRow | null | undefined];
    const target = kind === 'belongsTo' ? (state.get(name) as AnyModel | undefined) : undefined;
    if (!target || !sent || !stored || !isEmpty(target.id)) continue;
    const its = stateOf(target);
    its.backend = state.backend;
    absorb(target, stored, (field) => its.isSame(field, its.get(field), sent[field]));
  }
}

/** A save refreshes a list, so the rows with edits that it did not send go back in. */
export function restoreEditedChildren(
  state: ModelState,
  sent: ReadonlyMap<string, unknown>,
  row: DataRow,
): void {
  for (const { isList, name } of state.entity.relations) {
    const before = isList && row[name] ? ((sent.get(name) ?? []) as AnyModel[]) : [];
    const edited = new Map(
      before.filter((child) => stateOf(child).isStored && child.isDirty).map((child) => [child.id, child]),
    );
    if (edited.size === 0) continue;
    const refreshed = (state.get(name) ?? []) as AnyModel[];
    state.put(
      name,
      refreshed.map((child) => edited.get(child.id) ?? child),
    );
  }
}
