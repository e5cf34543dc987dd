import type { DataRow } from '../../model/Backend.js';
import { absorb, hydrate } from '../../model/hydrate.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf, type ModelState } from '../../model/ModelState.js';
import { editedOf, relatedOf } from '../../model/relatedEdits.js';

const hasId = (model: AnyModel) => (other: { id: unknown }) => String(other.id) === String(model.id);

/** Takes a newer row into a model and keeps its edits. Gives whether the row has other values for any of them. */
function absorbAround(model: AnyModel, row: DataRow): boolean {
  const state = stateOf(model);
  const theirs = stateOf(hydrate(state.entity, row));
  const changed = state.changedNames;
  const isClash = (name: string) =>
    state.loaded.has(name) &&
    row[name] !== undefined &&
    [state.baselineOf(name), state.get(name)].every((value) => !state.isSame(name, value, theirs.get(name)));
  const clashes = changed.some(isClash);
  absorb(model, row, (name) => !changed.includes(name) && editedOf(state, name).length === 0);
  return clashes;
}

/**
 * Brings the edited models of one relation up to date with their parent's newer row. `putBack` is for after the parent
 * has taken that row, which replaces them. They clash where someone else changed the same field, or removed one.
 */
export function mergeRelated(state: ModelState, name: string, row: DataRow) {
  const reference = state.entity.findField(name)?.reference;
  const given = row[reference?.name ?? name];
  const edited = given === undefined ? [] : editedOf(state, name);
  const theirs = [(given ?? []) as DataRow | DataRow[]].flat();
  const before = reference
    ? [{ id: state.baselineOf(name) }]
    : ((state.baselineOf(name) ?? []) as AnyModel[]);
  const clashes = edited.map((model) => {
    const newer = theirs.find(hasId(model));
    if (newer) return absorbAround(model, newer);
    if (!before.some(hasId(model))) return false;
    // It may have been deleted, so to keep it is to send all of it.
    const its = stateOf(model);
    for (const field of its.entity.fields)
      if (!reference && !field.isSystem) its.setBaseline(field.name, undefined);
    return true;
  });
  const putBack = () => {
    if (edited.length === 0) return;
    if (reference) return state.set(reference.name, edited[0]);
    const rows = relatedOf(state, name).map((model) => edited.find(hasId(model)) ?? model);
    state.put(name, [...new Set([...rows, ...edited])]);
  };
  return { name, hasClash: clashes.includes(true), putBack };
}
