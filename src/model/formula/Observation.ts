import type { Values } from '../Backend.js';
import type { FieldInfo } from '../FieldInfo.js';
import type { ModelState } from '../ModelState.js';
import { calculate } from './calculate.js';

/** A formula's value on a model. */
export interface Outcome {
  value: unknown;
  /** False where it has no stored value, and some of its inputs are not loaded. */
  isKnown: boolean;
  /** Whether any of its inputs differs from what is stored. */
  isEdited: boolean;
}

/** Shows models as plain rows, and notes whether all that is read of them is loaded and whether any of it is edited. */
export class Observation {
  isKnown = true;
  isEdited = false;

  constructor(private readonly stateOf: (model: object) => ModelState) {}

  /** An empty value is null, and so is one that is not loaded or not of its field's type. */
  rowOf(state: ModelState): Values {
    return new Proxy({}, { get: (_row, name) => this.read(state, name as string) });
  }

  /** The stored value stands until an input is edited, because the model may have only some of a list's rows. */
  outcomeOf(state: ModelState, field: FieldInfo): Outcome {
    const value = calculate(field, this.rowOf(state));
    const { isKnown, isEdited } = this;
    const stored = state.baselineOf(field.name);
    if (state.isStored && state.loaded.has(field.name) && !(isKnown && isEdited))
      return { value: stored ?? null, isKnown: true, isEdited };
    return { value: isKnown ? value : null, isKnown, isEdited };
  }

  private read(state: ModelState, name: string): unknown {
    const { entity } = state;
    const field = entity.findField(name);
    if (field?.isFormula) {
      const { value, isKnown, isEdited } = state.outcomeOf(field);
      this.isKnown &&= isKnown;
      this.isEdited ||= isEdited;
      return value;
    }
    const value = state.get(name);
    const relation = entity.findRelation(name);
    const key = relation?.kind === 'belongsTo' ? relation.field.name : name;
    // Both are asked every time, so that the same values are observed whatever came before.
    const [isChanged, isStored] = [state.isChanged(key), state.isStored];
    this.isEdited ||= isChanged || !isStored;
    if (key !== name && !value) this.isKnown &&= this.read(state, key) === null;
    else if (key === name && isStored && !state.loaded.has(name) && !(field && isChanged))
      this.isKnown = false;
    if (field) return field.coerce(value) ?? null;
    const rowOf = (model: object) => this.rowOf(this.stateOf(model));
    return Array.isArray(value) ? (value as object[]).map(rowOf) : value ? rowOf(value) : null;
  }
}
