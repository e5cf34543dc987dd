import { runInAction } from 'mobx';
import type { Values } from '../../model/Backend.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import { STAMPS } from '../../model/reservedNames.js';

/** Sets those of the values that the user could have entered. */
export function prefill(model: AnyModel, values: Values, locked: readonly string[]): void {
  const state = stateOf(model);
  runInAction(() => {
    for (const { name } of state.entity.members) {
      const isFixed = locked.includes(name) || STAMPS.includes(name) || (name === 'id' && state.isStored);
      if (!isFixed && values[name] !== undefined) state.set(name, values[name] ?? undefined);
    }
  });
}
