import type { AnyModel } from './Model.js';
import { stateOf, type ModelState } from './ModelState.js';

/** The models in a list of related rows, or the one behind a foreign key. Any other field has none. */
export function relatedOf(state: ModelState, name: string): AnyModel[] {
  const field = state.entity.findField(name);
  const relation = field ? field.reference?.name : name;
  return relation ? [(state.get(relation) ?? []) as AnyModel | AnyModel[]].flat() : [];
}

/** Those of them that are stored and hold edits, at any depth. `above` keeps a child from leading back to its parent. */
export function editedOf(state: ModelState, name: string, above: readonly ModelState[] = []): AnyModel[] {
  const path = [...above, state];
  return relatedOf(state, name).filter((model) => {
    const its = stateOf(model);
    if (!its.isStored || path.includes(its)) return false;
    return its.isDirty || its.entity.members.some((member) => editedOf(its, member.name, path).length > 0);
  });
}

/** The models that a to-many relation or a `@hasOne` has in the store. */
export const storedOf = (state: ModelState, name: string): AnyModel[] =>
  state.isStored ? [(state.baselineOf(name) ?? []) as AnyModel | AnyModel[]].flat() : [];
