import { runInAction } from 'mobx';
import type { Problem } from '../query/EntityError.js';
import { isEmpty } from '../query/isEmpty.js';
import { hasExistingTable } from './existingTable.js';
import type { FieldInfo } from './FieldInfo.js';
import type { AnyModel } from './Model.js';
import { stateOf, type ModelState } from './ModelState.js';
import { checkCustom, checkValue } from './validateField.js';

/** The latest run for each field of each model. A slower, earlier one must not overwrite its findings. */
const latestRuns = new WeakMap<ModelState, Map<string, object>>();

function findProblems(model: AnyModel, field: FieldInfo): Problem[] | Promise<Problem[]> {
  const state = stateOf(model);
  const { name, reference } = field;
  const value = state.get(name);
  // A stored value that is hidden, or was not loaded, is unknown rather than empty.
  const isUnknown =
    state.isStored && (!state.loaded.has(name) || state.rights?.hiddenFields.includes(name) === true);
  const isSavedWithIt = reference !== undefined && !isEmpty(state.get(reference.name));
  if (isEmpty(value) && (isUnknown || isSavedWithIt)) return [];
  // Another program's value may break the model's rules, and that must not stop a change of other fields.
  const isTheirs = state.isStored && hasExistingTable(state.entity) && !state.isChanged(name);
  const problems = isTheirs ? [] : checkValue(field, value);
  return problems.length > 0 ? problems : checkCustom(field, value, model);
}

/** Validates the named fields, or all. What needs no waiting shows on the model before this returns. */
export async function validateModel(model: AnyModel, names?: readonly string[]): Promise<boolean> {
  const state = stateOf(model);
  const members = state.entity.members.filter(({ name }) => names?.includes(name) ?? true);
  const runs = latestRuns.get(state) ?? new Map<string, object>();
  latestRuns.set(state, runs);
  const run = {};

  const report = (name: string, problems: Problem[]) => {
    if (runs.get(name) === run) state.setProblems(name, problems);
    return problems.length === 0;
  };
  const outcomes = runInAction(() =>
    members.map(async ({ name }) => {
      runs.set(name, run);
      const field = state.entity.findField(name);
      const unreadable = state.unreadableOf(name);
      const validate = () => (unreadable ? [unreadable] : field ? findProblems(model, field) : []);
      const found =
        field && (field.attribute?.when !== undefined || field.reference?.options.where)
          ? import('./conditions/validateConditional.js').then((code) =>
              code.validateConditional(state, field, validate),
            )
          : validate();
      return report(name, Array.isArray(found) ? found : await found);
    }),
  );
  return (await Promise.all(outcomes)).every(Boolean);
}
