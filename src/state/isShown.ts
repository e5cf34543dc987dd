import { computed, onBecomeObserved, onBecomeUnobserved, reaction, type IComputedValue } from 'mobx';
import { whenOf } from '../model/conditions/whenOf.js';
import type { AnyModel } from '../model/Model.js';
import { stateOf, type ModelState } from '../model/ModelState.js';
import type { Filter } from '../query/filter.js';
import { Cell } from './Cell.js';
import { observeConditions } from './observeConditions.js';

const known = new WeakMap<ModelState, Map<string, IComputedValue<boolean>>>();

function follow(state: ModelState, name: string, when: Filter): IComputedValue<boolean> {
  let last = false;
  // A field stays as it is while its answer loads. Where none can be had, it shows, so that it can be filled in.
  const applies = computed(() => {
    const { result, isLoading } = observeConditions(state, (lookup, row) =>
      lookup.test(state.entity, row, when),
    );
    return (last = result ?? (!isLoading || last));
  });
  // The server may know better, as when a hook sets what the condition reads. Its objection needs the input beside it.
  const isDemanded = new Cell(false);
  const shown = computed(() => applies.get() || isDemanded.get());
  let stop: (() => void) | undefined;
  onBecomeObserved(shown, () => {
    stop = reaction(
      () => [applies.get(), state.problemsOf(name)] as const,
      ([isApplying, problems], [wasApplying]) => {
        if (isApplying) isDemanded.set(false);
        else if (!wasApplying) isDemanded.set(isDemanded.get() || problems.length > 0);
        else {
          state.setProblems(name, []);
          // Text that was no value goes with its input.
          if (state.unreadableOf(name)) state.set(name, state.get(name));
        }
      },
    );
  });
  onBecomeUnobserved(shown, () => stop?.());
  return shown;
}

/** Whether a screen shows a member of a model now, going by its `when`. It is observable, and changes only with the answer. */
export function isShown(model: AnyModel, name: string): boolean {
  const state = stateOf(model);
  const field = state.entity.findField(name);
  const when = field && whenOf(field);
  if (!when) return true;
  const byName = known.get(state) ?? new Map<string, IComputedValue<boolean>>();
  const shown = byName.get(name) ?? follow(state, name, when);
  known.set(state, byName.set(name, shown));
  return shown.get();
}
