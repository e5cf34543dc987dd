import type { ModelState } from '../ModelState.js';
import { relatedOf, storedOf } from '../relatedEdits.js';

/** Whether rows were taken from a relation. A save only adds to the lists of a nested row. */
export function hasLostRows(state: ModelState, name: string): boolean {
  if (state.entity.findField(name)) return false;
  const kept = new Set(relatedOf(state, name).map(({ id }) => id));
  return storedOf(state, name).some(({ id }) => !kept.has(id));
}
