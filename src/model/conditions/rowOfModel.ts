import type { Backend, Values } from '../Backend.js';
import { currentBackend } from '../connection.js';
import type { FieldInfo } from '../FieldInfo.js';
import { stateOf, type ModelState } from '../ModelState.js';
import { Lookup } from './Lookup.js';

/** What a model's field counts as for conditions, given the value that it holds. Undefined is unknown. */
type Override = (field: FieldInfo, value: unknown, lookup: Lookup) => unknown;

/** For the models whose values are not all those of the row that will be stored, such as that of a bulk edit. */
export const overrides = new WeakMap<ModelState, Override>();

/** What cannot be loaded stays unknown, and the server has the last word on it. */
export function lookupOn(backend: Backend | undefined): Lookup {
  return new Lookup({
    batchSize: 200,
    async find(entity, filter, fields) {
      try {
        const select = { fields, withRights: true };
        return (await (backend ?? currentBackend()).list(entity, { filter, select })).rows;
      } catch {
        return undefined;
      }
    },
  });
}

/** Shows a model, with its edits, as a row. What it has not loaded is looked up. `onEdit` hears that an edit was read. */
export function rowOfModel(lookup: Lookup, state: ModelState, onEdit?: () => unknown): Values {
  const { entity } = state;
  const stored = (name: string) => lookup.storedValue(entity, state.get('id'), name);
  const isAtHand = (name: string) => !state.isStored || state.loaded.has(name);
  const rowOf = (model: object) => rowOfModel(lookup, stateOf(model), onEdit);

  function valueOf(field: FieldInfo): unknown {
    const { name } = field;
    if (field.isFormula) {
      const { value, isKnown, isEdited } = state.outcomeOf(field);
      if (isEdited) onEdit?.();
      if (isKnown) return value;
      return state.isStored && !state.isDirty ? stored(name) : undefined;
    }
    const [value, isChanged] = [field.coerce(state.get(name)) ?? null, state.isChanged(name)];
    if (isChanged) onEdit?.();
    // A model that is made with an id may stand for a stored row.
    const isOnlyNamed = value === null && !state.isStored && state.given.has('id');
    return isChanged || (isAtHand(name) && !isOnlyNamed) ? value : stored(name);
  }

  return lookup.rowOf(entity, (name) => {
    const field = entity.findField(name);
    if (state.rights?.hiddenFields.includes(name)) return undefined;
    if (field) return (overrides.get(state) ?? ((_field, value) => value))(field, valueOf(field), lookup);
    const relation = entity.relation(name);
    const value = state.get(name) as object | undefined;
    if (relation.kind === 'belongsTo') {
      if (state.isChanged(relation.field.name)) onEdit?.();
      return value ? rowOf(value) : undefined;
    }
    return isAtHand(name) ? [value ?? []].flat().map(rowOf) : undefined;
  });
}
