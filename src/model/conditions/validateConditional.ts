import type { Problem } from '../../query/EntityError.js';
import type { FieldInfo } from '../FieldInfo.js';
import type { ModelState } from '../ModelState.js';
import { problem } from '../problems.js';
import { checkType } from '../validateField.js';
import { isAllowedTarget } from './allowedTargets.js';
import { lookupOn, rowOfModel } from './rowOfModel.js';
import { whenOf } from './whenOf.js';

/** Validates a field that has `when` or `where`, as the server would. `validate` runs its validators. */
export async function validateConditional(
  state: ModelState,
  field: FieldInfo,
  validate: () => Problem[] | Promise<Problem[]>,
): Promise<Problem[]> {
  const { entity, name, reference } = field;
  const lookup = lookupOn(state.backend);
  const when = whenOf(field);
  const applies = !when || (await lookup.settle(() => lookup.test(entity, rowOfModel(lookup, state), when)));
  if (!(applies ?? state.isChanged(name))) return checkType(field, state.get(name));
  const problems = await validate();
  if (problems.length > 0 || !reference?.options.where) return problems;
  const isRefused = await lookup.settle(() => {
    let isConcerned = !state.isStored;
    const row = rowOfModel(lookup, state, () => (isConcerned = true));
    // A target that is saved with the row is judged by the server, which knows its keys.
    return (
      (row[name] ?? null) !== null && isAllowedTarget(lookup, reference, row, () => isConcerned) === false
    );
  });
  return isRefused ? [problem('problem.notAllowed')] : [];
}
